"""Writing a study's main table, figures and documents into its folder."""

from pathlib import Path

from calcobs.core.files import write_csv, write_json, write_text
from calcobs.report.documents.blocks import Block, Heading
from calcobs.report.documents.document import as_latex, as_markdown, blocks_of
from calcobs.report.latex import latex_text
from calcobs.report.results import Row, StudyResults, read_json
from calcobs.report.table import latex, markdown, markdown_text
from calcobs.report.tables.main_table import main_numbers, named_main_tables
from calcobs.report.text.answer import why_no_data


def write_study(folder: Path, study: StudyResults | None = None) -> None:
    """Write table.csv, .md and .tex, figures/, report.docx, .md and .tex, and figures.json.

    Without `study`, the results are read from the folder. A figure of an earlier run is kept if it
    is still right, and deleted if the study no longer has it.
    """
    study = study or StudyResults.read(folder)
    _write_tables(folder, study)
    (folder / "figures").mkdir(exist_ok=True)
    earlier, figures = _earlier_figures(folder), []
    # With no data, neither Matplotlib nor python-docx is imported.
    if len(study.tables["statuses"]):
        from calcobs.report.figures.plan import write_figures

        figures = write_figures(folder, study, earlier)
    if study.groups:
        _write_documents(folder, blocks_of(study, figures))
    elif earlier:  # the study had data before
        for suffix in "md", "tex", "docx":
            (folder / f"report.{suffix}").unlink(missing_ok=True)
    gone = {entry["name"] for entry in earlier} - {entry["name"] for entry in figures}
    for file in (folder / "figures").iterdir():
        if file.suffix in (".pdf", ".png") and file.stem in gone:
            file.unlink()
    write_json(folder / "figures.json", figures)


def write_empty_documents(folder: Path, study: StudyResults) -> None:
    """Write the documents of a study that has no ratios. They say why it has none."""
    _write_documents(folder, [Heading(study.title, 1), why_no_data(study, with_ids=False)])


def _write_documents(folder: Path, blocks: list[Block]) -> None:
    from calcobs.report.documents.word import write_word

    write_text(folder / "report.md", as_markdown(blocks))
    write_text(folder / "report.tex", as_latex(blocks))
    write_word(folder / "report.docx", blocks)


def _earlier_figures(folder: Path) -> list[Row]:
    try:
        return [entry for entry in read_json(folder / "figures.json") if entry["name"]]
    except (OSError, ValueError, TypeError, KeyError):  # absent or damaged: all are drawn again
        return []


def _write_tables(folder: Path, study: StudyResults) -> None:
    write_csv(folder / "table.csv", main_numbers(study))
    in_markdown = [f"# {markdown_text(study.title)}\n"]
    in_latex = ["% Needs \\usepackage{booktabs}.\n"]
    for group in study.groups:
        for name, table in named_main_tables(group).items():
            in_markdown.append(markdown(table))
            in_latex.append(latex(table, f"{study.name}_{group.prefix}{name}"))
    if not study.groups:
        advice = markdown_text(study.facts.get("how_to_add", "")).replace("\\`", "`")
        in_markdown.append(f"{markdown_text(why_no_data(study))} {advice}\n")
        in_latex.append(latex_text(f"{study.title}: {why_no_data(study)}") + "\n")
    write_text(folder / "table.md", "\n".join(in_markdown))
    write_text(folder / "table.tex", "\n".join(in_latex))
