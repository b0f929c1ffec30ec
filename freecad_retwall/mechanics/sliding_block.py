"""The permanent displacement of a rigid block that slides in an earthquake, in metres."""

SCATTER = 0.30  # the standard deviation of log10 of the displacement
NINETY_FIVE_PERCENT = 1.645  # standard deviations
LEAST_RATIO = 0.1  # of critical to peak acceleration, that the regression covers


def ambraseys_menu(critical: float, peak: float, deviations: float = 0.0) -> float:
    """The slip in m by Ambraseys and Menu (1988), one way: the median, plus any `deviations`.

    Both accelerations are in g. It holds from a ratio of `LEAST_RATIO`, and is 0 from 1 on.
    """
    share = critical / peak
    if share >= 1:
        return 0.0
    centimetres = 10 ** (0.90 + SCATTER * deviations) * (1 - share) ** 2.53 * share**-1.09
    return float(centimetres / 100)
