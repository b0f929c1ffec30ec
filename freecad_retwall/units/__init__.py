"""Quantities, the systems of units that show them, and the one formatter of numbers."""
