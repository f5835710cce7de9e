"""What follows from a curvature method: deflection, yield deflection and cracking load."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from calcobs.core.arrays import Floats, Index
from calcobs.mechanics.member import Beam, Curvature, midspan_deflection
from calcobs.methods.cases import Cases, one_per_row
from calcobs.methods.loads import applied_moment, section_moment, simple_beam, statics_of

Formula = Callable[..., Any]

# 1.5*3/0.4: the shear strain of Savitsky et al. over V*I1/(b*d*B), with G = 0.4*E.
SHEAR_COEFFICIENT = 11.25
_LOADED = "_loaded_moment"


def bar_stress(c: Cases, M: Floats) -> Floats:
    """Stress of the tension bars in the cracked elastic section."""
    return c.n * M * (c.d - c.x2) / c.I2


def warn_of_bar_stress(c: Cases, M: Floats) -> None:
    if (c.get("fy") > 0).any() or (c.get("fu") > 0).any():
        warn_above_strength(c, bar_stress(c.set_aside(), M))


def warn_above_strength(c: Cases, stress: Floats) -> None:
    c.warn(stress > c.get("fy"), "bar stress above fy: the bars are kept elastic")
    c.warn((stress > c.get("fu")) & np.isnan(c.get("fy")), "bar stress above fu")


def under_load(c: Cases, whole: Floats) -> Cases:
    """The members, which remember their largest moment while the dead load's share is taken off."""
    return c.at_stations(None, **{_LOADED: whole})


def loaded_moment(c: Cases) -> Floats:
    """`c.M_max` as it is under the whole load: the one to warn of."""
    return c.get(_LOADED, c.M_max)


def station_by_station(formula: Formula, c: Cases, **options: Any) -> Curvature:
    def curvature(rows: Index, M: Floats, M_max: Floats) -> Floats:
        stations = c.at_stations(rows, M=M, M_max=M_max)
        return one_per_row(formula(stations, **options), len(rows))

    return curvature


class BeamFamily:
    """The quantities of one curvature formula.

    `along_span(c, **options)` may give a faster way to many curvatures of the same sections.
    """

    def __init__(self, formula: Formula, along_span: Callable[..., Curvature] | None) -> None:
        self._formula = formula
        self._along_span = along_span or partial(station_by_station, formula)

    def curvature(self, c: Cases, **options: Any) -> Any:
        warn_of_bar_stress(c, section_moment(c))
        return self._formula(c, **options)

    def deflection(self, c: Cases, shear: bool = False, **options: Any) -> Floats:
        beam = simple_beam(c)
        applied = applied_moment(c)
        warn_of_bar_stress(c, applied + beam.dead)
        return self._deflection(c, beam, applied, shear, options)

    def yield_deflection(self, c: Cases, shear: bool = False, **options: Any) -> Floats:
        """The load is the test's own, not a calculated yield load."""
        beam = simple_beam(c)
        load = c.get_needed(True, "obs_yield_load", c.get("P"))
        c.decline(load < 0, "negative_load")
        return self._deflection(c, beam, load * beam.lever, shear, options)

    def cracking_load(self, c: Cases, **options: Any) -> Floats:
        """A formula with a cracking moment of its own reports it as Mcr_kNm."""
        beam = simple_beam(c)
        unloaded = c.at_stations(M=np.zeros(len(c)), M_max=np.zeros(len(c)))
        self._formula(unloaded, **options)
        Mcr: Floats = unloaded.get_used().get("Mcr_kNm", c.Mcr)
        c.report("Mcr_kNm", Mcr)
        c.decline(Mcr <= beam.dead, "cracked_by_dead_load")
        return statics_of(c).load_at(Mcr)

    def _deflection(
        self, c: Cases, beam: Beam, applied: Floats, shear: bool, options: dict[str, Any]
    ) -> Floats:
        shear_factor = SHEAR_COEFFICIENT * c.I1 / (c.b * c.d) if shear else None
        curvature = self._along_span(under_load(c, applied + beam.dead), **options)
        return midspan_deflection(beam, applied, curvature, shear_factor)
