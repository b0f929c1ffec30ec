"""A sweep over seeds, shared between the everyday run and the slow one."""

import pytest


def samples(**counts):
    """For each kind, the seeds of the everyday run and those of the slow one."""
    runs = []
    for kind, (everyday, slow) in counts.items():
        runs += [
            pytest.param(kind, range(everyday), id=kind),
            pytest.param(kind, range(everyday, slow), id=f"{kind}-more", marks=pytest.mark.slow),
        ]
    return runs
