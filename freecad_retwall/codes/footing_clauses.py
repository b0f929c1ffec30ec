"""A design code as it applies to a footing with no wall on it."""

FOOTING_CLAUSES = {
    "NTC2018": {
        "": "NTC 2018 6.4.2.1",
        "service": "NTC 2018 6.4.2.2",
        "seismic": "NTC 2018 7.11.5.3.1",
    },
    "NTC2008": {
        "": "NTC 2008 6.4.2.1",
        "service": "NTC 2008 6.4.2.2",
        "seismic": "NTC 2008 7.11.5.3.1",
    },
    "DM1996": {"": "DM 11/03/1988 C.4", "seismic": "DM 11/03/1988 C.4, DM 16/01/1996"},
    "EC7": {
        "overturning": "EN 1997-1 2.4.7.2",
        "service": "EN 1997-1 6.6",
        "seismic": "EN 1998-5 5.4.1.1",
    },
}
