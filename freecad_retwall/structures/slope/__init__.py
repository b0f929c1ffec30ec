"""A bare slope."""
