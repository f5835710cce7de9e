"""Values of one row that do not agree with each other."""

from collections.abc import Callable
from functools import partial

import numpy as np

from calcobs.core.arrays import Floats, Mask
from calcobs.core.columns import Span
from calcobs.datasets.audit.audited import Audited, Rows
from calcobs.datasets.audit.hints import rivals_of
from calcobs.datasets.audit.kind_audits import audits_by_kind
from calcobs.mechanics import materials
from calcobs.members.section import ALL_BARS_OVER_GROSS_AREA
from calcobs.methods import written_bars
from calcobs.methods.cases import Cases
from calcobs.methods.derived import area_of_bars
from calcobs.methods.input_rules import RULES

# Between a stated figure and the one that follows from the others; nominal bar areas differ so.
TOLERANCE = 0.05
# A cover may have been given to the stirrups, and these are seldom thicker, in mm.
STIRRUP = 16


def check_consistency(subject: Rows) -> None:
    for audits, rows in audits_by_kind(subject):
        audits.check_proportions(subject, rows)
    _check_amount_of_bars(subject)
    _check_materials(subject)
    for check, names in _REDUNDANT:
        if any(map(subject.has, names)):
            check(subject)
    for audits, rows in audits_by_kind(subject):
        audits.check_agreement(subject, rows)


def check_proportion(
    subject: Rows,
    column: str,
    name: str,
    usual: Span,
    values: Callable[[], Floats],
    rows: Mask | bool = True,
) -> None:
    """Warn at `column` of those `rows` in which the proportion called `name` is not `usual`."""
    if column in subject.table:
        found = values()
        outside = (found < usual[0]) | (found > usual[1])
        if (faulty := subject.sound & rows & outside & (subject.column(column) > 0)).any():
            _report_proportion(subject, column, name, found, usual, faulty)


def _check_amount_of_bars(subject: Rows) -> None:
    c, given = subject.c, subject.column

    def ratio() -> Floats:
        # The exact ratio costs more, and differs little for a rectangle with a usual amount.
        rough = 100 * c.get("As") / (given("b_mm") * given("h_mm"))
        return rough if ((rough > 0.1) & (rough < 5)).all() else 100 * c.get_ratio()

    name = "the reinforcement ratio in %"
    check_proportion(subject, "As_mm2", name, (0.03, 12), ratio, subject.has_section)
    # Where the ratio makes the bars, a fraction of up to 0.08 must not pass for a percentage.
    without_area = subject.has_section & np.isnan(given("As_mm2"))
    for source in "rho_pct", "rho_gross_pct":
        check_proportion(subject, source, name, (0.08, 12), ratio, without_area)


def _check_materials(subject: Rows) -> None:
    c, given, check = subject.c, subject.column, partial(check_proportion, subject)
    check("fu_MPa", "fu/fy", (1, 2.5), lambda: given("fu_MPa") / given("fy_MPa"))
    # Concrete in kgf/cm² may pass for a very strong one in MPa, but not beside its bars.
    check("fcm_MPa", "fcm/fy", (0, 0.47), lambda: given("fcm_MPa") / given("fy_MPa"))
    check("fcube_MPa", "fcube/fy", (0, 0.47), lambda: given("fcube_MPa") / given("fy_MPa"))
    check("fcube_MPa", "fcube/fcm", (0.9, 1.6), lambda: given("fcube_MPa") / given("fcm_MPa"))
    check("fct_MPa", "fct/fcm", (0.025, 0.25), lambda: given("fct_MPa") / c.get("fcm"))
    name = "Ec over that of EN 1992-1-1"
    check("Ec_MPa", name, (0.4, 1.6), lambda: given("Ec_MPa") / materials.modulus(c.get("fcm")))


def _report_proportion(
    subject: Rows, column: str, name: str, values: Floats, usual: Span, faulty: Mask
) -> None:
    low, high = usual

    def cause(i: int) -> str:
        rivals = rivals_of(column, subject.unit_of(column, i))
        # Either term of a proportion may be at fault, but a stated ratio has only one.
        bits = int(rivals.fitting(values[i], low, high)) * column.endswith("_pct")
        hint = rivals.hint(bits, subject.column(column)[i], sure=False)
        hint = hint or "; check the values that it is made of, and their units"
        return f"{name} is {values[i]:.3g} (usual: {low:g} to {high:g}){hint}"

    subject.flag_rows(faulty, column, f"{name} is outside the usual {low:g} to {high:g}", cause)
    subject.sound &= ~faulty


def _check_ratio(subject: Rows) -> None:
    c = subject.c
    As, web, gross = c.get("As"), c.get("b") * c.get("d"), c.get_gross_area()
    on_web = subject.kinds.where(lambda member: member.ratio_counts_tension_bars)
    ratio = np.where(subject.has_section, 100 * c.get_ratio(), np.nan)
    others = {
        "a fraction, not a percentage": ratio / 100,
        "multiplied by 100 twice": ratio * 100,
        "As/(b·d), which is rho_pct of a beam": 100 * As / web,
        "As/(b·h), which is rho_gross_pct": 100 * As / (c.get("b") * c.get("h")),
        "taken on the flange": 100 * As / (c.get("bf") * c.get("d")),
        "that of all the bars": 100 * c.get_bar_area() / web,
    }

    def check(column: str, found: Floats, rule_on_web: str) -> None:
        stated = subject.column(column)
        # A ratio printed as 0.3 stands for anything from 0.25 to 0.35.
        rounding = np.where(np.isclose(stated, stated.round(1)), 0.05, 0.005)
        faulty = subject.sound & (np.abs(found - stated) > np.maximum(TOLERANCE * found, rounding))

        def cause(i: int) -> str:
            rule = rule_on_web if on_web[i] else ALL_BARS_OVER_GROSS_AREA.words
            fits = [name for name, other in others.items() if abs(other[i] / stated[i] - 1) < 0.015]
            hint = f"; the stated ratio seems to be {fits[0]}" if fits else ""
            return f"states {stated[i]:.3g} %, but {rule} is {found[i]:.3g} %{hint}"

        subject.flag_rows(faulty, column, "is not the ratio of the bars, which are used", cause)

    check("rho_pct", ratio, "As/(b·d)")
    check("rho_gross_pct", np.where(on_web, 100 * As / gross, ratio), "As over the gross area")
    check("rho2_pct", np.where(on_web, 100 * c.As2 / web, np.nan), "As2/(b·d)")


def _check_area(subject: Rows, column: str, of_bars: Floats, bars: Callable[[int], str]) -> None:
    area = subject.column(column)
    if (faulty := subject.sound & (np.abs(area / of_bars - 1) > 2 * TOLERANCE)).any():
        subject.flag_rows(
            faulty & ~subject.tagged("mixed_bars"),
            column,
            "is used, and is not the area of the bars that the row lists",
            lambda i: f"is {area[i]:g} mm², but {bars(i)} have {of_bars[i]:.0f}",
        )


def _check_counted_bars(subject: Rows) -> None:
    count, bar = subject.column("n_bars"), subject.column("bar_mm")
    of_bars = area_of_bars(count, bar)
    _check_area(subject, "As_mm2", of_bars, lambda i: f"{count[i]:g} bars of {bar[i]:g} mm")


def _check_written_bars(subject: Rows) -> None:
    for symbol, source in ("As", "bars"), ("As2", "bars2"):
        if source in subject.table:
            cells = subject.table[source]
            alone = Cases({source: cells}, subject.size)
            of_bars = RULES[symbol](alone, np.ones(subject.size, bool))
            of_bars = np.where(of_bars > 0, of_bars, np.nan)
            _check_area(subject, f"{symbol}_mm2", of_bars, cells.__getitem__)


def _check_written_material(subject: Rows) -> None:
    for rows, column, cause in written_bars.contradictions(subject.c):
        _flag_alike(subject, rows, column, cause)


def _flag_alike(subject: Rows, rows: Mask, column: str, cause: str) -> None:
    """For a finding whose words are the same in every row."""
    subject.flag_rows(rows, column, cause, lambda _: cause)


def _check_depth(subject: Rows) -> None:
    """The outer bars lie where the cover puts them. A beam may have further bars above them."""
    c, d, h = subject.c, subject.column("d_mm"), subject.column("h_mm")
    by_cover = h - c.get("cover") - c.get("bar", 0.0) / 2
    slack = np.maximum(STIRRUP + np.isnan(c.get("bar")) * STIRRUP, 0.03 * h)
    too_deep = d > by_cover + np.maximum(5, 0.02 * h)
    if not (faulty := subject.sound & (too_deep | (d < by_cover - slack))).any():
        return
    two_faces = subject.kinds.where(lambda member: member.bars_at == "two_faces")
    tension_face = subject.kinds.where(lambda member: member.bars_at == "tension_face")
    faulty &= two_faces | (tension_face & (too_deep | (d < by_cover - 0.2 * h)))
    circle = c.get("shape") == "circle"

    def cause(i: int) -> str:
        ring = "; of a circle it is the depth of the farthest bar, not 0.8 D" * int(circle[i])
        return (
            f"is {d[i]:g} mm, but the cover puts the bars at {by_cover[i]:.4g}{ring}; "
            f"to take it from the cover, {_how_to_drop_depth(subject, i)}"
        )

    brief = "is used, and contradicts the cover; leave it blank to take it from the cover"
    subject.flag_rows(faulty, "d_mm", brief, cause)


def _how_to_drop_depth(subject: Rows, position: int) -> str:
    if not isinstance(subject, Audited):
        return "leave d_mm blank"
    origin = subject.dataset.origins[subject.file_of(position)]
    return f"blank the cell, or for all rows {origin.how_to_ignore('d_mm')}"


def _check_ring(subject: Rows) -> None:
    """Databases give a circle's d as 0.8 D, as the codes do for shear."""
    d, h = subject.column("d_mm"), subject.column("h_mm")
    if (faulty := subject.sound & (np.abs(d / h - 0.8) < 0.002) & (h >= 300)).any():
        faulty &= subject.has_section
        faulty &= (subject.table["shape"] == "circle") & np.isnan(subject.c.get("cover"))
        text = "is 0.8 D, but must be the depth of the ring's farthest bar; or give cover_mm for it"
        subject.flag_rows(faulty, "d_mm", text, lambda _: text)


def _check_cover(subject: Rows) -> None:
    c, cover = subject.c, subject.column("cover_mm")
    summed = c.get_numbers("stirrup_cover") + c.get_numbers("stirrup")
    subject.flag_rows(
        subject.sound & (np.abs(cover - summed) > 2),
        "cover_mm",
        "is used, and is not stirrup_cover_mm + stirrup_mm",
        lambda i: f"is {cover[i]:g} mm, but the stirrups and their cover make {summed[i]:g}",
    )


def _check_cracking(subject: Rows) -> None:
    cracking, yielding = map(subject.column, ("obs_cracking_load_kN", "obs_yield_load_kN"))
    subject.flag_rows(
        subject.sound & (cracking > yielding) & (yielding > 0),
        "obs_cracking_load_kN",
        "is above the yield load",
        lambda i: f"{cracking[i]:g} kN is above the yield load, {yielding[i]:g} kN",
    )


# Each check, and the columns of which a table needs one for it.
_REDUNDANT: list[tuple[Callable[[Rows], None], tuple[str, ...]]] = [
    (_check_ratio, ("rho_pct", "rho_gross_pct", "rho2_pct")),
    (_check_counted_bars, ("n_bars",)),
    (_check_written_bars, ("bars", "bars2")),
    (_check_written_material, ("bars", "bars2")),
    (_check_depth, ("cover_mm", "stirrup_cover_mm")),
    (_check_ring, ("shape",)),
    (_check_cover, ("stirrup_cover_mm",)),
    (_check_cracking, ("obs_yield_load_kN",)),
]
