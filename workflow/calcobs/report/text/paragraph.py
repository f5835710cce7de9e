"""What a paper says of its tests, methods and statistics. Each function yields whole sentences."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise

from calcobs.core.paths import BUNDLED
from calcobs.core.units import split_unit
from calcobs.core.version import __version__
from calcobs.core.yaml_files import read_yaml
from calcobs.report import wording as w
from calcobs.report.featured import is_users_own
from calcobs.report.results import ALL, KEY, Group, StudyResults
from calcobs.report.text.answer_details import caveats, left_out_of_ranking
from calcobs.report.text.answer_rivals import Rivals, how_ranked
from calcobs.report.text.citations import cite_method
from calcobs.studies.config import FILE

_MOST_PROGRAMMES = 8
_MOST_VARIABLES = 5
_DEPTHS = ("h_mm", "d_mm")
# The text defines each symbol where it first gives its range, in whichever unit.
_MEANINGS = {
    "h": "a depth",
    "d": "an effective depth",
    "rho_pct": "a reinforcement ratio",
    "fcm": "a concrete strength",
    "axial_ratio": "an axial load ratio",
    "duration_days": "a load",
    "a_over_d": "a shear span ratio",
}
_MAIN_VARIABLES = ("rho_pct", "fcm_MPa", "axial_ratio", "duration_days")


def what_was_compared(group: Group) -> list[str]:
    """A paragraph each on the tests, the methods and the statistics, for the page."""
    study = group.study
    names = [group.method_name(label) for label in group.methods]
    tests = [
        *tests_used(group),
        *sampling(group),
        *selection(study),
        *exclusions(group),
        *study.facts.get("notes", ()),
    ]
    methods = [
        f"The {'methods were' if names[1:] else 'method was'} {w.listed(names)}.",
        *_on_fewer_points(group),
        *assumptions(study, group.methods),
        *caveats(study, group.methods),
    ]
    judging = [*statistics(group), *left_out_of_ranking(group)]
    return [" ".join(map(w.tidy, sentences)) for sentences in (tests, methods, judging)]


def tests_used(group: Group, *alike: Group, names: bool = True) -> Iterator[str]:
    """How many tests there were, and their ranges. `names` names the programmes, if few.

    The groups that are `alike` have other quantities of the same tests, and share the sentences.
    """
    member = group.study.member
    points = group.ok[["point", "programme_unknown", *KEY]].drop_duplicates("point")
    known = sorted(points.loc[~points["programme_unknown"], "programme"].unique())
    counts = {
        "n": len(points),
        "n_specimens": len(points.drop_duplicates(KEY)),
        "n_programmes": points["programme"].nunique(),
    }
    counts["n_compilations"] = counts["n_programmes"] - len(known)
    bars = {"steel": " with steel bars", "frp": " with FRP bars"}.get(group.bars, "")
    if group.bars == "steel" and not member.has_section:
        bars = ""  # steel is only the default, and a user's own kind may have no bars at all
    tests = w.evidence(counts, member.word)
    if not group.study.facts.get("from_a_table"):  # results from elsewhere say nothing of bars
        tests = tests.replace(" of ", f"{bars} from ", 1)
    if names and 0 < len(known) <= _MOST_PROGRAMMES:
        tests += f" ({group.study.in_words('; '.join(known))})"
    if counts["n"] > counts["n_specimens"]:
        tests += f", at {counts['n']} points in all"
    quantities = w.listed([each.record.name for each in (group, *alike)])
    compared = "were compared with those" if alike else "was compared with that"
    yield f"The calculated {quantities} {compared} observed on {tests}."
    yield from _ranges(group, counts["n_specimens"])
    yield from _doubtful_tests(group)


def main_variables(group: Group) -> list[str]:
    """The few columns that best describe the tests. Each is known for at least half of them."""
    total = len(group.ok[KEY].drop_duplicates())
    known = {row["variable"]: row["n_specimens"] for row in group.rows("test_ranges")}
    depth = max(_DEPTHS, key=lambda name: known.get(name, 0))
    names = [depth, *_MAIN_VARIABLES, group.study.band_words.column]
    if not group.over_time:  # whose trend columns are many, and not the study's choice
        names += group.study.facts.get("trend_columns", ())
    if not group.study.member.has_section:
        names += [name for name in known if name != "x_obs"]
    return [name for name in dict.fromkeys(names) if 2 * known.get(name, 0) >= total][
        :_MOST_VARIABLES
    ]


def _ranges(group: Group, total: int) -> Iterator[str]:
    rows = {row["variable"]: row for row in group.rows("test_ranges")}
    ranges = []
    for name in main_variables(group):
        text, count = (
            w.from_to(name, rows[name]["min"], rows[name]["max"]),
            rows[name]["n_specimens"],
        )
        text = f"{_MEANINGS.get(split_unit(name)[0], '')} {text}".lstrip()
        ranges.append(text if count == total else f"{text} (known for {count} of them)")
    if ranges:
        yield f"{'They' if total > 1 else 'It'} had {w.listed(ranges)}."


@cache
def _usually_left_out() -> dict[str, list[str]]:
    """The tags that the shipped config.yaml leaves out, each with its quantities."""
    config = read_yaml(BUNDLED / FILE)
    rule = config["leave_out"] if isinstance(config, dict) else {}
    return {tag: names if isinstance(names, list) else [names] for tag, names in rule.items()}


def _doubtful_tests(group: Group) -> Iterator[str]:
    """A config with no `leave_out` takes in tests that their datasets mark as unfit."""
    if "tags" not in group.ok:
        return
    tagged = group.ok[[*KEY, "tags"]].drop_duplicates(KEY)["tags"].astype(str)
    counts = tagged.str.findall(r"\w+").explode().value_counts()
    each = [
        f"{w.reason_in_words(f'left_out_{tag}')}: {counts[tag]}"
        for tag, quantities in _usually_left_out().items()
        if tag in counts and {"all", group.quantity} & set(quantities)
    ]
    if each:
        yield (
            f"The study keeps {group.study.member.plural} that their datasets mark, and that "
            f"calcobs usually leaves out ({'; '.join(each)})."
        )


def selection(study: StudyResults) -> Iterator[str]:
    """The study's filters. That of steel or FRP bars is said with the tests."""
    said = ("reinforcement is steel", "reinforcement is not steel")
    filters = [text for text in study.facts.get("filters", ()) if text not in said]
    if filters:
        conditions = [filter_in_words(study, text) for text in filters]
        yield f"The study takes only tests in which {w.listed(conditions)}."


def filter_in_words(study: StudyResults, text: str) -> str:
    """A filter of study.json, such as `a_over_d is at least 2.4`, without its ids."""
    column, _, rule = text.partition(" ")
    label = w.variable_label(column)
    if column.startswith("has_") and rule in ("is True", "is False"):
        return f"there are {label}" if rule == "is True" else f"there are no {label}"
    if column == "dataset":
        label = "the dataset"
        rule = re.sub(
            r"\b(?!(?:is|not|or|and)\b)[\w-]+", lambda it: f"“{study.dataset_name(it[0])}”", rule
        )
    return f"{label} {rule.replace('_', ' ')}"


def sampling(group: Group) -> Iterator[str]:
    """Where along its curve a specimen was compared, unless each gave a single value."""
    facts, word = group.study.facts, group.study.member.word
    is_single, levels = not group.has_several_points, facts["levels"]
    if group.over_time and is_single:
        yield f"Each {word} was compared once, at its own duration of loading."
    elif not group.has_curves or (is_single and len(levels) != 1):
        return
    elif group.over_time:
        yield (
            "A single result was compared at its own age, and a curve after those of "
            f"{w.listed(levels)} under load that it reaches."
        )
    elif facts["sampling"] == "levels" and (load_levels := group.study.member.load_levels):
        yield (
            f"The measured curves were read at the load levels {load_levels.formula} "
            f"of {_levels_in_words(levels, word)}, as far as they reach. Level 0 is cracking, and "
            "level 1 a reference capacity."
        )
    elif facts["sampling"] == "cycles":
        yield "The highest reading of each load cycle was compared at its own load."
    else:
        yield "Each reading was compared at its own load."


def _levels_in_words(levels: Sequence[str], word: str) -> str:
    numbers = [level for level in levels if re.fullmatch(r"[\d.]+", level)]
    words = w.listed(numbers)
    steps = {round(float(b) - float(a), 9) for a, b in pairwise(numbers)}
    if len(numbers) > 4 and len(steps) == 1:
        words = f"{numbers[0]} to {numbers[-1]} in steps of {steps.pop():g}"
    return words if len(numbers) == len(levels) else f"{words}, and at the {word}'s service load"


def exclusions(group: Group) -> Iterator[str]:
    member, rows = group.study.member, group.rows("exclusions")

    def reasons(column: str) -> str:
        own = sorted((row for row in rows if row[column]), key=lambda row: -row[column])
        if len(own) == 1:
            return w.reason_in_words(own[0]["reason"])
        return "; ".join(f"{w.reason_in_words(row['reason'])}: {row[column]}" for row in own)

    if count := sum(row["n_specimens"] for row in rows):
        tests = w.counted(count, f"further {member.word}")
        if count > 9:  # a sentence does not begin with digits
            tests = f"Another {w.counted(count, member.word)}"
        yield f"{tests} {'was' if count == 1 else 'were'} left out ({reasons('n_specimens')})."
    if count := sum(row["n_further_points"] for row in rows):
        points, verb = w.counted(count, "further point"), "was" if count == 1 else "were"
        yield (
            f"On the {member.plural} that were used, {points} {verb} left out "
            f"({reasons('n_further_points')})."
        )
    if not rows and not group.has_few_tests and (group.ok["ratio"] > 0).all():
        widest = group.ok["point"].nunique()
        if all(group.pooled[label, ALL]["n"] == widest for label in group.methods):
            yield "No test was left out."
        else:
            yield "Every test was used, but not every method has a ratio on each."


def featured_methods(study: StudyResults, where_others_are: str) -> Iterator[str]:
    """The methods of the main text with their sources, and why they are those."""
    labels, total = study.featured, len(study.methods_used)
    names = w.listed([f"{study.plain_name(x)} {cite_method(study, x)}".strip() for x in labels])
    if len(labels) == total:
        yield f"The {'methods were' if total > 1 else 'method was'} {names}."
        return
    if set(labels) <= set(study.facts.get("featured", ())):
        which = ""
    elif any(is_users_own(study.method(label)) for label in labels):
        which = " the study's own and those that rank highest:"
    else:
        which = f" the {len(labels)} that rank highest:"
    yield f"Of the {total} methods that were compared, this text shows{which} {names}."
    yield where_others_are


def closest_but_not_featured(study: StudyResults) -> Iterator[str]:
    """The verdict names the closest method, so its source is cited even if it is not featured."""
    closest = [rivals.first.label for rivals in map(Rivals, study.groups) if rivals.is_named]
    names = [
        f"{study.plain_name(label)} {cite_method(study, label)}".strip()
        for label in dict.fromkeys(closest)
        if label not in study.featured
    ]
    if names:
        yield f"The text also names {w.listed(names)}, which came closest."


def other_names(study: StudyResults) -> Iterator[str]:
    """A featured method may have another name for other bars than those that it was written for."""
    for group in study.groups:
        for label in group.featured.methods:
            if (name := group.method_name(label)) != study.method_name(label):
                yield f"For the {group.name}, {study.plain_name(label)} stands as “{name}”."


def _on_fewer_points(group: Group) -> Iterator[str]:
    widest = group.widest(ALL)["n"]
    fewer: dict[int, list[str]] = {}
    for label in group.methods:
        if (n := group.pooled[label, ALL]["n"]) < widest:
            fewer.setdefault(n, []).append(group.method_name(label))
    if fewer:
        each = (f"{n} for {w.listed(who)}" for n, who in sorted(fewer.items(), reverse=True))
        yield f"Some gave a result at fewer points ({'; '.join(each)})."


def assumptions(study: StudyResults, labels: Sequence[str]) -> Iterator[str]:
    """The options of those methods, and the study's materials."""
    yield from options(study, labels)
    if words := study.facts.get("materials"):
        yield f"The materials were taken {words}."


def options(study: StudyResults, labels: Sequence[str]) -> Iterator[str]:
    """The options that the study gave to those methods, unless their names show them."""
    sharing: dict[str, list[str]] = {}
    for label in labels:
        name, given = study.plain_name(label), study.method(label).get("options", "")
        if words := w.options_in_words(given, unless_in=name):
            sharing.setdefault(words, []).append(name)
    for words, names in sharing.items():
        yield f"The options of {w.listed(names)} were: {words}."


def unchecked(study: StudyResults) -> Iterator[str]:
    """Which of the featured methods rest on formulas that nobody could check."""
    labels = [label for label in study.featured if "U" in study.method(label).get("letters", ())]
    if labels:
        whose = w.listed([study.plain_name(label) for label in labels])
        if len(labels) == len(study.featured) > 1:
            whose = "each of these methods"
        yield (
            f"Some formulas of {whose} are as commonly quoted, and were not checked against their "
            "source."
        )


def version(study: StudyResults) -> str:
    is_of_a_table = study.facts.get("from_a_table")
    what = "statistics were computed" if is_of_a_table else "comparison was made"
    return f"The {what} with calcobs {__version__}."


def statistics(group: Group) -> Iterator[str]:
    rivals, direction = Rivals(group), group.study.direction
    has_several = group.widest(ALL)["n"] > group.widest(ALL)["n_specimens"]
    weights = ", in which every point weighs the same" if has_several else ""
    yield (
        "Agreement is given by the mean, the sample standard deviation (sd) and the coefficient of "
        f"variation (CoV) of the ratio {direction.words}{weights}."
    )
    if rivals.all and rivals.is_tested:
        yield (
            "Since the tests of one programme are not independent, the 95 % intervals come from a "
            "jackknife that leaves out one programme at a time."
        )
    if rivals.all:
        yield from how_ranked(group)
