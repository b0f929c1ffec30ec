"""From the name of a code's rules for concrete to those rules."""

from freecad_retwall.codes.concrete_method import ConcreteRules
from freecad_retwall.codes.eurocode.concrete import Eurocode2
from freecad_retwall.codes.italy.allowable_stress import AllowableStress
from freecad_retwall.codes.italy.concrete import Ntc2008, Ntc2018
from freecad_retwall.codes.rules import DesignCode, NotCoveredError
from freecad_retwall.model.language import say
from freecad_retwall.model.wall import Wall

_RULES: dict[str, type[ConcreteRules]] = {
    "eurocode-2": Eurocode2,
    "ntc-2018": Ntc2018,
    "ntc-2008": Ntc2008,
    "allowable-stress": AllowableStress,
}


def concrete_rules(wall: Wall, code: DesignCode) -> ConcreteRules:
    """The code's rules, with its national values, for this wall's materials."""
    if code.concrete not in _RULES:
        raise NotCoveredError(say("{code} has no rules for concrete.", code=code.title))
    return _RULES[code.concrete](wall, code.values)
