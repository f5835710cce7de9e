"""The layered section: a beam's curvature under any tension law."""

from collections.abc import Callable
from typing import Any, Literal

import numpy as np

from calcobs.core.arrays import Floats, Index
from calcobs.mechanics import materials
from calcobs.mechanics.batch import arrays_of, distinct_rows, take
from calcobs.mechanics.laws import ConcreteLaw, ElasticBars, Linear, Sargin, Softening, Tension
from calcobs.mechanics.layered import Diagram
from calcobs.mechanics.member import Curvature
from calcobs.mechanics.section import Bars, Section
from calcobs.methods.cases import Cases
from calcobs.methods.options import Positive

Compression = Literal["ec2", "linear"]
Law = Callable[..., Softening]

# The linear law never crushes. Its diagram ends here, far beyond any load that a beam can carry.
_LINEAR_END = 0.05


def curvature(
    law: Law, c: Cases, Ect: Positive | None = None, compression: Compression = "ec2", **own: Any
) -> Floats:
    return _solved(c, tension(law, c, Ect, **own), compression, False)(np.arange(len(c)), c.M, c.M)


def along_span(law: Law, c: Cases, compression: Compression = "ec2", **own: Any) -> Curvature:
    return _solved(c, tension(law, c, **own), compression, fine=True)


def tension(law: Law, c: Cases, Ect: float | None = None, **own: Any) -> Tension:
    """The concrete in tension: elastic with the modulus Ect up to fct, and then the law."""
    modulus = c.Ec if Ect is None else Ect
    if Ect is None and (native := c.get_native("Ect")) is not None:
        modulus = native
        c.assume(True, "Ect from fcm (native)")
    ecr = c.fct / modulus
    return Tension(c.fct, ecr, law(c, ecr, **own))


def compression_law(c: Cases, name: Compression) -> tuple[ConcreteLaw, Floats]:
    """The law, and the strain at which it crushes."""
    if name == "linear":
        return Linear(c.Ec), np.full(len(c), _LINEAR_END)
    c.warn(c.fcm > 98, "ecu1 is held at 0.0028 above fcm = 98 MPa")
    ec1 = materials.peak_strain(c.fcm)
    K = 1.05 * c.Ec * ec1 / c.fcm
    # Below K = 1 the expression has no peak at ec1: it never reaches fcm.
    c.warn(K < 1, "Ec is too low for the ec2 compression curve to reach fcm")
    # With a low measured Ec the curve comes back to zero stress before ecu1.
    return Sargin(c.fcm, ec1, K), np.minimum(materials.ultimate_strain(c.fcm), K * ec1)


def _solved(c: Cases, tension: Tension, compression: Compression, fine: bool) -> Curvature:
    """Curvatures from one diagram for each distinct section that was not declined."""
    elastic, shrinkage = c.get_section(), c.free_shrinkage
    law, crushing = compression_law(c, compression)
    offset, start = -shrinkage if shrinkage.any() else 0.0, np.zeros(len(c))
    if shrinkage.any():
        bent, stress = elastic.shrinkage_restraint(tension.fct / tension.ecr, c.Es, shrinkage)
        c.decline(stress >= tension.fct, "cracked_by_shrinkage")
        start = np.where(shrinkage == 0, 0.0, bent - 0.2 * np.abs(bent) - 0.1 * tension.ecr / c.h)
    bars = tuple(Bars(area, depth, offset) for area, depth, _ in elastic.bars if area.any())
    batch = (Section(elastic.edges, bars, ElasticBars(c.Es), law, tension), crushing)

    if not len(rows := c.open_rows()):
        c.report("Mcr_kNm", np.nan)
        return lambda rows, M, M_max: M * np.nan
    position = np.full(len(c), -1)
    first, position[rows] = distinct_rows(
        arrays_of(batch if len(rows) == len(c) else take(batch, rows))
    )
    (section, crushing), ecr, start = take((batch, tension.ecr, start), rows[first])
    asked = None if fine else (position, c.M)
    diagram, unloaded = Diagram(section, ecr, crushing, start, fine, asked), 0 * ecr
    if shrinkage.any():  # gauges are zeroed after it has bent the beam
        unloaded = diagram.curvature(np.arange(len(first)), 0 * ecr, not fine)
    c.report("Mcr_kNm", diagram.cracking_moment[position])

    def curvature(rows: Index, M: Floats, M_max: Floats) -> Floats:
        sections = position[rows]
        M = np.where((sections >= 0) & (M >= 0), M, np.nan)
        return diagram.curvature(sections, M, exact=not fine) - unloaded[sections]

    return curvature
