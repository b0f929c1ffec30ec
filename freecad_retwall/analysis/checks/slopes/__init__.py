"""Slip circles, under a wall or in a bare slope."""
