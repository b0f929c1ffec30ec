"""Where a settlement method is used outside its range, and what its depth leaves out."""

from collections.abc import Iterator

from freecad_retwall.analysis.checks.settlement.compressible_ground import (
    DEEPEST,
    missing_stiffness,
    slices_down_to,
)
from freecad_retwall.analysis.checks.settlement.field import SettlementField
from freecad_retwall.analysis.checks.settlement.limits import METHOD_NAMES
from freecad_retwall.model.language import say
from freecad_retwall.units.quantities import LENGTH, SMALL_LENGTH

_SOFTER = 2.0  # times the least strain within the compressible depth
_NOTABLE = 0.1  # of the settlement that is counted
_SLIGHT = 0.001  # m


def settlement_warnings(field: SettlementField) -> Iterator[str]:
    """Layer by layer, and then for the base and the compressible depth."""
    name = METHOD_NAMES[field.method]
    for part in field.parts:
        layer, number, by_indices = part.layer, part.number, part.uses_indices(field.method)
        clay = layer.compression_index or layer.undrained_strength
        if field.by_strain_influence and clay:
            yield say(
                "{method} is for sands. It leaves out the consolidation of layer {number}.",
                method=name,
                number=number,
            )
        elif clay and not by_indices and not layer.oedometric_modulus:
            yield say(
                "Layer {number} is a clay that settles by its elastic modulus alone. "
                "That modulus must be the drained one.",
                number=number,
            )
        stated = layer.preconsolidation_stress
        if stated and by_indices and stated < part.initial[0]:
            yield say(
                "Layer {number} carries more than its preconsolidation stress already. "
                "What it has yet to settle under its own weight is not counted.",
                number=number,
            )
        if by_indices and part.bottom - part.top > field.base.side:
            yield say(
                "Layer {number} is thicker than the base is wide, so it also strains sideways. "
                "The oedometric method leaves out that immediate settlement.",
                number=number,
            )
    if field.by_strain_influence and not field.options.rigid:
        yield say("{method} is for a rigid base, which is assumed.", method=name)
    if not field.options.depth and field.parts[-1].bottom >= DEEPEST:
        yield say(
            "The load is still felt {depth:.0f} down. Give settlement.depth.", depth=LENGTH(DEEPEST)
        )
    yield from _soft_layers_below(field)


def _soft_layers_below(field: SettlementField) -> Iterator[str]:
    """A small added stress is negligible only in ground as stiff as that above it."""
    base, depth = field.base, field.parts[-1].bottom
    if field.options.depth or len(base.model.foundation) == 1:
        return
    load = field.load.only(int(field.at_centre.argmax()))
    known = [
        (part, part.strain(load.stress(*load.centre, part.depths, field.poisson)[0], "automatic"))
        for part in slices_down_to(base, DEEPEST)
        if not missing_stiffness([part], "automatic")
    ]
    least = min((each[part.depths < depth].min(initial=1.0) for part, each in known), default=1.0)
    left_out = [
        (part.number, (each * (each > _SOFTER * least) * (part.depths > depth)) @ part.thicknesses)
        for part, each in known
    ]
    total = sum(settled for _, settled in left_out)
    if total > max(_NOTABLE * field.at_centre.max(), _SLIGHT):
        yield say(
            "Layer {number} is soft, and lies below the compressible depth of {depth:.1f}. Such "
            "ground would add {settlement:.0f} or more. Give settlement.depth to count it.",
            number=max(left_out, key=lambda entry: entry[1])[0],
            depth=LENGTH(depth),
            settlement=SMALL_LENGTH(total),
        )
