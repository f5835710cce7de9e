"""The LaTeX, the bibliography and the workbook."""

import shutil
import subprocess

import openpyxl
import pandas as pd
import pytest

from calcobs.report.documents.bibliography import bibliography
from calcobs.report.latex import latex_text
from calcobs.report.page.write import write_report
from calcobs.report.results import StudyResults
from synthetic_ratios import in_memory, synthetic_points, synthetic_rows
from synthetic_report import MARKUP

ALPHABETS = "ĄČĘĖĮŠŲŪŽ ąčęėįšųūž ģķļņõ łø Щука ґїє ρ≤γ 梁 😀 \x00\x1b " + "".join(
    map(chr, range(33, 127))
)


@pytest.mark.skipif(not (shutil.which("pdflatex") and shutil.which("bibtex")), reason="no LaTeX")
@pytest.mark.parametrize("fonts", ["", r"\usepackage[T1]{fontenc}"])
def test_the_tables_and_the_bibliography_compile(results, tmp_path, fonts):
    for name in "deflection", "capacity", "nothing":
        shutil.copy(results / name / "table.tex", tmp_path / f"{name}.tex")
    shutil.copy(results / "references.bib", tmp_path)
    document = rf"""\documentclass{{article}}\usepackage{{lmodern,booktabs}}{fonts}
        \begin{{document}}\input{{deflection}}\input{{capacity}}\input{{nothing}}
        {latex_text(ALPHABETS)}
        \nocite{{*}}\bibliographystyle{{plain}}\bibliography{{references}}\end{{document}}"""
    (tmp_path / "paper.tex").write_text(document, encoding="ascii")
    latex = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", "paper"]
    for command in latex, ["bibtex", "paper"], latex:
        run = subprocess.run(command, cwd=tmp_path, capture_output=True, check=False)
        assert run.returncode == 0, run.stdout.decode(errors="replace")[-1500:]
    assert (tmp_path / "paper.bbl").read_text(encoding="ascii").count(r"\bibitem") == 4
    assert b"Missing character" not in (tmp_path / "paper.log").read_bytes()


def test_latex_keeps_accents_and_transliterates_cyrillic():
    assert latex_text("Girdžius, Щука_1 50%") == r"Gird{\v{z}}ius, Shchuka\_1 50\%"
    assert latex_text(r"\input{x}") == r"{\textbackslash}input\{x\}"


def test_the_bibliography_has_what_was_used_and_no_more(results):
    text = (results / "references.bib").read_text(encoding="utf-8")
    keys = [line for line in text.splitlines() if line.startswith("@")]
    assert keys == ["@misc{ec2_2004,", "@book{hsu,", "@misc{own,", "@book{synthetic,"]
    assert "key = {own},\n  howpublished = {Nobody (2000), eq. 1}," in text
    assert r"author = {{\v{Z}}emait{\.{e}}, J.}," in text and r"title = {{Shch \& RC}}" in text
    assert "doi = {10.1/a_b}" in text


def test_methods_of_one_work_differ_in_the_reference_list():
    about = {
        name: {"id": name, "references": ["hsu1993"], "citation": f"clause {name}"} for name in "ab"
    }
    study = in_memory(synthetic_rows(synthetic_points(), {"a": 1.1, "b": 1.2}), about=about)
    text = bibliography([study], [])
    assert "note = {clause a}" in text.replace("annote", "")
    assert "note = {clause b}" in text.replace("annote", "")


def test_the_workbook_has_every_table_with_text_as_text(results):
    book = openpyxl.load_workbook(results / "tables.xlsx")
    assert {"table", "ranking", "safety", "uncertainty", "ledger"} < set(book.sheetnames)
    assert [row[0].value for row in book["contents"]][1:] == book.sheetnames[1:]
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}
    assert [cell.value for cell in book["nobody_grid"][2]] == ["007", 0.123456]

    header, *rows = book["summary"].values
    summary = pd.DataFrame(rows, columns=header).query("study == 'deflection'")
    written = StudyResults.read(results / "deflection").tables["summary"]
    assert MARKUP in set(summary["method"])
    assert list(summary["mean"]) == pytest.approx(list(written["mean"]), nan_ok=True)


@pytest.mark.parametrize(("studies", "papers"), [(["nothing"], False), (["capacity"], True)])
def test_any_choice_of_studies_gives_the_same_bytes_twice(results, tmp_path, studies, papers):
    folder = shutil.copytree(results, tmp_path / "results")
    runs = []
    for _ in range(2):
        write_report(folder, studies, papers)
        runs.append({file.name: file.read_bytes() for file in folder.glob("*.*")})
    assert runs[0] == runs[1]
    assert (b"A synthetic paper" in runs[0]["report.html"]) == papers
