"""What would help a wall that fails on its ground, in the parts that it has and sizing changes.

A deeper base is not advised: the wall is then taller, and its thrust often undoes the gain.
"""

from freecad_retwall.model.language import joined, say
from freecad_retwall.structures.assembly import RetainingAssembly


def widening_advice(assembly: RetainingAssembly, toward_toe: bool = True) -> str:
    """Either side brings a resultant back from the toe; only the heel does from the heel."""
    if not assembly.boundary.face_foot:
        if toward_toe:
            return say("Widen the base, with more batter on either face or a thicker top.")
        return say("Widen the base, with more batter on the back face.")
    if toward_toe:
        return say("Lengthen the toe or the heel, or thicken the stem.")
    return say("Lengthen the heel.")


def overturning_advice(assembly: RetainingAssembly) -> str:
    """A wider base, and less water."""
    return _with_drainage(assembly, [widening_advice(assembly)])


def sliding_advice(assembly: RetainingAssembly, undrained: bool = False) -> str:
    """Friction needs weight, and adhesion needs length. Sizing tries a key in the same case."""
    sentences = [widening_advice(assembly)]
    if assembly.boundary.face_foot and not undrained:
        sentences = [
            say("Lengthen the heel, or thicken the stem: a longer toe adds little weight.")
        ]
    if assembly.model.assumptions.passive != "none":
        sentences.append(say("A key may help, though it takes thrust as well."))
    return _with_drainage(assembly, sentences)


def _with_drainage(assembly: RetainingAssembly, sentences: list[str]) -> str:
    water = assembly.model.water
    if water and water.behind > max(water.front_level, 0.0):
        sentences = [*sentences, say("Draining the fill helps too.")]
    return joined(sentences, " ")
