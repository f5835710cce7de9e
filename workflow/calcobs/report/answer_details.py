"""The sentences beside a study's verdict: what it hangs on, fits, trends and variants."""

import math
from collections.abc import Iterable, Iterator

from calcobs.report import wording as w
from calcobs.report.answer_rivals import Rivals, figures, some
from calcobs.report.results import ALL, Group, Row
from calcobs.statistics.compute import rows_of
from calcobs.statistics.conventions import CLOSEST, NOT_RANKED

_MOST_MARKS = 5


def further(rivals: Rivals) -> Iterator[str]:
    group, label = rivals.group, rivals.first.label
    yield from _stability(rivals)
    yield from not_ranked(group)
    yield from _warnings(group, label)
    yield from fits(group)
    yield from _safety(group, label)
    yield from _trends(group, label)
    yield from _variants(group, label)
    yield from _uncertainty(group, label)


def method_notes(group: Group, labels: Iterable[str]) -> list[str]:
    """What a reader must know wherever these methods are shown."""
    notes, sharing = [], dict[str, list[str]]()
    for label in dict.fromkeys(labels):
        method = group.study.method(label)
        if caveat := method.get("caveat"):
            sharing.setdefault(caveat.rstrip("."), []).append(group.method_name(label))
        if method.get("fitted"):
            notes = ["“Held out”: each programme is predicted with values fitted on the others."]
    return [*(f"Note on {w.listed(names)}: {caveat}." for caveat, names in sharing.items()), *notes]


def influence(group: Group) -> Iterator[str]:
    kind = group.study.facts["kind"]
    for row in group.rows("influence"):
        name, gone = group.method_name(row["method"]), row["n_specimens_left_out"]
        without = f"its error is {w.error(row['rms_log'])} ({figures(row)})"
        if row["behind"] > 0:
            closest = w.error(row["rms_log"] - row["behind"])
            without += f", and {group.method_name(row['closest'])} comes closest ({closest})"
        of_all = f"{gone} of the {Rivals(group).first.row['n_specimens']} {kind}s"
        if row["left_out"] == "specimens":
            marks = f" ({row['names']})" * (gone <= _MOST_MARKS)
            lead, make, them = (
                (f"One {kind} decides", "makes", "it")
                if gone == 1
                else (f"A few {kind}s decide", "make", "them")
            )
            yield (
                f"{lead} much of this: {of_all}{marks} {make} {w.percent(row['share_of_error'])} % "
                f"of the squared error of {name}. Without {them} {without}."
            )
        else:
            yield (
                f"One {_source(group, row)} decides much of this: {row['names']}, with {of_all}. "
                f"Without it {without.replace('its error', f'the error of {name}', 1)}."
            )


def influence_in_brief(group: Group) -> Iterator[str]:
    for row in group.rows("influence"):
        count, noun = row["n_specimens_left_out"], group.study.facts["kind"]
        if row["left_out"] == "programme":
            count, noun = 1, _source(group, row)
        yield f"{w.counted(count, noun)} decide{'s' * (count == 1)} much of it"


def _source(group: Group, row: Row) -> str:
    compiled = row["n_compilations"] < Rivals(group).first.row["n_compilations"]
    return "compilation" if compiled else "programme"


def not_ranked(group: Group) -> Iterator[str]:
    apart = [row["method"] for row in group.rows("ranking", band=ALL, finding=NOT_RANKED)]
    own = [
        f"{group.method_name(label)} ({figures(row)} on {group.evidence(row)})"
        for label in apart
        if (row := group.pooled[label, ALL])["n"]
    ]
    if own:
        yield f"Not ranked, with results on too few of these tests: {some(own, 4, 'methods')}."


def fits(group: Group) -> Iterator[str]:
    """A sentence or two for each fitted method. The error held out is the one to quote."""
    by_method: dict[str, list[Row]] = {}
    for row in rows_of(group.study.fits):
        by_method.setdefault(row["method"], []).append(row)
    for label, rows in by_method.items():
        method, first = group.study.method(label), rows[0]
        if group.quantity not in method["quantities"]:
            continue
        name = method.get("name") or label
        if math.isnan(first["rms_log_fitted"]):
            yield f"{name} could not be fitted: {first['note']}."
            continue
        remarks = [row["note"].split("; ") for row in rows]
        shared = [text for text in remarks[0] if text and all(text in own for own in remarks)]
        shared = shared if len(rows) > 1 else []
        values = w.listed([_fitted_value(row, shared) for row in rows])
        errors = f"Its error is {w.error(first['rms_log_fitted'])} as fitted"
        if math.isnan(first["rms_log_held_out"]):
            errors += "; with no programme held out, that says nothing of other tests."
        else:
            errors += (
                f" and {w.error(first['rms_log_held_out'])} when each programme is held out. "
                "The second is what to expect on new tests, and every table shows held-out ratios."
            )
        cautions = f" Note: {'; '.join(shared)}." * bool(shared)
        found = f"For {name}, the fit to {w.counted(first['n'], 'ratio')} gave {values}."
        yield f"{found} {errors}{cautions}"


def _fitted_value(row: Row, shared: list[str]) -> str:
    remarks = [text for text in row["note"].split("; ") if text and text not in shared]
    if not math.isnan(row["ci_low"]):
        ends = " to ".join(w.significant(row[end]) for end in ("ci_low", "ci_high"))
        remarks.insert(0, f"95 % interval {ends}")
    value = f"{row['option']} = {w.significant(row['value'])}"
    return value + f" ({'; '.join(remarks)})" * bool(remarks)


def _stability(rivals: Rivals) -> Iterator[str]:
    first = rivals.first
    if rivals.is_named and rivals.is_tested and rivals.others():
        total = first.row["n_programmes"]
        times = round(first.row["share_closest"] * total)
        often = f"{'all' if times == total else f'{times} of the'} {total}"
        yield f"{first.name} comes closest in {often} rankings that leave one programme out."
    if twins := [w.listed(rival.names) for rival in rivals.all if rival.names[1:]]:
        yield f"Identical on these tests, and so counted as one method: {'; '.join(twins)}."


def _warnings(group: Group, label: str) -> Iterator[str]:
    rows = group.ok.loc[group.ok["method"] == label, ["warning", "ratio"]]
    warned = rows["warning"] != ""
    if warned.any():
        counts = rows.loc[warned, "warning"].value_counts().to_frame()
        each = counts.assign(part=counts.index.str.split("; ")).explode("part")
        commonest = each.groupby("part")["count"].sum().idxmax()
        mean = w.fixed(rows.loc[~warned, "ratio"].mean())
        others = "" if warned.all() else f" Its mean on the others is {mean}."
        yield (
            f"{group.method_name(label)} has a warning on {warned.sum()} of its "
            f"{w.counted(len(rows), 'ratio')}, which count all the same; most often: "
            f"“{commonest}”.{others}"
        )


def _safety(group: Group, label: str) -> Iterator[str]:
    for row in group.rows("safety", method=label, band=ALL):
        yield (
            f"{group.method_name(label)} is unsafe, above the observed value, in "
            f"{row['n_unsafe']} of {w.counted(row['n'], 'test')}."
        )


def _trends(group: Group, label: str) -> Iterator[str]:
    trends = [
        f"{row['verdict']} by {w.fixed(abs(row['slope']) * (row['x_max'] - row['x_min']))} with "
        + w.from_to(row["variable"], row["x_min"], row["x_max"])
        for row in group.rows("trends", method=label)
        if row["verdict"] in ("rises", "falls")
    ]
    if trends:
        yield f"Along a straight line, the ratio of {group.method_name(label)} {w.listed(trends)}."


def _variants(group: Group, label: str) -> Iterator[str]:
    for variant in group.study.facts["variants"]:
        rows = group.rows("sensitivity", variant=variant["name"], band=ALL)
        if effects := list(_effects(group, label, rows)):
            name = variant["name"].replace("_", " ")
            yield f"In the variant “{name}” ({variant['description']}), {'; '.join(effects)}."


def _effects(group: Group, label: str, rows: list[Row]) -> Iterator[str]:
    moved = [row for row in rows if not math.isnan(row["mean_change"])]
    if not moved:
        return
    most = max(moved, key=lambda row: abs(row["mean_change"]))
    own = next((row for row in moved if row["method"] == label), most)
    effects = [f"the mean of {group.method_name(own['method'])} {_move(own)}"]
    if own["n"] != own["n_base"]:
        effects[0] += f" (on {w.counted(own['n'], 'ratio')} in place of {own['n_base']})"
    if abs(own["share_unsafe"] - own["share_unsafe_base"]) > 0:
        unsafe = round(own["share_unsafe"] * own["n"])
        effects.append(f"it is unsafe in {unsafe} of {w.counted(own['n'], 'test')}")
    closest = [row["method"] for row in rows if row["finding"] == CLOSEST]
    if own["method"] in closest and len(closest) < len(group.methods):
        effects.append(f"it {'stays' if own['method'] == label else 'comes'} closest")
    elif closest and own["method"] not in closest:
        effects.append(f"{group.method_name(closest[0])} comes closest")
    yield w.listed(effects)
    if abs(most["mean_change"]) > abs(own["mean_change"]) + 0.01:
        name = group.method_name(most["method"])
        yield f"the mean that moves most, that of {name}, {_move(most)}"


def _move(row: Row) -> str:
    before, after = w.fixed(row["mean_base"]), w.fixed(row["mean"])
    return f"stays at {after}" if before == after else f"goes from {before} to {after}"


def _uncertainty(group: Group, label: str) -> Iterator[str]:
    for row in group.rows("uncertainty", method=label, band=ALL):
        if not math.isnan(row["share"]):
            share = "all" if row["share"] >= 1 else f"{w.percent(row['share'])} %"
            yield (
                f"The stated uncertainty of the inputs alone would give {group.method_name(label)} "
                f"a CoV of {w.percent(row['cov_inputs'])} %, and so explain {share} of its ratio's "
                "variance."
            )
