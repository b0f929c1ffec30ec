"""What no import contract can see: who may know a code's name, a unit or the shape of a wall."""

import ast
import re

from freecad_retwall.model.design_code import CODE_FILES
from freecad_retwall.model.locations import PACKAGE

# Millimetres of paper, and the spellings that users and FreeCAD's own preferences type.
NOT_SHOWN = ("export/drawing/dxf_document", "export/drawing/svg", "gui/inputs/", "gui/preferences")
UNIT = re.compile(r"(^|[}\d] ?)(mm²?|cm|m²|m³|kNm?|kPa|MPa|kg)(/m[²³]?)?(?![\w/])|\} m\b")


def nodes(*folders, leaving=()):
    """Every node with its place, but for docstrings."""
    for path in (file for folder in folders for file in sorted((PACKAGE / folder).rglob("*.py"))):
        name = path.relative_to(PACKAGE).as_posix()
        if not name.startswith(leaving):
            tree = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
            docstrings = {node.value for node in tree if isinstance(node, ast.Expr)}
            yield from (
                (f"{name}:{getattr(n, 'lineno', 0)}", n) for n in tree if n not in docstrings
            )


def texts(*folders, **leaving):
    for place, node in nodes(*folders, **leaving):
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            yield place, node.value


def test_no_source_file_tests_the_name_of_a_code():
    names = set(CODE_FILES) - {"global"} | {"EC7", "NTC", "DA2"}
    found = [
        place for place, text in texts("", leaving=("export/report/notation",)) if text in names
    ]
    assert found == []


def test_only_units_and_the_field_tables_spell_a_unit():
    found = [
        (place, text)
        for place, text in texts("", leaving=("units", "model", *NOT_SHOWN))
        if text != "m" and UNIT.search(text)  # "m" is also a symbol
    ]
    assert found == []


def test_the_analysis_scales_nothing():
    def is_scale(side):
        return isinstance(side, ast.Constant) and side.value in (100, 1000, 1e6)

    found = [
        place
        for place, node in nodes("analysis")
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult | ast.Div)
        if is_scale(node.left) or is_scale(node.right)
    ]
    assert found == []


def test_actions_and_checks_read_the_assembly_and_not_the_walls_shape():
    shape = {
        "stem",
        "backwall",
        "toe",
        "heel",
        "stem_foot",
        "stem_top",
        "back_edge",
        "top",
        "width",
    }
    found = [
        place
        for place, node in nodes(
            "analysis/actions", "analysis/checks", leaving=("analysis/checks/concrete",)
        )
        if isinstance(node, ast.Attribute) and node.attr in shape
        if ast.unparse(node.value).rpartition(".")[2] in ("wall", "model")
    ]
    assert found == []
