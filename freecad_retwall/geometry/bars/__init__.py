"""Bent bars, and where they stand in a panel."""
