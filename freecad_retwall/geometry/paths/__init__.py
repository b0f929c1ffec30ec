"""Paths, and the panels along them."""
