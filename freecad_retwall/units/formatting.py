"""Numbers as text. Each is already in the unit that is shown."""

import math

NOTHING = "–"
THOUSANDS = "\u00a0"  # a space, since a comma or a point is some reader's decimal mark


def fixed(value: float, decimals: int = 2) -> str:
    """With so many decimals, a true minus sign and no negative zero."""
    if not math.isfinite(value):
        return "∞" if value == math.inf else NOTHING
    return f"{round(value, decimals) + 0.0:.{decimals}f}".replace("-", "−")


def money(amount: float) -> str:
    """In whole units of its currency, with its thousands set apart."""
    return f"{amount:,.0f}".replace(",", THOUSANDS)


def significant(value: float) -> str:
    """Four figures or more, which lets a checker repeat a line of working to 0.1 %."""
    value = float(f"{value:.12g}")
    if not math.isfinite(value) or abs(value) < 1e-12 or value == round(value):
        return fixed(value, 0)
    if abs(value) < 1e-4:
        return f"{value:.3e}".replace("-", "−")
    decimals = max(3 - math.floor(math.log10(abs(value))), 0)
    if abs(value - round(value, 2)) < 1e-12:
        decimals = min(decimals, 2)
    return fixed(value, decimals)


def as_typed(value: float) -> str:
    """An input, with the digits that it was given."""
    return f"{round(value, 9) + 0.0:.12g}".replace("-", "−")


def rounded_up(utilisation: float, decimals: int = 2) -> float:
    """So that a failing check never reads 1.00."""
    whole = 10**decimals
    steps = math.ceil(round(utilisation * whole, 9))
    return float((max(steps, whole + 1) if utilisation > 1 else steps) / whole)


def utilisation_text(utilisation: float, decimals: int = 2) -> str:
    """Rounded up."""
    return "> 99" if utilisation >= 100 else fixed(rounded_up(utilisation, decimals), decimals)
