"""The horizontal design spectrum."""


def design_acceleration(
    period: float, ag: float, soil_factor: float, f0: float, tc: float, behaviour: float
) -> float:
    """In g: NTC 3.2.3.2.1 with η = 1/q, and not under 0.2 ag (3.2.3.5)."""
    plateau, tb, td = ag * soil_factor * f0 / behaviour, tc / 3, 4 * ag + 1.6
    if period < tb:
        ordinate = ag * soil_factor + (plateau - ag * soil_factor) * period / tb
    else:
        ordinate = plateau * min(tc / period, 1.0) * min(td / period, 1.0)
    return max(ordinate, 0.2 * ag)
