"""Codes that multiply their own short-term deflection. No source at hand numbers the formulas."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from calcobs.core.arrays import Floats
from calcobs.methods.beam import Formula, station_by_station
from calcobs.methods.cases import Cases
from calcobs.methods.curvature import aci, national_codes
from calcobs.methods.long_term.member import Sustained, sustained
from calcobs.methods.options import NotNegative
from calcobs.methods.registry import WithLaw, method

MONTH = 30.4  # days


def _top_ratio(c: Cases) -> Floats:
    section = c.get_section()
    return section.top.area / (section.bf * section.tension.depth)


def _aci_growth(member: Sustained) -> Floats:
    months = (member.t - member.t0) / MONTH
    member.c.warn_outside_range(months < 3, "the code's factors start at three months under load")
    xi = np.interp(months, [0, 3, 6, 12, 36, 60], [0, 1.0, 1.2, 1.4, 1.8, 2.0])
    return np.asarray(xi / (1 + 50 * _top_ratio(member.c)))


def _nbr_growth(member: Sustained) -> Floats:
    months = np.array([member.t0, member.t]) / MONTH
    at_loading, now = np.where(months > 70, 2.0, 0.68 * 0.996**months * months**0.32)
    return np.asarray((now - at_loading) / (1 + 50 * _top_ratio(member.c)))


def _gb_growth(member: Sustained) -> Floats:
    member.warn_unless_final()
    section = member.c.get_section()
    return 1 - 0.4 * np.minimum(1, section.top.area / section.tension.area)


def _multiplied(
    growth: Callable[[Sustained], Floats],
    formula: Formula,
    c: Cases,
    creep_factor: NotNegative = 1.0,
    shear: bool = False,
    **own: Any,
) -> Floats:
    """`creep_factor` multiplies the growth. The short-term method's options apply too."""
    member = sustained(c, shear)
    factor = 1 + creep_factor * growth(member)
    c.report("long_term_factor", factor)
    first = station_by_station(formula, member.c, **own)
    return member.deflection(lambda rows, M, M_max: factor[rows] * first(rows, M, M_max), first)


def _register(formula: Formula, growth: Callable[[Sustained], Floats], **about: Any) -> None:
    solve = WithLaw(partial(_multiplied, growth), formula, law_arguments=1)
    method(formula.__name__, quantity="long_term_deflection", **about)(solve)


for _formula, _code in (aci.aci318_14, "ACI 318-14"), (aci.aci318_19, "ACI 318-19"):
    _register(
        _formula,
        _aci_growth,
        citation=f"{_code}, the time-dependent factor on the short-term deflection",
        verification="C: McCormac and Brown; D: straight lines between the code's durations",
        valid="three months or more under load",
        native=aci.ACI_MATERIALS,
    )
_register(
    national_codes.nbr6118,
    _nbr_growth,
    citation="NBR 6118, the time-dependent factor on the short-term deflection",
    verification="C: FConcrete; D: fck as fcm - 8 MPa",
    native=national_codes.NBR_MATERIALS,
)
_register(
    national_codes.gb50010,
    _gb_growth,
    citation="GB 50010, the long-term factor on the short-term deflection",
    verification="U",
    valid="cracked members; a final value, after a year or more",
    native=national_codes.GB_MATERIALS,
)
