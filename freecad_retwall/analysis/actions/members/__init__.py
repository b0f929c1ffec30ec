"""Axial force, shear and moment along the members."""
