import re
import shlex
from pathlib import Path

import pytest
from support.generated_pages import DOCS, PAGES

from freecad_retwall.analysis.verify import verify
from freecad_retwall.cli.main import parser
from freecad_retwall.model.examples import example
from freecad_retwall.model.mapping import to_mapping
from freecad_retwall.model.toml_text import parse
from freecad_retwall.model.wall_file import model_from_mapping

MANUAL = [DOCS.parent / "README.md", *sorted(DOCS.glob("*.md"))]
BLOCKS = [
    pytest.param(block, id=f"{page.stem}-{number}")
    for page in MANUAL
    for number, block in enumerate(
        re.findall(r"```toml\n(.*?)```", page.read_text("utf-8"), re.S), 1
    )
    if not block.startswith('base = "')  # a code's file, not a wall's
]


@pytest.mark.parametrize("name", PAGES)
def test_a_generated_page_is_up_to_date(name):
    assert (DOCS / name).read_text(encoding="utf-8") == PAGES[name](), "run scripts/make-docs"


@pytest.mark.parametrize("block", BLOCKS)
def test_every_wall_file_in_the_manual_verifies(block):
    """A fragment is laid over the example that it belongs to."""
    inputs = parse(block)
    if "municipality" in inputs.get("seismic", {}):
        inputs["seismic"]["municipality"] = "Cagliari"  # needs no grid
    if "kind" not in inputs and not {"stem", "backfill"} <= set(inputs):
        inputs = to_mapping(example("cantilever"), defaults=False) | inputs
    assert verify(model_from_mapping(inputs)).checks


@pytest.mark.parametrize("page", MANUAL, ids=lambda page: page.name)
def test_links_lead_somewhere_and_commands_are_understood(page):
    text = page.read_text(encoding="utf-8")
    links = [link for link in re.findall(r"\]\(([^)#\s]+)", text) if "://" not in link]
    assert [link for link in links if not (page.parent / link).exists()] == []
    for command in re.findall(r"^(?:\.venv/bin/)?retwall (.+)$", text, re.M):
        assert parser().parse_args(shlex.split(command, comments=True)).run


@pytest.mark.parametrize(
    "page",
    # The scripting page needs a FreeCAD document, and has a test of its own.
    [
        page
        for page in MANUAL
        if "```python" in page.read_text("utf-8") and page.stem not in ("scripting", "architecture")
    ],
    ids=lambda page: page.name,
)
def test_every_python_example_runs(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec("\n".join(re.findall(r"```python\n(.*?)```", page.read_text("utf-8"), re.S)), {})
    assert capsys.readouterr().out or any(tmp_path.iterdir())


def test_the_readme_lists_every_page():
    readme = MANUAL[0].read_text(encoding="utf-8")
    assert [page.name for page in MANUAL[1:] if str(Path("docs") / page.name) not in readme] == []
