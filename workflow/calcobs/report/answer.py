"""What a study shows, in words. Every figure and verdict in them comes from its statistics."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from calcobs.core.quantities import quantity_of
from calcobs.report.results import ALL, Group, Row, StudyResults
from calcobs.report.table import Cell, Table, link
from calcobs.report.wording import EMPTY, VARIABLES, band_name, counted, fixed, listed, percent
from calcobs.statistics.conventions import MIN_PROGRAMMES


class Answer(NamedTuple):
    verdict: str
    certainty: str
    by_band: list[tuple[str, str]]
    further: list[str]


def answer(group: Group) -> Answer:
    by_band = [(band_name(band), _band(group, band)) for band in group.bands]
    ranked = _ranked(group, ALL)
    if not ranked:
        return Answer("No method has a positive ratio, so none can be ranked.", "", by_band, [])
    method = ranked[0]["method"]
    further = [
        *_cautions(group, ranked),
        *_safety(group, method),
        *_trends(group, method),
        *_sensitivity(group),
        *_uncertainty(group, method),
    ]
    return Answer(_verdict(group, ranked), " ".join(_certainty(group, ranked)), by_band, further)


def short_answer(group: Group, band: str = ALL) -> str:
    if not (ranked := _ranked(group, band)):
        return "no method can be ranked"
    best = ranked[0]
    return f"{best['method']} ({_figures(best)}) on {group.evidence(best)}; {_how_sure(ranked)}"


def answers_table(studies: list[StudyResults]) -> Table:
    rows: list[list[Cell]] = []
    for study in studies:
        for group in study.groups:
            name = link(group.label, "study", study.name)
            if not (ranked := _ranked(group, ALL)):
                rows.append([name, *[EMPTY] * 5, "no positive ratio"])
                continue
            best = ranked[0]
            method = link(best["method"], "method", study.name, best["method"])
            figures = [fixed(best["mean"]), percent(best["cov"])]
            counts = [str(best["n_specimens"]), str(best["n_programmes"])]
            rows.append([name, method, *figures, *counts, _how_sure(ranked)])
    header = ["study", "closest method", "mean", "CoV %", "tests", "programmes", "how sure"]
    return Table("", header, rows)


def why_no_data(study: StudyResults) -> str:
    """For a study with no ratio: it has no tests, or it has and left them all out."""
    statuses = study.tables["statuses"].groupby("status")["n"].sum().sort_values(ascending=False)
    statuses = statuses.drop("filtered_out", errors="ignore")
    if statuses.empty:
        return "No data in this run."
    reasons = [f"{status} ({counted(n, 'row')})" for status, n in statuses.items()]
    return f"No usable data in this run: every row is left out, as {listed(reasons)}."


def quantities_without_data(study: StudyResults) -> str:
    found = {group.quantity for group in study.groups}
    absent = [quantity_of(name).name for name in study.facts["quantities"] if name not in found]
    return f"This run has no usable measurement of {listed(absent, 'or')}." if absent else ""


def _ranked(group: Group, band: str) -> list[Row]:
    return [row for row in group.rows("ranking", band=band) if row["standing"] != "not ranked"]


def _standing(ranked: list[Row], standing: str) -> list[str]:
    return [row["method"] for row in ranked if row["standing"] == standing]


def _some(names: list[str], most: int = 4, many: str = "other methods") -> str:
    """By name while they are few."""
    return listed(names) if len(names) <= most else f"{len(names)} {many}"


def _first(ranked: list[Row]) -> str:
    first, *twins = _standing(ranked, "best")
    return f"{first} (identical here to {_some(twins)})" if twins else first


def _figures(row: Row) -> str:
    if row["n"] == 1:
        return f"ratio {fixed(row['mean'])}"
    cov = "" if math.isnan(row["cov"]) else f", CoV {percent(row['cov'])} %"
    return f"mean {fixed(row['mean'])}{cov}"


def _interval(row: Row) -> str:
    ends = f"{fixed(row['ci_low'])} to {fixed(row['ci_high'])}"
    return "" if math.isnan(row["ci_low"]) else f" (95 % interval {ends})"


def _verdict(group: Group, ranked: list[Row]) -> str:
    best = ranked[0]
    own = group.pooled[best["method"], ALL]
    gives = f"{fixed(best['mean'])} times the observed {quantity_of(group.quantity).name}"
    if best["n"] > 1:
        gives = "on average " + gives
    # The summary's interval is of the method's own rows, which may be more than the common ones.
    if own["n"] == best["n"]:
        gives += _interval(own)
    if not math.isnan(best["cov"]):
        gives += f", with a CoV of {percent(best['cov'])} %"
    if all(row["standing"] == "best" for row in ranked):
        return f"{_first(ranked)} gives {gives}."
    if _standing(ranked, "tied"):
        return f"No method is clearly best. {_first(ranked)} comes closest: it gives {gives}."
    if _standing(ranked, "untested"):
        return f"On thin evidence, {_first(ranked)} comes closest: it gives {gives}."
    return f"{_first(ranked)} does best: it gives {gives}."


def _certainty(group: Group, ranked: list[Row]) -> Iterator[str]:
    best, tied, worse = ranked[0], _standing(ranked, "tied"), _standing(ranked, "worse")
    common = best["n"] < group.widest(ALL)["n"]
    shared = ", which all the ranked methods could calculate" if common else ""
    yield f"That rests on {group.evidence(best, ratios=True)}{shared}."
    if (own := group.pooled[best["method"], ALL])["n"] > best["n"]:
        yield f"On all its own {own['n']} rows, its mean is {fixed(own['mean'])}{_interval(own)}."
    if best["n_programmes"] < MIN_PROGRAMMES:
        yield (
            f"With fewer than {MIN_PROGRAMMES} programmes nothing can be tested, "
            "and another laboratory's results may tell otherwise."
        )
    if best["n"] > best["n_specimens"] == 1:
        yield "The CoV is only the variation along one curve."
    if tied:
        yield f"It is tied with {_some(tied)}."
    if worse:
        # The method that beats one need not be the closest: a steadier rival may do it.
        rows = [row for row in ranked if row["standing"] == "worse"]
        by_best = all(best["method"] in row["beaten_by"].split("; ") for row in rows)
        than = "" if by_best else f" than some rival, not always {best['method']}"
        yield f"At the 5 % level, {_some(worse)} {'does' if len(worse) == 1 else 'do'} worse{than}."


def _cautions(group: Group, ranked: list[Row]) -> Iterator[str]:
    best = ranked[0]
    if ranked[-1]["standing"] != "best" and not math.isnan(best["share_first"]):
        total = best["n_programmes"]
        times = round(best["share_first"] * total)
        often = "all" if times == total else f"{times} of the"
        yield f"{best['method']} is first in {often} {total} rankings that leave one programme out."
    in_ranking = {row["method"] for row in ranked}
    if apart := [method for method in group.methods if method not in in_ranking]:
        yield f"Too few of these rows have a result from {_some(apart)} for a place in the ranking."
    yield from _warnings(group, best["method"])


def _warnings(group: Group, method: str) -> Iterator[str]:
    rows = group.ok[group.ok["method"] == method]
    warned = rows["warning"] != ""
    if warned.any():
        commonest = rows.loc[warned, "warning"].str.split("; ").explode().mode().iloc[0]
        mean = fixed(rows.loc[~warned, "ratio"].mean())
        others = "" if warned.all() else f" Its mean on the other rows is {mean}."
        yield (
            f"{method} warns on {warned.sum()} of its {counted(len(rows), 'row')}, which count all "
            f"the same; most often: “{commonest}”.{others}"
        )


def _band(group: Group, band: str) -> str:
    if _ranked(group, band):
        return f"closest is {short_answer(group, band)}."
    return "no positive ratio to rank." if group.widest(band)["n"] else "no test."


def _how_sure(ranked: list[Row]) -> str:
    twins, tied = _standing(ranked, "best")[1:], _standing(ranked, "tied")
    rivals = [row for row in ranked if row["standing"] != "best"]
    parts = [f"identical to {_some(twins, 1, 'others')}"] if twins else []
    if ranked[0]["n_programmes"] < MIN_PROGRAMMES:
        parts.append("too few programmes to test")
    elif tied:
        parts.append(f"tied with {_some(tied, 1, 'others')}")
    elif rivals and rivals[0]["standing"] == "worse":
        # A difference can be sure and still be small, so the next one's figures stand beside it.
        parts.append(f"measurably ahead of {rivals[0]['method']} ({_figures(rivals[0])})")
    return "; ".join(parts) or ("untested" if rivals else "no other is ranked")


def _safety(group: Group, method: str) -> Iterator[str]:
    for row in group.rows("safety", method=method, band=ALL):
        yield (
            f"{method} is unsafe, above the observed value, in {row['n_unsafe']} of "
            f"{counted(row['n'], 'test')}."
        )


def _trends(group: Group, method: str) -> Iterator[str]:
    trends = [
        f"{row['verdict']} with {VARIABLES[row['variable']]}"
        for row in group.rows("trends", method=method)
        if row["verdict"] in ("rises", "falls")
    ]
    if trends:
        yield f"The ratio of {method} {listed(trends)}."


def _sensitivity(group: Group) -> Iterator[str]:
    for variant in group.study.facts["variants"]:
        rows = group.rows("sensitivity", variant=variant["name"], band=ALL)
        moved = [row for row in rows if not math.isnan(row["mean_change"])]
        if not moved:
            continue
        most = max(moved, key=lambda row: abs(row["mean_change"]))
        effect = "no method's mean moves by 0.01"
        if abs(most["mean_change"]) >= 0.01:
            means = f"from {fixed(most['mean_base'])} to {fixed(most['mean'])}"
            effect = f"the mean of {most['method']} moves most, {means}"
        first = [row for row in rows if row["rank"] == 1]
        if first and len(first) < len(group.methods):
            stays = [row for row in first if row["rank_base"] == 1]
            effect += f"; {(stays or first)[0]['method']} {'stays' if stays else 'comes'} first"
        yield f"Under the variant {variant['name']} ({variant['description']}), {effect}."


def _uncertainty(group: Group, method: str) -> Iterator[str]:
    for row in group.rows("uncertainty", method=method, band=ALL):
        if not math.isnan(row["share"]):
            share = "all" if row["share"] >= 1 else f"{percent(row['share'])} %"
            yield (
                f"The stated uncertainty of the inputs alone would give {method} a CoV of "
                f"{percent(row['cov_inputs'])} %, and so explain {share} of its ratio's variance."
            )
