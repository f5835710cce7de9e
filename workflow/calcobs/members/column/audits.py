"""The audit of a column: its lateral load against its moment, and its curvature."""

from calcobs.core.arrays import Mask
from calcobs.datasets.audit.audited import Rows
from calcobs.datasets.audit.consistency import TOLERANCE
from calcobs.datasets.audit.kind_audits import KindAudits
from calcobs.datasets.audit.stiffness import curvature_bounds


def _check_lateral_load(subject: Rows, rows: Mask) -> None:
    if not subject.has("lateral_load_kN"):
        return
    c, moment = subject.c, subject.column("obs_moment_capacity_kNm")
    of_load = c.get_numbers("lateral_load") * c.get("shear_span") / 1e6
    # The axial load adds to the moment as the column sways.
    faulty = (moment < (1 - 2 * TOLERANCE) * of_load) | (moment > 1.5 * of_load)
    subject.flag_rows(
        subject.sound & faulty & rows,
        "obs_moment_capacity_kNm",
        "disagrees with lateral_load_kN times shear_span_mm",
        lambda i: f"is {moment[i]:g}, but the lateral load times its lever is {of_load[i]:.4g}",
    )


AUDITS = KindAudits(check_agreement=_check_lateral_load, bounds=curvature_bounds)
