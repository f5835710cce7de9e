"""The two bond laws that Salys et al. compare."""

import numpy as np

from calcobs.core.arrays import Floats
from calcobs.methods.cases import Cases
from calcobs.methods.crack_width.codes import require_ribbed_steel
from calcobs.methods.curvature.mc90 import MC90_MATERIALS
from calcobs.methods.options import Positive
from calcobs.methods.ties.discrete import bond_law

_PAPER = "Salys, Kaklauskas, Timinskas, Gribniak, Ulbinas and Gudonis"


@bond_law(
    "discrete_crack_mc90",
    name="Salys et al. (MC90 bond)",
    references=("salys", "ceb1993"),
    order=19,
    citation=f"{_PAPER}, eqs 4, 5 and 8 to 21; bond law of the CEB-FIP Model Code 1990",
    verification="P: the model and eq. 4; C: tau_max; D: eqs 8, 12 and 21, inferred",
    valid="ribbed steel bars in unconfined concrete with good bond; slip up to 0.6 mm",
    max_slip=0.6,
    native=MC90_MATERIALS,
)
def mc90(c: Cases, s: Floats, bond_factor: Positive = 2.0, exponent: Positive = 0.4) -> Floats:
    require_ribbed_steel(c)
    tau_max: Floats = bond_factor * np.sqrt(c.fcm)  # (5)
    return tau_max * (s / 0.6) ** exponent  # (4)


@bond_law(
    "discrete_crack_alvarez",
    name="Salys et al. (Alvarez bond)",
    references=("salys", "alvarez1998"),
    order=20,
    citation=f"{_PAPER}, eqs 6 and 8 to 21; bond law of Alvarez (1998)",
    verification="P: the model; C: the bond stress; D: eqs 8, 12 and 21, inferred",
    valid="ribbed steel bars, up to yield",
)
def alvarez(c: Cases, s: Floats, bond_factor: Positive = 2.0) -> Floats:
    require_ribbed_steel(c)
    return bond_factor * c.fct  # (6)
