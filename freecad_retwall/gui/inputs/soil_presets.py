"""Indicative soils for a first try: round, cautious figures, never a site investigation."""

from dataclasses import dataclass
from typing import Any

from freecad_retwall.gui.locale import shown
from freecad_retwall.model.language import say


@dataclass(frozen=True)
class SoilPreset:
    """Characteristic values of a kind of soil, with no effective cohesion."""

    name: str
    unit_weight: float  # kN/m³
    saturated_unit_weight: float
    friction_angle: float  # degrees
    undrained_strength: float | None = None  # kPa

    def applied_to(self, layer: dict[str, Any]) -> dict[str, Any]:
        """The layer in this soil. Its name carries the warning to the drawings and the report."""
        changed = layer | {
            "name": shown(say("{soil} (indicative)", soil=self.name)),
            "unit_weight": self.unit_weight,
            "saturated_unit_weight": self.saturated_unit_weight,
            "friction_angle": self.friction_angle,
            "cohesion": 0.0,
            "undrained_strength": self.undrained_strength,
        }
        if isinstance(wall_friction := layer.get("wall_friction"), float):
            changed["wall_friction"] = min(wall_friction, self.friction_angle * 2 // 3)
        return {key: value for key, value in changed.items() if value is not None}


SOIL_PRESETS = (
    SoilPreset(say("Compacted granular fill"), 20.0, 21.0, 35.0),
    SoilPreset(say("Dense sand and gravel"), 20.0, 22.0, 36.0),
    SoilPreset(say("Medium dense sand"), 18.0, 20.0, 32.0),
    SoilPreset(say("Loose sand"), 17.0, 19.0, 29.0),
    SoilPreset(say("Silty sand"), 18.0, 20.0, 28.0),
    SoilPreset(say("Silt"), 18.0, 19.0, 26.0, 40.0),
    SoilPreset(say("Stiff clay"), 20.0, 20.0, 24.0, 80.0),
    SoilPreset(say("Soft clay"), 17.0, 17.0, 20.0, 20.0),
)
