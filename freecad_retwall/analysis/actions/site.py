"""From a site and a limit state to the hazard values that the wall then keeps."""

from dataclasses import replace

from freecad_retwall.codes.italy.seismic_tables import periods_of
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.kinds import Model
from freecad_retwall.model.seismic import Seismic


def with_hazard(seismic: Seismic) -> Seismic:
    """Look up ag, F0 and Tc*, unless they were typed or found for this very site and period."""
    if not seismic.has_place or (seismic.ag is not None and not seismic.found_for):
        return seismic
    years = periods_of(seismic)[1]
    place = (
        seismic.municipality,
        "" if seismic.longitude is None else f"{seismic.longitude:.5f} E, {seismic.latitude:.5f} N",
        f"island group {seismic.island_group}" if seismic.island_group else "",
    )
    found_for = ", ".join((*filter(None, place), f"TR {years:g}"))
    if seismic.ag is not None and seismic.found_for == found_for:
        return seismic
    from freecad_retwall.codes.italy.places import site_hazard  # few walls need the tables

    ag, f0, tc_star = (round(float(value), 4) for value in site_hazard(seismic, years))
    return replace(seismic, ag=ag, f0=f0, tc_star=tc_star, found_for=found_for)


def with_site(model: Model) -> Model:
    """The model with its site's hazard stored in it, so that it no longer needs the grid."""
    try:
        return replace(model, seismic=with_hazard(model.seismic)) if model.seismic else model
    except InputError as error:
        raise error.within("seismic") from None
