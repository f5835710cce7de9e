"""A table's problems as a person reads them: in the file's order, and each fault once."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields

from calcobs.core.errors import Problem


@dataclass(frozen=True)
class CellFault(Problem):
    """A fault of one cell, and what to say in its place if its row or column is at fault.

    They stay apart until the end, because an excluded specimen's cells are forgiven one by one.
    """

    of_row: str = ""
    of_column: str = ""


def row_list(rows: Sequence[int]) -> str:
    """`row 3`, `rows 3, 5`, or the first of many."""
    more = f" and {len(rows) - 8:,} more" if len(rows) > 8 else ""
    return f"row{'s' * (len(rows) > 1)} {', '.join(map(str, rows[:8]))}{more}"


def in_file_order(problems: Iterable[Problem]) -> list[Problem]:
    """Sorted, with one message for a fault of a whole row or column."""
    unique = list(dict.fromkeys(problems))
    files = {file: place for place, file in enumerate(dict.fromkeys(p.file for p in unique))}
    faults = [problem for problem in unique if isinstance(problem, CellFault)]
    rows = {(fault.file, fault.row): fault.of_row for fault in faults if fault.of_row}
    columns: dict[tuple[str | None, str | None, str], list[Problem]] = defaultdict(list)
    found, told = [], set[tuple[str | None, str]]()
    for problem in sorted(unique, key=lambda problem: problem.row or 0):
        if cause := rows.get((problem.file, problem.row)):
            if (problem.file, cause) not in told:
                found.append(Problem(cause, problem.file, problem.row))
            told.add((problem.file, cause))
        elif isinstance(problem, CellFault) and problem.of_column:
            columns[problem.file, problem.column, problem.of_column].append(problem)
        else:
            found.append(problem)
    for (file, column, cause), alike in columns.items():
        first = next((problem.row for problem in alike if problem.row), None)
        found += [Problem(cause, file, first, column)] if alike[2:] else alike
    plain = [Problem(*(getattr(problem, key.name) for key in fields(Problem))) for problem in found]
    return sorted(plain, key=lambda problem: (files[problem.file], problem.row or 0))
