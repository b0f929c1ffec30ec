"""Solids as plain numbers."""
