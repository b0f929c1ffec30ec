"""Reports read back from their files, as lists of texts and of table rows."""

import tempfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import docx
import lxml.html
from docx.oxml.ns import qn
from support.exported_models import relabelled

from freecad_retwall.export.report.docx_report import write_docx
from freecad_retwall.export.report.html_report import write_html


@dataclass
class Reading:
    paragraphs: list  # in order; a table's cells are among them
    headings: list
    rows: list
    pictures: int

    @property
    def text(self):
        return "\n".join(self.paragraphs)

    def rows_named(self, label):
        return [row for row in self.rows if row[0] == label]


def page_of(result):
    with tempfile.TemporaryDirectory() as folder:
        write_html(result, Path(folder) / "report.html")
        return lxml.html.document_fromstring((Path(folder) / "report.html").read_bytes())


def read_html(result):
    page = page_of(result)

    def texts(parent, path):
        return [element.text_content() for element in parent.xpath(path)]

    return Reading(
        texts(page, "//p|//h1|//h2|//h3|//h4|//li|//th|//td|//caption|//figcaption"),
        [text.split("\N{EN SPACE}")[1] for text in texts(page, "//h2")],
        [texts(row, "th|td") for row in page.xpath("//tr")],
        len(page.xpath("//img")),
    )


def read_docx(result):
    with tempfile.TemporaryDirectory() as folder:
        write_docx(result, Path(folder) / "report.docx")
        document = docx.Document(str(Path(folder) / "report.docx"))
    body = document.element.body
    rows = body.xpath("w:tbl/w:tr[not(.//w:drawing)]")
    chapters = [entry.text for entry in document.paragraphs if entry.style.name == "Heading 1"]
    return Reading(
        [entry.text for entry in body.iter(qn("w:p")) if entry.text],
        [text.split("\N{EN SPACE}")[1] for text in chapters],
        [[entry.text for entry in row.iter(qn("w:p"))] for row in rows],
        len(document.inline_shapes),
    )


@cache
def report(name, language="en"):
    return read_html(relabelled(name, {"project.language": language}))
