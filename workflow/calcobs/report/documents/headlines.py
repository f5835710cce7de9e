"""A run's headline in its two forms: the terminal's last screen, and Markdown for a README."""

from calcobs.report.documents.terminal import last_screen, uses_datasets
from calcobs.report.results import Row, StudyResults
from calcobs.report.table import markdown, markdown_text
from calcobs.report.tables.headline import headline_group, headline_table
from calcobs.report.text.answer import short_answer
from calcobs.report.text.catalogue import data_used, notice_of_missing_programmes


def headlines(studies: list[StudyResults], catalogue: list[Row]) -> tuple[str, str]:
    """The terminal's last screen, and the headline as Markdown."""
    parts = []
    if group := headline_group(studies):
        parts = [markdown(headline_table(group)), markdown_text(short_answer(group)) + "\n"]
    missing = notice_of_missing_programmes(catalogue, studies)
    data = " ".join(filter(None, [data_used(catalogue), missing]))
    if uses_datasets(studies):
        parts.append(markdown_text(data).replace("\\`", "`") + "\n")  # only a command's are markup
    return last_screen(studies, catalogue), "\n".join(parts)
