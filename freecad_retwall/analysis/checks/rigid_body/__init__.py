"""Overturning, sliding, eccentricity, flotation and seismic displacement."""
