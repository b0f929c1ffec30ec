"""A stem with or without a footing: cantilever and gravity walls, and abutments."""
