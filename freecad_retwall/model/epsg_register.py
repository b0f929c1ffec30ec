"""What an EPSG code stands for, from the copy of the register that pyproj or FreeCAD carries."""

import sys
from contextlib import closing, suppress
from functools import cache
from importlib import import_module
from pathlib import Path

from freecad_retwall.model.language import say

# Projected and in metres, so usable with no register: UTM on WGS 84, ETRS89 and ED50, and Italy's.
_USUAL_MAPS = {
    *(*range(32601, 32661), *range(32701, 32761), *range(25828, 25838), *range(23028, 23039)),
    *(3003, 3004, 6707, 6708, 6709, 7791, 7792, 7793, 7794),
}
# A system's name, its type (or that of its horizontal part), and any unit of it but the metre.
_QUERY = """
WITH parts(code) AS (
    SELECT :code
    UNION SELECT horiz_crs_code FROM compound_crs WHERE auth_name = 'EPSG' AND code = :code
    UNION SELECT vertical_crs_code FROM compound_crs WHERE auth_name = 'EPSG' AND code = :code
), systems(code) AS (
    SELECT coordinate_system_code FROM projected_crs WHERE auth_name = 'EPSG' AND code IN parts
    UNION SELECT coordinate_system_code FROM vertical_crs WHERE auth_name = 'EPSG' AND code IN parts
)
SELECT name,
    (SELECT min(type) FROM crs_view WHERE auth_name = 'EPSG' AND code IN parts
        AND type != 'compound'),
    (SELECT unit.name FROM axis JOIN unit_of_measure unit
        ON unit.auth_name = uom_auth_name AND unit.code = uom_code
        WHERE coordinate_system_auth_name = 'EPSG' AND coordinate_system_code IN systems
        AND unit.name != 'metre')
FROM crs_view WHERE auth_name = 'EPSG' AND code = :code
UNION ALL SELECT name, 'vertical', NULL FROM vertical_datum
    WHERE auth_name = 'EPSG' AND code = :code
"""


def code_of(system: str) -> int | None:
    """The number of a text such as EPSG:25833."""
    authority, _, code = system.partition(":")
    return int(code) if authority.upper() == "EPSG" and code.isascii() and code.isdigit() else None


@cache
def objection(code: int, wanted: str) -> str:
    """Why a code is not known to be a "projected" or "vertical" system in metres; else nothing."""
    if wanted == "projected" and code in _USUAL_MAPS:
        return ""
    entries = _looked_up(code)
    if entries is None:
        return say("EPSG:{code} cannot be checked without the package pyproj.", code=code)
    if not entries:
        return say("EPSG:{code} is no system in this computer's copy of the register.", code=code)
    name, kind, unit = next((entry for entry in entries if entry[1] == wanted), entries[0])
    if kind != wanted and wanted == "projected":
        return say("EPSG:{code} ({name}) is not a projected system.", code=code, name=name)
    if kind != wanted:
        return say("EPSG:{code} ({name}) is not a system of heights.", code=code, name=name)
    if unit:
        return say(
            "EPSG:{code} ({name}) has the unit {unit}, and the model is in metres.",
            code=code,
            name=name,
            unit=unit,
        )
    return ""


def _looked_up(code: int) -> list[tuple[str, str, str | None]] | None:
    """None where there is no register. It is read directly, as FreeCAD has it without pyproj."""
    import sqlite3  # late, as few models name an unusual map

    for folder in _folders():
        address = f"{(folder / 'proj.db').absolute().as_uri()}?mode=ro"
        with suppress(sqlite3.Error), closing(sqlite3.connect(address, uri=True)) as register:
            return register.execute(_QUERY, {"code": min(code, 10**9)}).fetchall()
    return None


def _folders() -> list[Path]:
    homes = (Path(sys.prefix), Path(sys.prefix, "Library"), Path("/usr"))
    folders = [home / "share" / "proj" for home in homes]
    with suppress(ImportError, RuntimeError):
        folders.insert(0, Path(import_module("pyproj.datadir").get_data_dir()))
    return folders
