"""What a terminal shows: the one screen that ends a run, and the answer of `calcobs stats`."""

import re
import textwrap
from dataclasses import replace

from calcobs.core.direction import Direction
from calcobs.report.results import (
    Group,
    Row,
    StudyResults,
    failures_of,
    ratio_in_words,
    shared_direction,
)
from calcobs.report.table import Cell, Table, plain
from calcobs.report.tables.headline import (
    FIGURES,
    band_key,
    headline_group,
    headline_table,
    main_group,
)
from calcobs.report.tables.ranking import ON_FEWER_ROWS, ranking_table
from calcobs.report.tables.safety import safety_tables
from calcobs.report.text.answer import (
    answer,
    materials_of,
    no_data,
    short_answer,
    why_no_data,
)
from calcobs.report.text.answer_details import influence_in_brief
from calcobs.report.text.answer_rivals import Rival, Rivals, errors, how_sure
from calcobs.report.text.catalogue import data_used
from calcobs.report.text.published import published_in_brief
from calcobs.report.wording import EMPTY, counted, fixed, percent

WIDTH = 100
HEIGHT = 38  # the report's path and the prompt follow
_FEWEST_METHODS, _MOST_STUDIES, _MOST_FAILURES = 5, 15, 2
_MOST_PAPERS = 4
_CAVEAT, _DECIDED, _FEWER = "*", "!", "~"
# A Windows console, or a log redirected there, has no Greek.
_FOR_A_CONSOLE = str.maketrans(
    {"ρ": "rho", "–": "-", "−": "-", "′": "'", "“": '"', "”": '"', "≥": ">=", ON_FEWER_ROWS: _FEWER}
    | {"θ": "theta", "γ": "gamma_", "α": "alpha_", "β": "beta", "δ": "_delta"}
)


def last_screen(studies: list[StudyResults], catalogue: list[Row]) -> str:
    group = headline_group(studies)
    others = [each for study in studies for each in study.groups if each is not group]
    if len(others) > _MOST_STUDIES:  # every study's main row comes before any further one
        others.sort(key=lambda each: each is not main_group(each.study))
    failures = failures_of(studies)
    closing = [
        *_beside_the_papers(studies),
        *_wrapped(materials_of(studies), 2),
        *_wrapped(_without_data([study for study in studies if not study.groups]), 1),
        *(_wrapped(data_used(catalogue), 2) if uses_datasets(studies) else ()),
        *(line for text in failures[:_MOST_FAILURES] for line in _wrapped(f"FAILED: {text}", 2)),
        *[f"FAILED: {len(failures) - _MOST_FAILURES} more; see the report."]
        * (len(failures) > _MOST_FAILURES),
    ]
    below = _other_studies(others, group.study.direction) if group and others else []
    if group:
        below = ["", *_wrapped(short_answer(group), 5), *below]
        below = _headline(group, HEIGHT - len(below) - len(closing) - 2) + below
    marks = {
        _CAVEAT: "has a caveat in the report",
        _DECIDED: "much depends on a few tests or one programme",
    }
    key = [
        f"{mark} {text}"
        for mark, text in marks.items()
        if any(f"{mark} " in f"{x} " for x in below)
    ]
    if any(re.search(rf" {_FEWER}\d", line) for line in below):
        key.append(f"{_FEWER} on fewer tests")
    return "\n".join([*below, *_wrapped("; ".join(key), 1), "", *closing]).strip("\n") + "\n"


def _beside_the_papers(studies: list[StudyResults]) -> list[str]:
    """A paragraph for each study that has `published`."""
    findings = list(filter(None, map(published_in_brief, studies)))
    lines = [line for text in findings[:_MOST_PAPERS] for line in _wrapped(text, 4)]
    if more := findings[_MOST_PAPERS:]:
        lines.append(f"The report has {counted(len(more), 'more comparison')} with a paper.")
    return lines


def uses_datasets(studies: list[StudyResults]) -> bool:
    """Whether any study draws on the datasets, and not on a table of its own."""
    return not all(study.facts.get("from_a_table") for study in studies)


def whole_answer(study: StudyResults) -> str:
    """Every method and every sentence, for each quantity."""
    lines: list[str] = []
    for group in study.groups:
        said, notes = answer(group), list[str]()
        if Rivals(group).all:
            table = ranking_table(group)
            lines += [*_wrapped(f"{study.title}: {table.caption}"), "", *_grid(table), ""]
            lines += _by_band(group)
            notes = [*(note for note in table.notes if note not in said.certainty), ""]
        further = [text for text in said.further if text not in notes]
        for paragraph in [*notes, f"{said.verdict} {said.certainty}", *further, ""]:
            lines += _wrapped(paragraph) or [""]
        for table in safety_tables(group).values():
            lines += [*_wrapped(table.caption), "", *_grid(table), ""]
            lines += [*(line for note in table.notes for line in _wrapped(note)), ""]
    return "\n".join(lines or _wrapped(why_no_data(study))).strip("\n") + "\n"


def _by_band(group: Group) -> list[str]:
    """The headline's columns of the bands, as a table of their own."""
    table = headline_table(group)
    if len(table.header) == len(FIGURES):
        return []
    header = [table.header[0], *table.header[len(FIGURES) :]]
    rows = [[row[0], *row[len(FIGURES) :]] for row in table.rows]
    return [*_wrapped(band_key(group)), "", *_grid(Table("", header, rows)), ""]


def _headline(group: Group, height: int) -> list[str]:
    """If not all methods fit, the closest stay, and the user's own."""
    methods, table = Rivals(group).with_unranked, _with_short_bands(group, headline_table(group))
    words = group.study.band_words
    unit = f" in {words.unit}" if words.unit else ""
    by_band = f" By {words.symbol}{unit}, on each band's own tests: mean / CoV %."
    caption = table.caption.removesuffix(group.study.materials).strip()
    caption += f" Error: {group.study.direction.error_words}."
    room = max(height - len(_wrapped(caption + by_band, 3)) - 2, _FEWEST_METHODS + 1)

    def urgency(i: int) -> tuple[bool, bool, int]:
        is_own = any(group.study.method(r["method"]).get("order") is None for r in methods[i].rows)
        return i > 1, not is_own, i

    order = sorted(range(len(methods)), key=urgency)
    shown = sorted(order if len(order) <= room else order[: room - 1])
    rows = [[_marked(group, methods[i]), *table.rows[i][1:]] for i in shown]
    grid = _grid(replace(table, rows=rows))
    has_bands = not grid[0].endswith(FIGURES[-1])
    lines = [*_wrapped(caption + by_band if has_bands else caption, 3), *grid]
    if rest := [rival for i, rival in enumerate(methods) if i not in shown]:
        lines.append(f"and {len(rest)} more in the report ({errors(rest)})")
    return lines


def _with_short_bands(group: Group, table: Table) -> Table:
    """The table with only their limits as the bands' headers, which saves width."""
    words = group.study.band_words
    short = {words.name(band): words.limits(band) for band in group.bands}
    return replace(table, header=[short.get(name, name) for name in table.header])


def _marked(group: Group, rival: Rival) -> str:
    has_caveat = any(group.study.method(row["method"]).get("caveat") for row in rival.rows)
    twins = f" (= {len(rival.names) - 1} more)" * (len(rival.names) > 1)
    return rival.name + twins + _CAVEAT * has_caveat


def _other_studies(groups: list[Group], beside: Direction) -> list[str]:
    """A line for each. `beside` is the direction of the study that is shown in full."""
    rows: list[list[Cell]] = []
    for group in groups if len(groups) <= _MOST_STUDIES else groups[: _MOST_STUDIES - 1]:
        rivals, title = Rivals(group), _title(group)
        if not rivals.all:
            rows.append([title, *[EMPTY] * 4, "no ranking"])
            continue
        first = rivals.first
        cells = [EMPTY] * 3
        if rivals.has_subject:
            name = _marked(group, first)
            name = name if rivals.is_named else f"({name})"
            cells = [name, fixed(first.row["mean"]), percent(first.row["cov"])]
        sureness = how_sure(rivals) + (_DECIDED if influence_in_brief(group) else "")
        rows.append([title, *cells, str(first.row["n_specimens"]), sureness])
    header = ["other studies", "closest method", "mean", "CoV %", "tests", "how sure"]
    more = [f"and {len(groups) - len(rows)} more in the report"] * (len(rows) < len(groups))
    studies = list(dict.fromkeys(group.study for group in groups))
    if shared_direction(studies) is not Direction.CALCULATED_OVER_OBSERVED or beside.is_turned:
        more += _wrapped(f"Their ratio is {ratio_in_words(studies)}.", 2)
    return ["", *_grid(Table("", header, rows)), *more]


def _title(group: Group) -> str:
    """The study's, with the words that set this group apart from its others."""
    names = [each.name.replace(",", "").split() for each in group.study.groups]
    own = (
        " ".join(word for word in part.split() if not all(word in name for name in names))
        for part in group.name.removesuffix(" bars").split(", ")
    )
    words = ", ".join(filter(None, own))
    return group.study.title + f" ({words})" * bool(words)


def _without_data(studies: list[StudyResults]) -> str:
    """By their titles if those fit a line, or else by their names in config.yaml."""
    line, count = no_data(studies), len(studies)
    while len(line) > WIDTH and count:
        names = ", ".join(study.name for study in studies[:count])
        more = f" and {len(studies) - count} more" * (count < len(studies))
        line, count = f"No data for {counted(len(studies), 'study')}: {names}{more}.", count - 1
    return line


def _grid(table: Table) -> list[str]:
    """Until the table fits, the longest names give way in their middle, and then the bands."""
    header = [name.replace(" %", "%") for name in table.header]
    header, *rows = [[_printable(cell) for cell in row] for row in [header, *table.text]]
    rows = [[re.sub(r"^(~?[\d.]+) / ([ \d.-]+)$", r"\1/\2", cell) for cell in row] for row in rows]
    attempts = [(len(header), room) for room in range(60, 23, -1)]
    attempts += [(len(FIGURES), room) for room in range(60, 23, -1) if table.header[0] == "method"]
    for columns, room in attempts:
        cells: list[list[Cell]] = [
            [_shortened(cell, room) for cell in row[:columns]] for row in rows
        ]
        lines = plain(Table("", header[:columns], cells))
        if max(map(len, lines)) <= WIDTH:
            break
    return lines


def _shortened(text: str, room: int) -> str:
    tail = room // 2 - 2
    return text if len(text) <= room else f"{text[: room - tail - 2]}..{text[-tail:]}"


def _wrapped(text: str, most: int | None = None) -> list[str]:
    # A band's name, and a number with its %, stay on one line.
    text = re.sub(r" ([<>]=?) (?=-?\d)", "\0\\1\0", _printable(text).replace(" %", "\0%"))
    lines = textwrap.wrap(text, WIDTH, max_lines=most, placeholder=" ...", break_on_hyphens=False)
    return [line.replace("\0", " ") for line in lines]


def _printable(text: str) -> str:
    """A label must not move the cursor or change the colours of a terminal."""
    return "".join(each if each.isprintable() else " " for each in text).translate(_FOR_A_CONSOLE)
