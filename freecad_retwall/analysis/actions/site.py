"""From a site and a limit state to the hazard values that the wall then keeps."""

from dataclasses import replace

from freecad_retwall.codes import seismic_tables
from freecad_retwall.codes.hazard_grid import hazard_at
from freecad_retwall.codes.italian_places import (
    find_municipality,
    island_hazard,
    nearest_municipality,
)
from freecad_retwall.mechanics.arrays import Array
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.kinds import Model
from freecad_retwall.model.language import say
from freecad_retwall.model.seismic import Seismic
from freecad_retwall.units.quantities import already_scaled

_WIDEST_TOWN = 70  # km; Alicudi lies 55 km from its town, Lipari
_OFFSHORE = 15  # km from any town


def periods_of(seismic: Seismic) -> tuple[float, float]:
    """The reference period and the return period, in years."""
    reference = seismic.reference_period or seismic_tables.reference_period(
        seismic.nominal_life, seismic.use_class
    )
    return reference, seismic_tables.return_period(reference, seismic.limit_state)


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
    ag, f0, tc_star = (round(float(value), 4) for value in _look_up(seismic, years))
    return replace(seismic, ag=ag, f0=f0, tc_star=tc_star, found_for=found_for)


def with_site(model: Model) -> Model:
    """The model with its site's hazard stored in it, so that it no longer needs the grid."""
    try:
        return replace(model, seismic=with_hazard(model.seismic)) if model.seismic else model
    except InputError as error:
        raise error.within("seismic") from None


def _check_agreement(seismic: Seismic) -> None:
    """Of a town, coordinates and an island group, those that are given must be one place."""
    town = find_municipality(seismic.municipality) if seismic.municipality else None
    if seismic.longitude is not None and seismic.latitude is not None:
        if (
            town
            and (distance := town.distance_to(seismic.longitude, seismic.latitude)) > _WIDEST_TOWN
        ):
            problem = say(
                "the site is {distance:.0f} from {town}. Correct one, or leave the town out.",
                distance=already_scaled("km")(distance),
                town=str(town),
            )
            raise InputError("longitude", problem)
        if seismic.island_group and not town:
            town = nearest_municipality(seismic.longitude, seismic.latitude)
            if town.distance_to(seismic.longitude, seismic.latitude) > _OFFSHORE:
                return
    if town and seismic.island_group and seismic.island_group not in town.island_groups:
        raise InputError(
            "island_group", say("{town} is not in that group. Leave it out.", town=str(town))
        )


def _look_up(seismic: Seismic, years: float) -> Array:
    _check_agreement(seismic)
    if seismic.island_group:
        return island_hazard(seismic.island_group, years)
    if seismic.longitude is not None and seismic.latitude is not None:
        return hazard_at(seismic.longitude, seismic.latitude, years)
    town = find_municipality(seismic.municipality)
    if len(town.island_groups) > 1:
        problem = say(
            "{town} has islands in groups {groups}. Give island_group.",
            town=str(town),
            groups=", ".join(town.island_groups),
        )
        raise InputError("municipality", problem)
    if town.island_groups:
        return island_hazard(town.island_groups[0], years)
    return hazard_at(town.longitude, town.latitude, years)
