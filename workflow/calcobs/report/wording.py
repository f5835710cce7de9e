"""Numbers and names as a reader sees them. The files keep the digits that are dropped here."""

import math
import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from calcobs.core import quantities
from calcobs.core.columns import column_label
from calcobs.core.paths import BUNDLED, DATA
from calcobs.core.yaml_files import read_yaml
from calcobs.members.record import plural_of

EMPTY = "–"
VARIABLES = {name: column_label(name) for name in ("rho_pct", "fcm_MPa", "h_mm")}
VARIABLES |= {"level": "load level", "axial_ratio": "N/(Ac·fcm)"}
LOADS = {name: column_label(name) for name in quantities.LOADS}

_COUNTS = dict(
    zip(
        "123456789",
        ("One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine"),
        strict=True,
    )
)

# The statuses that do not read well as they are. Any other is shown without its underscores.
_REASONS = {
    "excluded": "excluded by the dataset",
    "filtered_out": "outside the study's selection",
    "left_out_duplicate": "repeat of another test",
    "left_out_shared_curve": "one curve for a whole group",
    "left_out_shape_in_doubt": "shape of the section in doubt",
    "left_out_mortar": "mortar, not concrete",
    "left_out_doubted_by_compilers": "doubted by the database's compilers",
    "left_out_repeated_load": "not a first loading",
    "left_out_above_bar_strength": "moment above what the bars can carry",
    "left_out_machine_travel": "deflection taken from the machine's travel",
    "left_out_span_assumed": "span not known",
    "single_reading": "a single reading, not a curve",
    "has_curve": "a curve, not a single reading",
    "no_cycles": "no load cycles",
    "beyond_yield": "beyond the yield of the bars",
    "observed_not_positive": "observed value not positive",
    "ratio_undefined": "no finite ratio",
    "unsupported_loading": "loading that the methods do not model",
    "unsupported_shape": "section that the methods do not model",
    "not_steel": "bars not of steel",
    "not_frp": "bars not of FRP",
    "too_few_programmes": "too few programmes to hold one out of the fit",
}

# What each letter of a method's verification says of its formulas.
_VERIFICATION = {
    "P": "read in a paper",
    "C": "confirmed by an independent program or manual",
    "U": "partly unchecked, as commonly quoted",
    "D": "partly the interpretation of calcobs",
}


def fixed(value: float, decimals: int = 2, sign: str = "") -> str:
    if not math.isfinite(value):
        return EMPTY
    if abs(value) >= 1e6:
        return significant(value)
    rounded = round(value, decimals)
    return f"{rounded:{sign}.{decimals}f}".replace("-", "−") if rounded else f"{0:.{decimals}f}"


def change(value: float) -> str:
    return fixed(value, sign="+")


def error(value: float) -> str:
    """An rms_log, with the digits that the practical margin needs."""
    return fixed(value, 3)


def whole(value: float) -> str:
    return fixed(value, 0)


def percent(fraction: float) -> str:
    """With no sign, for a column whose header has it. A small share does not round to none."""
    is_small = 1e-9 < abs(fraction) < 0.02 and round(100 * abs(fraction), 1) not in (1, 2)
    return fixed(100 * fraction, 1 if is_small else 0)


def significant(value: float, digits: int = 3) -> str:
    if not math.isfinite(value):
        return EMPTY
    return f"{float(f'{value:.{digits}g}'):g}".replace("-", "−")


def p_value(value: float) -> str:
    return "<0.001" if value < 0.001 else fixed(value, 3 if value < 0.1 else 2)


def span(low: float, high: float) -> str:
    ends = list(dict.fromkeys([fixed(low), fixed(high)]))
    return (" to " if low < 0 else "–").join(ends)


def interval(low: str, high: str) -> str:
    """Of two ends that are already rounded."""
    return EMPTY if low == EMPTY else f"{low} to {high}"


def counted(number: float, noun: str) -> str:
    return f"{number:.0f} {noun if number == 1 else plural_of(noun)}"


def from_to(variable: str, low: float, high: float) -> str:
    """A variable's range: "h from 100 to 552 mm"."""
    name, unit = name_and_unit(variable)
    ends = significant(low), significant(high)
    values = f"of {ends[0]}" if ends[0] == ends[1] else f"from {ends[0]} to {ends[1]}"
    return f"{name} {values} {unit}".strip()


def evidence(row: Mapping[str, Any], noun: str, *, ratios: bool = False) -> str:
    """A row's counts: "10 beams of 6 programmes". A compilation is not called a programme."""
    if not row["n"]:
        return "no test"
    known = row["n_programmes"] - row["n_compilations"]
    source = counted(known, "programme")
    if row["n_compilations"]:
        source = f"{known} known and some unknown programmes" if known else "unknown programmes"
    tests = f"{counted(row['n_specimens'], noun)} of {source}"
    several = ratios and row["n"] != row["n_specimens"]
    return f"{counted(row['n'], 'ratio')} from {tests}" if several else tests


def programmes(row: Mapping[str, Any]) -> str:
    """For a table's cell. 5+ is five known programmes and a compilation."""
    known = row["n_programmes"] - row["n_compilations"]
    return (f"{known}+" if known else "unknown") if row["n_compilations"] else str(known)


@cache
def source_of(dataset: str) -> str:
    """A bundled dataset as its title begins, "Wu and Gilbert (2008)". Any other keeps its name."""
    file = BUNDLED / DATA / dataset / "dataset.yaml"
    about = read_yaml(file) if file.is_file() else None
    found = isinstance(about, dict) and re.match(r".+? \(\d{4}\)", about["title"])
    return found[0] if found else dataset


def variable_label(name: str) -> str:
    return VARIABLES.get(name) or column_label(name).replace("_", " ")


def name_and_unit(variable: str) -> tuple[str, str]:
    """The two parts of a variable's label, such as "h" and "mm". The unit may be empty."""
    label = variable_label(variable)
    parts = re.fullmatch(r"(.+) \(([^()]+)\)", label)
    return (parts[1], parts[2]) if parts else (label, "")


def reason_in_words(status: str) -> str:
    """Why a row gave no ratio."""
    if status.startswith("missing_"):
        return f"no {variable_label(status.removeprefix('missing_'))} given"
    return _REASONS.get(status) or status.removeprefix("left_out_").replace("_", " ")


def assumption_in_words(text: str) -> str:
    """An entry of the column `assumed`, such as `d2_mm (dataset)` or `fct from fcm (native)`."""
    if column := re.fullmatch(r"(\w+) \(dataset\)", text):
        return f"{variable_label(column[1])}, assumed by the dataset"
    text = text.replace(" (native)", ", by the method's own formula")
    text = text.replace(" (common)", ", by EN 1992-1-1:2004")
    return re.sub(r"\w+_\w+", lambda name: variable_label(name[0]), text)


def listed(names: Sequence[str], word: str = "and") -> str:
    if len(names) > 2 and any(", " in name for name in names):
        return f"{'; '.join(names[:-1])}; {word} {names[-1]}"
    return f" {word} ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def tidy(sentence: str) -> str:
    """With a small count at its start as a word, and one full stop after "et al."."""
    sentence = re.sub(r"(?<=\w)\.\.(?= |$)", ".", sentence)
    count, _, rest = sentence.partition(" ")
    is_count = count in _COUNTS and rest.startswith(("other ", "further "))
    return f"{_COUNTS[count]} {rest}" if is_count else sentence


def options_in_words(text: str, unless_in: str = "") -> str:
    """`second_order=True;strength_factor=0.85` as "with second order, strength factor 0.85".

    An option is left out if the method's name `unless_in` shows it already.
    """
    each = re.split(r";(?=\w+=)", text)
    text = ", ".join(one for one in each if one.replace("=", " = ") not in unless_in)
    for value, words in ("True", r"with \1"), ("False", r"without \1"):
        text = re.sub(rf"(\w+)={value}\b", words, text)
    return text.replace("=", " ").replace("_", " ")


def option_name(name: str) -> str:
    return name.replace("_", " ")


def verification_in_words(letters: Sequence[str]) -> str:
    text = "; ".join(_VERIFICATION[letter] for letter in letters)
    return text if letters[1:] else text.removeprefix("partly ")


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def group_name(group: str) -> str:
    """A group that is a band of numbers, `20.0-40.0`, as "20–40". Kinds of FRP get capitals."""
    if band := re.fullmatch(r"([<>]=?)?(-?\d+\.\d+)(?:-(-?\d+\.\d+))?", group):
        sign, ends = band[1], [f"{float(end):.12g}" for end in band.group(2, 3) if end]
        between = " to " if ends[0].startswith("-") else "–"
        return f"{sign.replace('>=', '≥')} {ends[0]}" if sign else between.join(ends)
    return group.upper() if re.fullmatch("[abcg]?frp", group) else group
