"""A strip or pad footing of its own."""
