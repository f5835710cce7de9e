"""What the safety table says of a method, and how far that can be trusted."""

import math

from calcobs.report import wording as w
from calcobs.report.results import ALL, Group
from calcobs.statistics.safety import options_of

THETA = "θ = observed / calculated"
_NOT_FOR_DESIGN = "These figures are no basis for design as they stand."
NO_BASIS = (
    f"{_NOT_FOR_DESIGN} The formulas for b, Vδ and the "
    "characteristic and design values follow EN 1990:2002, Annex D, as commonly quoted, and were "
    "not checked against the standard's text or a worked example; only the fractile factors were "
    "checked, against a copy of its Tables D1 and D2."
)


def safety_sentences(group: Group, label: str, role: str = "") -> list[str]:
    """A short paragraph on one method. It is empty if the quantity has no safety table.

    `role` says why this method is singled out, such as "the closest method".
    """
    rows = [row for row in group.rows("safety", method=label, band=ALL) if row["n"]]
    if not rows:
        return []
    (row,) = rows
    tests = w.counted(row["n"], "test" if row["n"] == row["n_specimens"] else "ratio")
    name = f"{group.method_name(label)}, {role}," if role else group.method_name(label)
    sentences = [f"{name} is unsafe, above the observed value, in {row['n_unsafe']} of {tests}."]
    if not math.isnan(row["theta_05"]):
        sentences.append(
            f"Its {THETA} is {w.fixed(row['theta_min'])} at the lowest, and has a 5 % fractile of "
            f"{w.fixed(row['theta_05'])}."
        )
    if not math.isnan(row["gamma_rd_low"]):
        ends = f"{w.fixed(row['gamma_rd_low'])} to {w.fixed(row['gamma_rd_high'])}"
        sentences.append(
            f"Its model factor γRd is {w.fixed(row['gamma_rd'])} (95 % interval {ends}) for "
            f"{reliability(group)}."
        )
    return sentences


def safety_cautions(group: Group) -> list[str]:
    """What must follow the sentences on the safety of one method or several."""
    return [*taken_as_a_resistance(group), _NOT_FOR_DESIGN]


def reliability(group: Group) -> str:
    """The two options that a model factor must be printed with."""
    options = options_of(group.study.facts)
    return f"αR = {options.alpha_r:g} and β = {options.beta:g}"


def taken_as_a_resistance(group: Group) -> list[str]:
    """The caution for a quantity that has a safety table only because the study asked for one."""
    quantity = group.record
    if quantity.unsafe:
        return []
    if quantity.reading:  # a deflection, a crack width or another response to a load
        return [
            f"The {quantity.name} is treated here as a resistance, though for such a response it "
            "is usually an underestimate that is unsafe."
        ]
    return [f"The {quantity.name} is taken to be a resistance."]
