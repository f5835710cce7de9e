"""The beams' tension laws and the interpolation of EN 1992-1-1, on a tie."""

from typing import Any

from calcobs.core.arrays import Floats
from calcobs.mechanics.tie import smeared_strain
from calcobs.methods.cases import Cases
from calcobs.methods.curvature.eurocode import MC2010_MATERIALS, cracked_share
from calcobs.methods.curvature.layered import Law, tension
from calcobs.methods.options import Fraction, Positive
from calcobs.methods.registry import method
from calcobs.methods.ties.loads import applied_load, first_crack
from calcobs.methods.ties.member import tie_of


@method(
    "mc2010",
    quantity="cracking_load",
    kind="tie",
    citation="fib Model Code for Concrete Structures 2010, 7.6.4",
    verification="U",
    native=MC2010_MATERIALS,
)
@method(
    "ec2_2004",
    quantity="cracking_load",
    kind="tie",
    citation="EN 1992-1-1:2004, 7.4.3",
    verification="D: the uncracked section at fct",
)
def cracking_load(c: Cases) -> Floats:
    return first_crack(c, tie_of(c))


@method(
    "ec2_2004",
    quantity="mean_strain",
    kind="tie",
    citation="EN 1992-1-1:2004, 7.4.3, eqs 7.18 and 7.19",
    verification="P: Girdžius et al. 2011, for beams; D: on a tie",
    valid="up to yield",
)
def interpolated(c: Cases, beta: Fraction = 1.0, exponent: Positive = 2.0) -> Floats:
    """beta is 1.0 for one short-term load, and 0.5 for a sustained or repeated one."""
    tie, P = tie_of(c), applied_load(c)
    zeta = cracked_share(P, tie.Pcr, beta, exponent)
    return (1 - zeta) * tie.uncracked_strain(P) + zeta * P / tie.EsAs  # (7.18)


def law_cracks_at(law: Law, c: Cases, Ect: Positive | None = None, **own: Any) -> Floats:
    fct, ecr, _ = tension(law, c, Ect, **own)
    return first_crack(c, tie_of(c, Ect=fct / ecr))


def law_strain(law: Law, c: Cases, Ect: Positive | None = None, **own: Any) -> Floats:
    fct, ecr, softening = tension(law, c, Ect, **own)
    return smeared_strain(tie_of(c, Ect=fct / ecr), softening, applied_load(c))
