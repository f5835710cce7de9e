"""The steps of `calcobs add`: read the tables, take the specimens, then the curves, and write."""

from dataclasses import replace
from itertools import filterfalse
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from calcobs.core.errors import InputError, Problem, did_you_mean
from calcobs.core.files import csv_text
from calcobs.core.unit_names import units_like
from calcobs.datasets.add.curves import Trace, find_marks, traces_of
from calcobs.datasets.add.destination import check_destination
from calcobs.datasets.add.draft import Draft, open_units, turn_at
from calcobs.datasets.add.fields import Field, Proposer
from calcobs.datasets.add.flags import constants_for, tied_to
from calcobs.datasets.add.names import READINGS
from calcobs.datasets.add.readings import Readings
from calcobs.datasets.add.request import Account, Request
from calcobs.datasets.add.sheets import Sheet, sheets_of
from calcobs.datasets.add.specimens import is_of_specimens, specimen_entries, without_other_rows
from calcobs.datasets.add.wording import unexplained
from calcobs.datasets.audit.folder import check_folder
from calcobs.datasets.checks import MISSING
from calcobs.datasets.derived import derivations
from calcobs.datasets.description import NO_CITATION
from calcobs.datasets.load import inspect_dataset
from calcobs.datasets.model import KEY, Dataset, given, values
from calcobs.datasets.other_members import kind_named_by
from calcobs.datasets.record_end import WHOLE_RECORD
from calcobs.members.kinds import member_named, read_kind
from calcobs.tables.faults import in_file_order
from calcobs.tables.headers import read_header, symbol_and_unit
from calcobs.tables.standard import standardise

Tables = list[tuple[Sheet, list[Field]]]


def add_files(request: Request) -> tuple[Account, list[Problem]]:
    """What was done, and what `calcobs check` finds afterwards, less what is told as missing.

    Raises InputError, with nothing written, for a fault that dataset.yaml could not settle.
    """
    check_destination(request.name, request.study)
    request = replace(request, kind=_kind_of(request))
    account = Account(request.study / "data" / "experiments" / request.name)
    try:
        with turn_at(account.folder), TemporaryDirectory(prefix="calcobs-") as scratch:
            draft = Draft(account.folder, Path(scratch), request)
            _check_draft(draft, request, account)
            _check_constants(request, draft.before.kind)
            _fill(draft, request, account)
            open_keys = _list_missing(draft, account)
            draft.commit()
    except OSError as error:
        cause = f"{error.strerror or error}; nothing was added"
        raise InputError(Problem(cause, str(error.filename or account.folder))) from None
    # With a unit open, only the reader has anything to say.
    dataset = (inspect_dataset if open_keys else check_folder)(account.folder)
    found = [problem for problem in dataset.problems if problem.key not in open_keys]
    return account, in_file_order([*account.warnings, *filterfalse(_is_a_gap, found)])


def _check_constants(request: Request, kind: str) -> None:
    for key, text in request.constants.items():
        try:
            problems = standardise(pd.DataFrame({key.rpartition(":")[2]: [text]}), kind).problems
        except InputError as error:
            problems = error.problems
        if problems:
            raise InputError(f"--set {key}={text}: {problems[0].cause}")


def _kind_of(request: Request) -> str | None:
    try:
        return None if request.kind is None else read_kind(request.kind)
    except ValueError as error:
        raise InputError(f"--kind {error}") from None


def _check_draft(draft: Draft, request: Request, account: Account) -> None:
    before = draft.before
    if before.remote:
        raise InputError(f"{request.name} is a remote dataset; give yours another name")
    for key in "kind", "title", "citation":
        if getattr(request, key) not in (None, getattr(before, key)) and not draft.is_new:
            raise InputError(f"--{key}: {request.name} has its {key} already; see its dataset.yaml")
    if draft.is_new and request.kind is None:
        account.notes.append(
            "The specimens are taken as beams; `kind` in dataset.yaml says so. For others, give "
            "--kind: tie, column, or a word of your own such as slab."
        )
    if not draft.is_new and draft.origin != draft.target:
        account.notes.append(
            f"{request.name} is a bundled dataset. This folder starts from it, and replaces it in "
            "this study."
        )


def _fill(draft: Draft, request: Request, account: Account) -> None:
    member = member_named(draft.before.kind)
    sheets: list[Sheet] = []
    problems: list[Problem] = []
    for path in dict.fromkeys(request.files):
        if path.name.startswith(("~$", ".~lock.")):
            account.tell(str(path), "is left out: a spreadsheet keeps it while a file is open")
            continue
        try:
            sheets += sheets_of(path, request.layout)
        except InputError as error:  # a fault of one table waits until the others have been read
            problems += error.problems
    if problems:
        raise InputError(dict.fromkeys(problems))
    proposer = Proposer(request, member, sheets)
    tables: Tables = [(sheet, proposer.fields(sheet)) for sheet in sheets]
    proposer.column_flags.refuse_unused(but=("X", "Y"))
    of_specimens = [table for table in tables if is_of_specimens(*table, member)]
    for key in (key for key in request.constants if ":" in key):
        if not any(tied_to(sheet, key) for sheet, _ in of_specimens or tables):
            raise InputError(
                f"--set {key}=...: no table of specimens has the name before the colon"
            )
    dataset = draft.trial()
    for sheet in sheets:
        if sheet.ignored:
            account.tell(sheet.label, f"ignored: {', '.join(sheet.ignored_headers())}")
    for sheet, fields in of_specimens:
        sheet = without_other_rows(sheet, account)
        if draft.is_new and request.kind is None:
            account.warnings += _doubts_of_kind(sheet, fields)
        dataset = _add_specimens(draft, dataset, sheet, fields, proposer, request, account)
    marks = dict.fromkeys(dataset.specimens["specimen"])
    traces: list[Trace] = []
    for sheet, fields in (table for table in tables if not is_of_specimens(*table, member)):
        try:
            traces += traces_of(sheet, fields, proposer, marks)
        except InputError as error:
            if sheet.among_others:  # a workbook may have a sheet of notes
                account.tell(sheet.label, f"is left out: {error.problems[0].cause}")
            else:
                problems += error.problems
    if problems:
        raise InputError(problems)
    proposer.column_flags.refuse_unused()
    _put_told_marks_first(traces, request.marks)
    if request.constants and not of_specimens:
        dataset = _add_specimen_of_curve(draft, dataset, traces, request, account)
    _add_curves(draft, dataset, traces, request, account)
    if not draft.added:
        lines = [Problem(line, table) for table, told in account.read.items() for line in told]
        raise InputError(lines or "nothing was found to add")


def _doubts_of_kind(sheet: Sheet, fields: list[Field]) -> list[Problem]:
    """Slabs that are taken as beams would be judged by a beam's methods without a word."""
    return [
        Problem(
            f"suggests {member_named(kind).plural}, but the specimens are taken as beams; unless "
            f"they are to count as beams, remove the dataset and add it again with --kind {kind}",
            sheet.label,
            column=field.header,
            severity="warning",
        )
        for field in fields
        if not field.stated and (kind := kind_named_by(field.words))
    ]


def _add_specimens(
    draft: Draft,
    before: Dataset,
    sheet: Sheet,
    fields: list[Field],
    proposer: Proposer,
    request: Request,
    account: Account,
) -> Dataset:
    if sheet.raw.cells.empty:
        raise sheet.refusal("has no rows under its header")
    constants = constants_for(sheet, request.constants)
    proposer.constants = {read_header(key).name for key in constants}
    found = specimen_entries(sheet, fields, proposer, constants, account)
    entry, peaks, over_time, exclusion = found
    file = {"file": draft.copy_in(sheet.path)}
    draft.append("specimens", file | entry)
    if exclusion:
        draft.append("exclude", exclusion)
    for table in filter(None, (peaks, *over_time)):
        draft.append("measurements", file | table)
    after = draft.trial()
    old, new = before.specimens, after.specimens.iloc[len(before.specimens) :]
    if len(again := new.merge(old[KEY])):
        raise sheet.refusal(
            f"the dataset has a specimen {again['specimen'].iloc[0]} already. To change how a file "
            "is read, edit dataset.yaml; to start again, remove the dataset's folder"
        )
    account.tell(sheet.label, f"specimens: {len(new)}")
    if peaks:
        readings = after.readings
        loaded = readings[(readings["_file"] == file["file"]) & given(readings, "P_kN")]
        beams = new[values(new, "loading", "") != "two_span"].merge(loaded[KEY].drop_duplicates())
        for mark in beams["specimen"].unique():
            draft.append("peak_as_capacity", mark)
    return after


def _put_told_marks_first(traces: list[Trace], told: dict[str, str]) -> None:
    """A column that only seems to hold marks gives way to --specimen."""
    for trace in traces:
        is_told = trace.name in told or ("" in told and len(traces) == 1)
        if is_told and any(field.rank >= 0 for field in trace.of("specimen")):
            keys = trace.of(*KEY[1:])
            trace.fields = [field for field in trace.fields if field not in keys]
            trace.unused += [field.header for field in keys]


def _add_specimen_of_curve(
    draft: Draft, dataset: Dataset, traces: list[Trace], request: Request, account: Account
) -> Dataset:
    """With no table of specimens, --set describes the specimen of the only curve."""
    if len(traces) != 1 or traces[0].of("specimen"):
        raise InputError(
            "--set gives values to a table of specimens, and no file holds one. Without a table it "
            "describes the specimen of a single curve, so add the curves one by one"
        )
    (trace,) = traces
    mark = request.marks.get(trace.name) or request.marks.get("") or trace.name
    if (dataset.specimens["specimen"] == mark).any():
        raise InputError(
            f"--set: the dataset has a specimen {mark} already. Leave --set out, or name a new "
            "specimen by --specimen"
        )
    text = csv_text(pd.DataFrame({"specimen": [mark]}))
    file = draft.write(f"specimen_{mark.replace('/', '_')}", ".csv", text.encode("utf-8"))
    constants = constants_for(trace.sheet, request.constants)
    draft.append("specimens", {"file": file, "header_row": 1, "constants": constants})
    account.tell(trace.sheet.label, f"the specimen {mark} is described by --set")
    return draft.trial()


def _add_curves(
    draft: Draft, dataset: Dataset, traces: list[Trace], request: Request, account: Account
) -> None:
    marks = dict.fromkeys(dataset.specimens["specimen"])
    _check_told_marks(traces, request.marks, marks)
    find_marks(traces, request.marks, marks)
    readings = dataset.readings
    # Two curves under one mark would be read as one.
    have = {
        (programme, mark, name)
        for name in READINGS
        for programme, mark in readings.loc[given(readings, name), KEY[1:]].drop_duplicates().values
    }
    have |= {("", mark, name) for _, mark, name in have}
    tags = dataset.specimens["tags"].str.split(";")
    whole = {
        mark
        for mark, own in zip(dataset.specimens["specimen"], tags, strict=True)
        if WHOLE_RECORD in own
    }
    used: set[Path] = set()
    passed: list[tuple[Trace, str]] = []
    for trace in traces:
        if trace.mark is None and not trace.of("specimen"):
            flag = f'--specimen "{trace.name}=MARK"'
            known = ", ".join(list(marks)[:8]) + (", ..." if len(marks) > 8 else "")
            cause = f"{trace.name} is not a specimen's mark ({known}); if it is a test, give {flag}"
            passed.append((trace, cause))
            continue
        found = Readings(trace, account, whole)
        curves = {
            (key.get("programme", ""), key["specimen"], field.name)
            for key, _ in found.parts()
            for field in trace.of(*READINGS)
        }
        if again := curves & have:
            passed.append((trace, "{1} has readings of {2} already".format(*min(again))))
            continue
        have |= curves
        used.add(trace.sheet.path)
        found.add_to(draft, zero=request.zero)
        if trace.unused:
            account.tell(trace.sheet.label, f"not used: {', '.join(trace.unused[:30])}")
        if trace.mark is not None:
            name = "" if trace.name == trace.mark else f" ({trace.name})"
            account.tell(trace.sheet.label, f"curve of {trace.mark}{name}")
            # A file's name holds much else, such as its author.
            is_guess = trace.name != trace.sheet.path.stem and not {"", trace.name} & {
                *request.marks
            }
            if is_guess and trace.mark in trace.name and unexplained(trace.name, trace.mark):
                cause = (
                    f"{trace.name} is taken as the test of {trace.mark}; if it is a calculation, "
                    "remove it from `measurements` in dataset.yaml"
                )
                account.warnings.append(Problem(cause, trace.sheet.label, severity="warning"))
    # A figure may hold curves of models too, but a file that gives nothing is a mistake.
    for trace, cause in passed:
        if trace.sheet.path not in used and not trace.sheet.among_others:
            raise trace.sheet.refusal(cause)
        account.tell(trace.sheet.label, f"left out: {cause}")


def _check_told_marks(traces: list[Trace], told: dict[str, str], marks: dict[str, None]) -> None:
    names = [trace.name for trace in traces if not trace.of("specimen")]
    for name, mark in told.items():
        if not name and len(names) != 1:
            raise InputError(
                f"--specimen {mark} is for a single curve, and there are {len(names)}; name the "
                f'curve, as in --specimen "{names[0] if names else "CURVE"}={mark}"'
            )
        if name and name not in names:
            raise InputError(f"--specimen: no curve is called {name}{did_you_mean(name, names)}")
        if marks and mark not in marks:
            raise InputError(f"--specimen: no specimen is {mark}{did_you_mean(mark, marks)}")


def _is_a_gap(problem: Problem) -> bool:
    """Something that is not there, as against a fault in what is."""
    is_whole = problem.row is None and problem.key is None
    return is_whole and (problem.severity == "error" or problem.cause.startswith(MISSING))


def _list_missing(draft: Draft, account: Account) -> list[str]:
    """Returns the keys of the units that are still open."""
    keys: dict[tuple[str, str], list[str]] = {}
    for key, name, rule in open_units(draft.content()):
        keys.setdefault((name, rule.get("from", "")), []).append(key)
    for (name, header), (key, *more) in keys.items():
        unit = symbol_and_unit(name)[1]
        units = ", ".join(units_like(unit)[:6])
        if unit == "pct":
            units = "pct for per cent, or '-' for a fraction"
        elif not unit:
            units += ", or '-' for a plain number"
        where = f"`unit: '?'` under `{key}`" + (f" and {len(more)} more like it" if more else "")
        account.missing.append(f"the unit of {header or name} ({units}): replace {where}")
    if keys and draft.is_new:
        flag = "--units"
        if ratios := [(name, header) for name, header in keys if name.endswith("_pct")]:
            name, header = ratios[0]
            flag += f'; a fraction is --column "{header}={name.removesuffix("pct")}fraction"'
        account.missing.append(f"(or remove the folder, and add the files again with {flag})")
    dataset = draft.trial()
    derived = derivations(dataset.specimens) if len(dataset.specimens) and not keys else {}
    account.notes += [f"Assumed for {n} of the specimens: {words}." for words, n in derived.items()]
    for problem in filter(_is_a_gap, dataset.problems):
        place = problem.column or Path(problem.file or "").name
        account.missing.append(f"{place}: {problem.cause}")
        if problem.cause.startswith("nothing measured"):
            is_built_in = member_named(draft.before.kind).has_section
            result = "obs_moment_capacity_kNm" if is_built_in else "obs_QUANTITY_kN"
            flag = f'--column "HEADER={result}"'
            account.missing.append(f"(if a column holds one, start again with a flag like {flag})")
    if draft.before.citation == NO_CITATION:
        account.missing.append("where the tests were published: `citation`")
    return [key for alike in keys.values() for key in alike]
