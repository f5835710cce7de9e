"""Writing a study's main table and figures into its folder."""

from collections.abc import Iterator
from pathlib import Path

from calcobs.core.files import write_csv, write_json, write_text
from calcobs.report.answer import why_no_data
from calcobs.report.latex import latex_text
from calcobs.report.main_table import main_numbers, main_tables
from calcobs.report.results import Row, StudyResults, read_json
from calcobs.report.table import latex, markdown, markdown_text


def write_study(folder: Path, study: StudyResults | None = None) -> None:
    """Write table.csv, .md and .tex, figures/ and, last, figures.json.

    Without `study`, the results are read from the folder. Figures of an earlier run are deleted.
    """
    study = study or StudyResults.read(folder)
    _write_tables(folder, study)
    (folder / "figures").mkdir(exist_ok=True)
    earlier = read_json(folder / "figures.json") if (folder / "figures.json").exists() else []
    figures = list(_write_figures(folder, study)) if len(study.tables["statuses"]) else []
    gone = {entry["name"] for entry in earlier} - {entry["name"] for entry in figures}
    for file in (folder / "figures").iterdir():
        if file.suffix in (".pdf", ".png") and file.stem in gone:
            file.unlink()
    write_json(folder / "figures.json", figures)


def _write_tables(folder: Path, study: StudyResults) -> None:
    write_csv(folder / "table.csv", main_numbers(study))
    as_markdown = [f"# {markdown_text(study.title)}\n"]
    as_latex = ["% Needs \\usepackage{booktabs}.\n"]
    for group in study.groups:
        for table, split in zip(main_tables(group), ("", "axial"), strict=False):
            as_markdown.append(markdown(table))
            as_latex.append(latex(table, f"{study.name}_{group.prefix}{split}"))
    if not study.groups:
        advice = markdown_text(study.facts["how_to_add"]).replace("\\`", "`")
        as_markdown.append(f"{markdown_text(why_no_data(study))} {advice}\n")
        as_latex.append(latex_text(f"{study.title}: {why_no_data(study)}") + "\n")
    write_text(folder / "table.md", "\n".join(as_markdown))
    write_text(folder / "table.tex", "\n".join(as_latex))


def _write_figures(folder: Path, study: StudyResults) -> Iterator[Row]:
    from calcobs.report.figures import figures_of_study  # with no data, Matplotlib is not needed
    from calcobs.report.style import save

    for name, figure, caption, in_page, about in figures_of_study(study):
        save(figure, folder / "figures", name)
        files = {kind: f"figures/{name}.{kind}" for kind in ("png", "pdf")}
        yield {"name": name, "caption": caption, **files, "in_page": in_page, **about}
