"""The Italian codes: their formulas, their data and the national seismic hazard."""
