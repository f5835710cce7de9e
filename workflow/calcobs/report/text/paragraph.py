"""The paragraph that a paper needs: data, exclusions, materials, methods and statistics."""

from collections.abc import Iterator

from calcobs.report import wording as w
from calcobs.report.results import ALL, KEY, Group
from calcobs.report.text.answer_details import fits, left_out_of_ranking, method_notes
from calcobs.report.text.answer_rivals import Rivals, how_ranked

_MOST_PROGRAMMES = 8
_MAIN_RANGES = ("h_mm", "rho_pct", "fcm_MPa", "axial_ratio", "duration_days")


def paragraph(group: Group) -> str:
    """What was compared with what, and how. The results are left to the tables."""
    parts = _data, _sampling, _exclusions, _methods, _statistics
    return " ".join(w.tidy(sentence) for part in parts for sentence in part(group))


def _data(group: Group) -> Iterator[str]:
    member = group.study.member
    points = group.ok[["point", "programme_unknown", *KEY]].drop_duplicates("point")
    known = sorted(points.loc[~points["programme_unknown"], "programme"].unique())
    counts = {
        "n": len(points),
        "n_specimens": len(points.drop_duplicates(KEY)),
        "n_programmes": points["programme"].nunique(),
    }
    counts["n_compilations"] = counts["n_programmes"] - len(known)
    names = f" ({group.study.in_words('; '.join(known))})" * (0 < len(known) <= _MOST_PROGRAMMES)
    bars = {"steel": " with steel bars", "frp": " with FRP bars"}.get(group.bars, "")
    if group.bars == "steel" and not member.has_section:
        bars = ""  # steel is only the default, and a user's own kind may have no bars at all
    tests = w.evidence(counts, member.word)
    if not group.study.facts.get("from_a_table"):  # results from elsewhere say nothing of bars
        tests = tests.replace(" of ", f"{bars} from ", 1)
    quantity = group.record.name
    yield f"The calculated {quantity} was compared with that observed on {tests}{names}."
    ranges = [
        w.from_to(row["variable"], row["min"], row["max"])
        for row in group.rows("test_ranges")
        if row["variable"] in (*_MAIN_RANGES, group.study.band_words.column)
    ]
    if ranges:
        yield f"The tests had {w.listed(ranges)}."


def _sampling(group: Group) -> Iterator[str]:
    facts, count = group.study.facts, group.ok["point"].nunique()
    levels, points = facts["levels"], w.counted(count, "point")
    if count == len(group.ok[KEY].drop_duplicates()) and (len(levels) != 1 or not group.has_curves):
        yield f"Each {group.study.member.word} gave one value."
    elif not group.has_curves:
        yield f"They gave {points}."
    elif group.record.axis == "time":
        yield (
            "A single result was compared at its own age, and a curve after those of "
            f"{w.listed(levels)} under load that it reaches, which gave {points}."
        )
    elif facts["sampling"] == "levels" and (load_levels := group.study.member.load_levels):
        yield (
            f"The measured curves were read at the load levels {load_levels.formula} "
            f"of {w.listed(levels)}, as far as they reach, which gave {points}."
        )
    else:
        each = (
            "The highest reading of each load cycle"
            if facts["sampling"] == "cycles"
            else "Each reading"
        )
        yield f"{each} was compared at its own load, which gave {points}."


def _exclusions(group: Group) -> Iterator[str]:
    facts, rows = group.study.facts, group.rows("exclusions")
    if facts.get("filters"):
        yield f"Only tests were taken in which {'; '.join(facts['filters'])}."
    for column, noun, whose in (
        ("n_specimens", f"further {group.study.member.word}", ""),
        (
            "n_further_points",
            "further point",
            f" of the {group.study.member.plural} that were used",
        ),
    ):
        if total := sum(row[column] for row in rows):
            reasons = sorted((row for row in rows if row[column]), key=lambda row: -row[column])
            each = "; ".join(f"{w.reason_in_words(r['reason'])}: {r[column]}" for r in reasons)
            verb = "was" if total == 1 else "were"
            yield f"{w.counted(total, noun)}{whose} {verb} left out ({each})."
    if not rows and (group.ok["ratio"] > 0).all():
        yield "No test was left out."


def _methods(group: Group) -> Iterator[str]:
    names = [group.method_name(label) for label in group.methods]
    yield f"The method{'s were' if names[1:] else ' was'} {w.listed(names)}."
    outside = [
        name
        for name, label in zip(names, group.methods, strict=True)
        if group.study.method(label).get("predictions")
    ]
    if outside:
        yield f"The results of {w.listed(outside)} were calculated by another program."
    widest = group.widest(ALL)["n"]
    fewer: dict[int, list[str]] = {}
    for name, label in zip(names, group.methods, strict=True):
        if (n := group.pooled[label, ALL]["n"]) < widest:
            fewer.setdefault(n, []).append(name)
    if fewer:
        each = "; ".join(
            f"{n} for {w.listed(who)}" for n, who in sorted(fewer.items(), reverse=True)
        )
        yield f"Some gave a result at fewer points ({each})."
    if group.study.materials:
        yield group.study.materials
    if (shrinkage := group.study.facts.get("shrinkage", "off")) != "off":
        strain = "each specimen's own" if shrinkage == "column" else f"a strain of {shrinkage}"
        yield f"Restrained shrinkage before loading was taken as {strain}."
    yield from method_notes(group, group.methods)
    yield from fits(group)


def _statistics(group: Group) -> Iterator[str]:
    rivals, direction = Rivals(group), group.study.direction
    yield (
        "Agreement is given by the mean, the sample standard deviation and the coefficient of "
        f"variation (CoV) of the ratio {direction.words}, in which every point weighs the same."
    )
    if not rivals.all:
        return
    yield from how_ranked(group)
    yield from left_out_of_ranking(group)
    if not rivals.is_tested:
        yield "With too few known programmes, no interval or test was made over them."
        return
    yield (
        "Since the tests of one programme are not independent, the 95 % intervals of pooled "
        "figures come from a jackknife that leaves out one programme at a time."
    )
