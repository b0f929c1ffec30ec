"""The lines of a calculation. They live in `mechanics`, where a code's rules can reach them."""

from freecad_retwall.mechanics.working import Basis, Value, Working, value_at

__all__ = ["Basis", "Value", "Working", "value_at"]
