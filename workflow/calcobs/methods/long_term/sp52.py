"""SP 52-101-2003 under a sustained load: its short-term method with softer concrete."""

import numpy as np

from calcobs.core.arrays import Floats
from calcobs.methods.beam import station_by_station
from calcobs.methods.cases import Cases
from calcobs.methods.curvature import snip
from calcobs.methods.long_term.member import humidity, sustained
from calcobs.methods.options import Fraction, NotNegative, Positive
from calcobs.methods.registry import method

# For a humidity under 40 %, from 40 to 75 %, and over 75 %: the reduced strain, and the creep
# coefficient of each class.
_STRAINS = np.array([0.0034, 0.0028, 0.0024])
_CLASSES = np.arange(10, 61, 5)
_CREEP = (
    (5.6, 4.8, 4.0, 3.6, 3.2, 3.0, 2.8, 2.6, 2.4, 2.2, 2.0),
    (3.9, 3.4, 2.8, 2.5, 2.3, 2.1, 1.9, 1.8, 1.6, 1.5, 1.4),
    (2.8, 2.4, 2.0, 1.8, 1.6, 1.5, 1.4, 1.3, 1.2, 1.1, 1.0),
)


@method(
    "sp52_101",
    quantity="long_term_deflection",
    citation="SP 52-101-2003, 7.3, with the concrete's moduli for a sustained load",
    verification="C: OpenCS, for its successor SP 63.13330; U: the class as 0.975 fcm",
    valid="classes B10 to B60; a final value, after a year or more",
    caveat=(
        "Its own materials lower fct to a characteristic value, but Eb,red comes from the mean "
        "strength. On 195 public tests, raising the strain that defines Eb,red by a factor of 1.4 "
        "raises its calculated deflections from 0.73 to 0.84 times the observed ones on average."
    ),
    native=snip.SNIP_MATERIALS,
)
def sp52_101(
    c: Cases,
    gamma_pl: Positive = 1.0,
    psi_factor: Fraction = 0.8,
    creep_factor: NotNegative = 1.0,
    strain_factor: Positive = 1.0,
    shear: bool = False,
) -> Floats:
    """The code's creep coefficient and its reduced strain each have a factor."""
    member = sustained(c, shear)
    member.warn_unless_final()
    RH, B = humidity(c), snip.concrete_class(member.c)
    snip.warn_of_class(member.c, 10)
    climate = (RH >= 40).astype(int) + (RH > 75)
    phi = creep_factor * np.choose(climate, [np.interp(B, _CLASSES, row) for row in _CREEP])
    c.report("creep_coefficient", phi)

    def curvature(c: Cases) -> Floats:
        return snip.sp52_curvature(c, gamma_pl * c.Mcr, c.Eb1, c.Ebred, psi_factor)

    c, strain = member.c, strain_factor * _STRAINS[climate]
    crept = c.at_stations(Eb1=c.Ec / (1 + phi), Ebred=c.fcm / strain)
    first = station_by_station(snip.sp52_101, c, gamma_pl=gamma_pl, psi_factor=psi_factor)
    return member.deflection(station_by_station(curvature, crept), first)
