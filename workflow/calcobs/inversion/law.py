"""The inverse technique on a measured diagram: which readings count, the law, and its band."""

from dataclasses import dataclass
from numbers import Integral, Real
from typing import NamedTuple, NoReturn, get_args

import numpy as np
import pandas as pd

from calcobs.calc.evaluate import Columns, cases_of
from calcobs.core.arrays import Floats
from calcobs.core.errors import InputError, Problem
from calcobs.core.quantities import QUANTITIES
from calcobs.datasets.audit.rows import row_warnings
from calcobs.datasets.first_loading import rising
from calcobs.datasets.model import values
from calcobs.inversion.measured import CURVATURE, Measured
from calcobs.mechanics.batch import take
from calcobs.mechanics.inverse import Rectangles, invert
from calcobs.mechanics.smoothing import FEWEST_POINTS, smooth
from calcobs.members.validity import impossibilities
from calcobs.methods.beam import bar_stress
from calcobs.methods.cases import Cases
from calcobs.methods.curvature.layered import Compression, compression_law
from calcobs.methods.loads import simple_beam, statics_of
from calcobs.methods.row_notes import RowNotes
from calcobs.tables.table import Table

DRAWS = 1000
MOST_POINTS = 200
# Any closer to the last uncracked curvature, and scatter alone would decide the first stress.
FIRST_STEP = 1.25
NARROW = 0.1  # of fct, on each side of the law


@dataclass(frozen=True)
class Choices:
    """The flags of `calcobs invert`. Moments are in kN·m, and `noise` is in %."""

    compression: Compression = "ec2"
    smooth: bool = True
    noise: float | None = None
    rising: bool = False
    cracking_moment: float | None = None
    up_to: float | None = None
    seed: int = 0

    def __post_init__(self) -> None:
        for name in "noise", "cracking_moment", "up_to":
            value, flag = getattr(self, name), name.replace("_", "-")
            if value is not None and not (isinstance(value, Real) and 0 < float(value) < np.inf):
                raise InputError(f"--{flag} must be a number above zero, not {value!r}")
        if self.compression not in get_args(Compression):
            raise InputError(f"--compression must be ec2 or linear, not {self.compression!r}")
        if not isinstance(self.seed, Integral) or self.seed < 0:
            raise InputError(f"--seed must be a whole number from 0, not {self.seed!r}")


class Inversion(NamedTuple):
    """`law` has a row for each inverted reading, and `readings` one for each that was read."""

    law: pd.DataFrame
    readings: pd.DataFrame
    fct: float
    ecr: float
    notes: list[str]


def invert_measured(measured: Measured, choices: Choices) -> Inversion:
    section, remarks, notes = measured.section, RowNotes(1), list[str]()
    c = cases_of(section.frame, notes=remarks)
    with np.errstate(all="ignore"):  # a faulty section is worked out before it is refused
        batch = _rectangle(c, section, choices.compression)
        readings = _readings(c, measured.readings.frame, notes)
    if reason := remarks.reasons.item():
        column = reason.removeprefix("missing_") if reason.startswith("missing_") else None
        cause = "is needed" if column else f"cannot be inverted: {reason.replace('_', ' ')}"
        _refuse(section, section.frame.index[0], cause, column)
    if (blank := readings["M_kNm"].isna()).any():
        _refuse(measured.readings, blank.idxmax(), "a curvature needs its moment", "M_kNm")
    notes += [f"Assumed: {text}." for text in remarks.notes("assumed").by_row() if text]
    notes += [f"Warning: {text}." for text in remarks.notes("warning").by_row() if text]
    doubts = row_warnings(Columns(section.frame), 1, section.units)
    notes += (doubted := [f"Warning: {text}." for rows, text in doubts if rows.any()])
    if c.get("shrinkage", 0).item():
        notes.append("Shrinkage is not taken out: the law includes its effect.")

    usable = _usable(c, readings, measured.readings, choices, notes)
    Mcr = c.Mcr.item() / 1e6 if choices.cracking_moment is None else choices.cracking_moment
    cracked = usable["M_kNm"].cummax() > Mcr
    # With no uncracked reading, the cracking point stands in for one.
    elastic = usable[~cracked & (usable["M_kNm"] > 0)]
    notes += (mismatch := _elastic_mismatch(c, elastic))
    start = np.nan_to_num(elastic["M_kNm"].max(), nan=Mcr) * 1e6 * (c.h - c.x1) / (c.Ec * c.I1)
    points = usable[cracked]
    _check_points(points, measured.readings, Mcr)
    notes.append(f"{len(points)} readings lie above the cracking moment of {Mcr:.4g} kN·m.")

    law = _law_with_band(batch, start, points, choices, notes)
    if len(lost := law.index[law["stress_MPa"].isna()]):
        _refuse_point(
            measured.readings, law.loc[lost[:1]], lost[0] == law.index[0], doubted + mismatch
        )
    fct, ecr = c.fct.item(), (c.fct / c.Ec).item()
    law = law.assign(strain_over_ecr=law["strain"] / ecr, stress_over_fct=law["stress_MPa"] / fct)
    notes.append(_reach(law, fct))
    if (law["stress_MPa"] < 0).any():
        notes.append("Negative stresses are kept; shrinkage before the test can cause them.")
    return Inversion(law.rename_axis("row").reset_index(), readings, fct, ecr, notes)


def _rectangle(c: Cases, section: Table, compression: Compression) -> Rectangles:
    for broken in impossibilities(Columns(section.frame), 1):
        _refuse(section, section.frame.index[0], broken.cause, broken.column)
    c.decline(c.shape != "rectangle", "rectangles_only")
    batch = Rectangles(c.get_section(), c.Es, c.Ec, *compression_law(c, compression))
    c.decline(np.isnan(c.Mcr), "missing_fct_MPa")
    return batch


def _readings(c: Cases, frame: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """Each curvature with the whole moment on the section."""
    frame = frame[frame[CURVATURE].notna()]
    P, M = values(frame, "P_kN").to_numpy() * 1e3, values(frame, "M_kNm").to_numpy() * 1e6
    if (np.isnan(M) & ~np.isnan(P)).any():
        simple_beam(c)  # which names what the member lacks
        c.assume(True, "M at midspan, from P_kN and the dead load")
    loads = statics_of(c).loads(P, M, QUANTITIES["curvature"])
    if found := list(loads.disagreements()):
        # One fault is told once: at the greatest moment, where rounding matters least.
        wrong = np.any([rows for rows, _ in found], axis=0)
        at = int(np.argmax(np.where(wrong, M, -np.inf)))
        text = next(text for rows, text in found if rows[at])
        more = f" ({wrong.sum()} readings disagree)" * int(wrong.sum() > 1)
        notes.append(f"Warning: row {frame.index[at]}: {text}{more}.")
    return frame[[]].assign(M_kNm=loads.whole / 1e6, **{CURVATURE: frame[CURVATURE]})


def _usable(
    c: Cases, readings: pd.DataFrame, source: Table, choices: Choices, notes: list[str]
) -> pd.DataFrame:
    """The readings of first loading, while the bars are elastic."""
    M_yield = (c.get("fy") / bar_stress(c, np.ones(1))).item() / 1e6
    if np.isnan(M_yield) and choices.up_to is None and c.reinforcement.item() == "steel":
        notes.append("The bars are taken as elastic throughout; give fy_MPa or --up-to to stop.")
    for limit, name in (choices.up_to, "--up-to"), (M_yield, "the yield moment"):
        if limit and (beyond := readings["M_kNm"].cummax() > limit).any():
            notes.append(f"Left out from row {beyond.idxmax()}: above {name}, {limit:.4g} kN·m.")
            readings = readings[~beyond]

    if choices.rising:
        # Chosen by load alone: keeping only record curvatures would favour their upward errors.
        kept = readings[rising(readings["M_kNm"].to_numpy())].drop_duplicates(CURVATURE)
        notes.append(f"Left out by --rising: {len(readings) - len(kept)} readings.")
        return kept.sort_values(CURVATURE)
    k = readings[CURVATURE]
    if len(back := np.flatnonzero((k.diff() <= 0) & (k != 0))):
        here, before = k.iloc[back[0]], k.iloc[back[0] - 1]
        cause = (
            f"the curvature must rise, but {here:g} 1/m follows {before:g} 1/m; correct the "
            "order, or give --rising to leave out unloading and sort the rest"
        )
        _refuse(source, k.index[back[0]], cause, CURVATURE)
    return readings


def _elastic_mismatch(c: Cases, elastic: pd.DataFrame) -> list[str]:
    """The law starts from Ec and I1, so it has to absorb whatever the readings differ by."""
    calculated = elastic["M_kNm"].sum() * 1e9 / (c.Ec * c.I1).item()
    if elastic.empty or abs((ratio := elastic[CURVATURE].sum() / calculated) - 1) <= 0.1:
        return []
    return [
        f"Warning: the uncracked readings have {ratio:.3g} times the elastic curvature, which "
        "distorts the law; check Ec_MPa and the cracking moment."
    ]


def _check_points(points: pd.DataFrame, source: Table, Mcr: float) -> None:
    for column in points:
        if (wrong := points[column] <= 0).any():
            _refuse(source, wrong.idxmax(), "must be above zero after cracking", str(column))
    if len(points) < FEWEST_POINTS:
        rows = f" (rows {', '.join(map(str, points.index))})" if len(points) else ""
        cause = (
            f"the diagram is too short: {len(points)} usable readings{rows} lie above the cracking "
            f"moment of {Mcr:.4g} kN·m, and {FEWEST_POINTS} are needed"
        )
        raise InputError(Problem(cause, source.file))


def _law_with_band(
    batch: Rectangles, start: Floats, points: pd.DataFrame, choices: Choices, notes: list[str]
) -> pd.DataFrame:
    random = np.random.default_rng(choices.seed)
    M, k = points["M_kNm"].to_numpy(), points[CURVATURE].to_numpy()
    fit = smooth(k, M, DRAWS, random, choices.noise and choices.noise / 100)
    origin = "as given" if choices.noise else "estimated from the readings"
    notes.append(f"Scatter of the curvature: {100 * fit.noise:.2g} %, {origin}.")
    if choices.smooth:
        moments = np.vstack([fit.M, fit.draws])
    else:
        moments = np.vstack([M, M * np.exp(fit.scatter * random.standard_normal(fit.draws.shape))])

    section = batch.section
    k_start = 1e3 * start / (section.h - section.uncracked(batch.Es / batch.Ec).x)
    first = int(np.argmax(k >= FIRST_STEP * k_start))
    chosen = np.linspace(first, len(k) - 1, min(len(k) - first, MOST_POINTS)).round().astype(int)
    if len(chosen) < len(k):
        notes.append(
            f"The law is derived at {len(chosen)} readings, from row {points.index[first]}."
        )
    moments = moments[:, chosen]
    copies = take((batch, start), np.zeros(len(moments), np.intp))
    strain, stress = invert(*copies, moments * 1e6, np.broadcast_to(k[chosen] / 1e3, moments.shape))
    return points.iloc[chosen].assign(
        M_used_kNm=moments[0],
        strain=strain[0],
        stress_MPa=stress[0],
        stress_low_MPa=_bound(stress[1:], -1),
        stress_high_MPa=_bound(stress[1:], 1),
    )


def _bound(draws: Floats, side: int) -> Floats:
    """One side of the 95 % band. A draw with no root counts as outside it, and may leave none."""
    bound = np.quantile(np.nan_to_num(side * draws, nan=np.inf), 0.975, axis=0, method="higher")
    return np.where(np.isinf(bound), np.nan, side * bound)


def _reach(law: pd.DataFrame, fct: float) -> str:
    """Names the longest stretch of the law that scatter leaves well defined."""
    narrow = law["stress_high_MPa"] - law["stress_low_MPa"] <= 2 * NARROW * fct
    band = f"The 95 % band for scatter is within ±{NARROW:g} fct"
    if narrow.all() or not narrow.any():
        return f"{band} {'throughout' if narrow.all() else 'nowhere'}."
    stretch = (~narrow).cumsum()[narrow]
    s = law["strain_over_ecr"][stretch.index[stretch == stretch.mode()[0]]]
    return f"{band} from {s.min():.3g} to {s.max():.3g} εcr (rows {s.index[0]} to {s.index[-1]})."


def _refuse_point(source: Table, point: pd.DataFrame, first: bool, notes: list[str]) -> NoReturn:
    M, k = point["M_kNm"].item(), point[CURVATURE].item()
    advice = (
        "check the units and the section, or give the real --cracking-moment"
        if first
        else "check that reading, or stop below it with --up-to"
    )
    cause = f"no root: no tensile stress gives {M:g} kN·m at the curvature {k:g} 1/m; {advice}"
    _refuse(source, point.index[0], ". ".join([cause, *notes]))


def _refuse(source: Table, row: object, cause: str, column: str | None = None) -> NoReturn:
    written = source.headers.get(column or "", column)
    raise InputError(Problem(cause, source.file, int(str(row)), written))
