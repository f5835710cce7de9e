"""report.docx, report.tex and report.md."""

import re
import shutil
import subprocess

import docx
import pytest

from calcobs.report.documents.blocks import Labelled, Numbering, Picture
from calcobs.report.documents.document import blocks_of
from calcobs.report.results import StudyResults, read_json
from synthetic_report import MARKUP, MATERIALS


def plain(text):
    return text.replace("\N{NO-BREAK SPACE}", " ")


def test_word_has_the_real_tables_the_figures_and_the_text(results):
    study = StudyResults.read(results / "deflection")
    blocks = blocks_of(study, read_json(results / "deflection/figures.json"))
    numbering = Numbering(blocks)
    document = docx.Document(results / "deflection/report.docx")
    tables = [numbering.table(block.table) for block in blocks if isinstance(block, Labelled)]
    for found, table in zip(document.tables, tables, strict=True):
        cells = [[plain(cell.text) for cell in row.cells] for row in found.rows]
        assert cells[bool(table.spans) :] == [table.header, *table.text]
    assert MARKUP in [row.cells[0].text for row in document.tables[1].rows]
    texts = [plain(each.text) for each in document.paragraphs]
    assert {numbering.text(block) for block in blocks if isinstance(block, str)} <= set(texts)

    assert {round(shape.width.inches, 1) for shape in document.inline_shapes} <= {3.5, 7.2}
    assert len(document.inline_shapes) == sum(isinstance(block, Picture) for block in blocks)
    captions = [each for each in document.paragraphs if each.style.name == "Caption"]
    assert len(captions) == len(document.inline_shapes) + len(document.tables)
    assert all(" SEQ " in each._p.xml for each in captions)
    assert captions[0].text.startswith("Table 1. ") and captions[-1].text.startswith("Figure A")


def test_tables_name_methods_in_words_with_their_caveats(results):
    for name in "report.md", "report.tex", "table.md", "table.tex":
        text = (results / "deflection" / name).read_text(encoding="utf-8")
        assert "EN 1992-1-1:2004" in text and not re.search(r"(?<!{)ec2", text)  # but as a key
        assert "Hsu (1993): a synthetic caveat." in text and MATERIALS in text


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="no LaTeX")
def test_the_whole_document_compiles_and_fits_its_pages(results, tmp_path):
    folder = shutil.copytree(results / "deflection", tmp_path / "deflection")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "report"]
    run = subprocess.run(command, cwd=folder, capture_output=True, check=False)
    assert run.returncode == 0, run.stdout.decode(errors="replace")[-1500:]
    assert b"Float too large" not in run.stdout and b"multiply" not in run.stdout
