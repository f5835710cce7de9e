"""The sentences beside a study's verdict: what it hangs on, fits, trends and variants."""

import math
from collections.abc import Iterable, Iterator

from calcobs.report import wording as w
from calcobs.report.results import ALL, KEY, Group, Row, StudyResults
from calcobs.report.text.answer_rivals import Rivals, figures, some
from calcobs.report.text.held_out import model_quantity, model_sentences
from calcobs.report.text.safety import safety_cautions, safety_sentences
from calcobs.report.text.trends import trends_of
from calcobs.statistics.compute import rows_of
from calcobs.statistics.conventions import CLOSEST

_MOST_MARKS = 5
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth")


def further(rivals: Rivals) -> Iterator[str]:
    group, label = rivals.group, rivals.first.label
    yield from without_a_band(group)
    if not rivals.has_subject:  # findings on the first method alone would name a winner
        yield from fits(group)
        return
    yield from _stability(rivals)
    yield from _warnings(group, label)
    yield from fits(group)
    if sentences := safety_sentences(group, label):
        yield from (*sentences, *safety_cautions(group))
    yield from trends_of(group, label)
    yield from _variants(group, label)
    yield from _uncertainty(group, label)


def findings(rivals: Rivals) -> Iterator[str]:
    """Those of the further findings that belong in a paper's main text."""
    if rivals.all and rivals.has_subject:
        yield from _stability(rivals)
        yield from _warnings(rivals.group, rivals.first.label)


def under_other_assumptions(rivals: Rivals) -> Iterator[str]:
    """What the study's variants, and the uncertainty of its inputs, would change."""
    if rivals.all and rivals.has_subject:
        yield from _variants(rivals.group, rivals.first.label)
        yield from _uncertainty(rivals.group, rivals.first.label)


def caveats(study: StudyResults, labels: Iterable[str]) -> list[str]:
    """A sentence for each caveat of those methods."""
    sharing: dict[str, list[str]] = {}
    for label in dict.fromkeys(labels):
        if caveat := study.method(label).get("caveat"):
            sharing.setdefault(caveat.rstrip("."), []).append(study.plain_name(label))
    return [f"Note on {w.listed(names)}: {caveat}." for caveat, names in sharing.items()]


def method_notes(group: Group, labels: Iterable[str]) -> list[str]:
    """What a reader must know of these methods, beside a table or figure that stands alone."""
    if not group.annotated:
        return []
    labels = list(labels)
    return [*caveats(group.study, labels), *what_held_out_means(group.study, labels)]


def what_held_out_means(study: StudyResults, labels: Iterable[str]) -> list[str]:
    """A sentence if one of those methods is fitted, since its name then says "held out"."""
    if any(study.method(label).get("fitted") for label in labels):
        return ["“Held out”: each programme is predicted with values fitted on the others."]
    return []


def unfitted(study: StudyResults) -> Iterator[str]:
    """A sentence for each method whose fit failed."""
    for label, row in {row["method"]: row for row in rows_of(study.fits)}.items():
        if math.isnan(row["rms_log_fitted"]):
            yield f"{study.plain_name(label)} could not be fitted: {row['note']}."


def without_a_band(group: Group, *, axial: bool = False) -> list[str]:
    """A sentence on the tests that are in no band, if there are others that are in one."""
    words = group.study.axial_band_words if axial else group.study.band_words
    blank = group.ok["axial_band" if axial else "band"] == ""
    if blank.all() or not blank.any():
        return []
    count = len(group.ok.loc[blank, KEY].drop_duplicates())
    tests = w.counted(count, group.study.member.word)
    left_out = f"{tests} with no value of {words.symbol}"
    return [f"The bands leave out {left_out}, but the pooled figures do not."]


def influence(group: Group) -> Iterator[str]:
    """Two sentences for each set of specimens, or programme, that decides the answer."""
    for row in _influence_rows(group):
        count, _ = _deciding(group, row)
        yield (
            f"Much depends on {_which(group, row)}. "
            f"Without {'it' if count == 1 else 'them'} {_result_without(group, row)}."
        )


def influence_in_brief(group: Group) -> list[str]:
    """One clause, on the finding that matters most: one that changes the closest method."""
    rows = sorted(_influence_rows(group), key=lambda row: row["place_of_former_closest"] == 1)
    return [f"much depends on {w.counted(*_deciding(group, row))}" for row in rows[:1]]


def _influence_rows(group: Group) -> list[Row]:
    """Where no closest method is named, there is no lead for a few tests to decide."""
    return group.rows("influence") if Rivals(group).is_named else []


def _which(group: Group, row: Row) -> str:
    """What a row of `influence` leaves out: "3 of the 20 beams (...), the only ones with ..."."""
    first, names = Rivals(group).first.row, group.study.in_words(row["names"])
    count, noun = _deciding(group, row)
    if row["left_out"] == "programme":
        all_tests = w.counted(first["n_specimens"], group.study.member.word)
        return f"one {noun}: {names}, with {row['n_specimens_left_out']} of the {all_tests}"
    which = f"{count} of the {w.counted(first['n' if noun == 'ratio' else 'n_specimens'], noun)}"
    if count <= _MOST_MARKS:
        which += f" ({names})"
    if row["variable"]:
        trait = w.from_to(row["variable"], row["x_min"], row["x_max"])
        which += f", the only {'one' if count == 1 else 'ones'} with {trait}"
    return which


def _result_without(group: Group, row: Row) -> str:
    """The method's error without those tests, and the places that change."""
    first = Rivals(group).first
    (before,) = group.rows("ranking", band=ALL, method=row["method"])
    move = f"from {w.error(before['rms_log'])} to {w.error(row['rms_log'])}"
    clauses = [f"the error of {group.method_name(row['method'])} goes {move} ({figures(row)})"]
    if row["method"] != first.label and row["place"] != before["place"]:
        clauses.append(f"it comes {'closest' if row['place'] == 1 else _place(row['place'])}")
    if row["place_of_former_closest"] > 1:
        who = "it" if row["method"] == first.label else first.name
        clauses.append(f"{who} falls to {_place(row['place_of_former_closest'])}")
        if row["place"] > 1:
            error = w.error(row["rms_log"] - row["behind"])
            clauses.append(f"{group.method_name(row['closest'])} comes closest ({error})")
    return clauses[0] if len(clauses) == 1 else f"{', '.join(clauses[:-1])}, and {clauses[-1]}"


def _place(place: float) -> str:
    return _ORDINALS[int(place) - 1] if place <= len(_ORDINALS) else f"place {place:.0f}"


def _deciding(group: Group, row: Row) -> tuple[int, str]:
    """How many of what a row of `influence` leaves out."""
    first = Rivals(group).first.row
    if row["left_out"] == "programme":
        return 1, "compilation" if row["n_compilations"] < first["n_compilations"] else "programme"
    if row["left_out"] == "ratios":
        return first["n"] - row["n"], "ratio"
    return row["n_specimens_left_out"], group.study.member.word


def left_out_of_ranking(group: Group) -> Iterator[str]:
    """The methods that the ranking lacks, and the rows that it lacks for their ratio."""
    apart = []
    for row in Rivals(group).unranked:
        own = group.pooled[row["method"], ALL]
        apart.append(
            f"{group.method_name(row['method'])} ({figures(own)} on {group.evidence(own)})"
        )
    if apart:
        yield f"Not ranked, with a positive ratio on too few tests: {some(apart, 4, 'methods')}."
    yield from not_positive(group)


def not_positive(group: Group) -> Iterator[str]:
    """A sentence on the ratios that no error can count, if there are any."""
    counts = [
        f"{row['n_not_positive']} of the {row['n_own']} of {group.method_name(row['method'])}"
        for row in group.rows("ranking", band=ALL)
        if row["n_not_positive"]
    ]
    if counts:
        yield (
            "Ratios of zero or less have no logarithm, so the ranking leaves them out, which "
            f"flatters their method: {w.listed(counts)}."
        )


def fits(group: Group) -> Iterator[str]:
    """A sentence or two for each fitted method. The error held out is the one to quote."""
    by_method: dict[str, list[Row]] = {}
    for row in rows_of(group.study.fits):
        if model_quantity(row) in ("", group.quantity):
            by_method.setdefault(row["method"], []).append(row)
    for label, rows in by_method.items():
        method, first = group.study.method(label), rows[0]
        if group.quantity not in method["quantities"]:
            continue
        name = method.get("name") or label
        if math.isnan(first["rms_log_fitted"]):
            yield f"{name} could not be fitted: {first['note']}."
            continue
        if model_quantity(first):
            yield " ".join(model_sentences(group.study, first))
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


def _variants(group: Group, label: str) -> Iterator[str]:
    for variant in group.study.facts["variants"]:
        rows = group.rows("sensitivity", variant=variant["name"], band=ALL)
        if rows := [row for row in rows if row["n_base"]]:
            name, what = variant["name"].replace("_", " "), variant["description"]
            effects = "; ".join(_effects(group, label, rows))
            yield f"In the variant “{name}” ({w.options_in_words(what)}), {effects}."


def _effects(group: Group, label: str, rows: list[Row]) -> Iterator[str]:
    """On the closest method, then on the one that moves most and the one that loses most rows."""
    most, fewest = max(rows, key=_shift), min(rows, key=_share_kept)
    own = next((row for row in rows if row["method"] == label), most)
    effects = [_move(group, own)]
    if abs(own["share_unsafe"] - own["share_unsafe_base"]) > 0:
        unsafe = round(own["share_unsafe"] * own["n"])
        effects.append(f"it is unsafe in {unsafe} of {w.counted(own['n'], 'test')}")
    closest = [row["method"] for row in rows if row["verdict"] == CLOSEST]
    ranked = [row for row in rows if not math.isnan(row["rank"])]
    where = " on the tests that remain" * any(_share_kept(row) < 1 for row in ranked)
    if own["method"] in closest and len(closest) < len(ranked):
        effects.append(f"it {'stays' if own['method'] == label else 'comes'} closest{where}")
    elif closest and own["method"] not in closest:
        effects.append(f"{group.method_name(closest[0])} comes closest{where}")
    yield w.listed(effects)
    others = [most] * (_shift(most) > _shift(own) + 0.01)
    others += [fewest] * (_share_kept(fewest) < _share_kept(own) - 0.1)
    yield from dict.fromkeys(_move(group, row) for row in others)


def _share_kept(row: Row) -> float:
    return float(row["n_paired"] / row["n_base"])


def _shift(row: Row) -> float:
    """A mean that moves because rows drop out is no effect of the variant."""
    change = row["paired_change" if _share_kept(row) < 1 else "mean_change"]
    return abs(change) if row["n_paired"] else 0.0


def _move(group: Group, row: Row) -> str:
    name = group.method_name(row["method"])
    if not row["n_paired"]:
        return f"{name} keeps none of its ratios"
    if _share_kept(row) < 1:
        change = w.change(row["paired_change"])
        moves = "does not move" if change == w.change(0) else f"moves by {change}"
        kept = f"{row['n_paired']} of its {row['n_base']} ratios"
        return f"{name} keeps {kept} (their mean {moves})"
    before, after = w.fixed(row["mean_base"]), w.fixed(row["mean"])
    move = f"stays at {after}" if before == after else f"goes from {before} to {after}"
    more = f" (on {row['n']} ratios in place of {row['n_base']})" * (row["n"] > row["n_base"])
    return f"the mean of {name} {move}{more}"


def _uncertainty(group: Group, label: str) -> Iterator[str]:
    for row in group.rows("uncertainty", method=label, band=ALL):
        if not math.isnan(row["share"]):
            share = "all" if row["share"] >= 1 else f"{w.percent(row['share'])} %"
            yield (
                f"The stated uncertainty of the inputs alone would give {group.method_name(label)} "
                f"a CoV of {w.percent(row['cov_inputs'])} %, and so explain {share} of its ratio's "
                "variance."
            )
