"""Beams with FRP bars or tendons. Equation numbers are those of Atutis."""

from typing import Literal, NamedTuple

import numpy as np

from calcobs.core.arrays import Floats, Mask
from calcobs.mechanics.stress_blocks import ACI_STRAIN, aci_beta1, collins_beta1, collins_modulus
from calcobs.methods.cases import Cases
from calcobs.methods.registry import method

TendonName = Literal["CFRP1", "CFRP2", "GFRP", "AFRP", "Y1860"]


class Tendon(NamedTuple):
    reinforcement: str
    Es: float
    fu: float


# Table 2.
TENDONS: dict[str, Tendon] = {
    "CFRP1": Tendon("cfrp", 147000, 2550),
    "CFRP2": Tendon("cfrp", 294000, 2550),
    "GFRP": Tendon("gfrp", 42000, 1200),
    "AFRP": Tendon("afrp", 64000, 1500),
    "Y1860": Tendon("steel", 200000, 1860),
}

_VALID = "one layer of bonded FRP bars or tendons; prestress is checked by calculation only"


def balanced_ratio(fcm: Floats, Es: Floats, fu: Floats, fpe: Floats) -> Floats:
    """rho_b, at which the concrete crushes as the tendon breaks."""
    cb = ACI_STRAIN / (ACI_STRAIN + (fu - fpe) / Es)  # eq. 9
    return 0.85 * aci_beta1(fcm) * fcm / fu * cb


def _tendon(c: Cases, name: TendonName | None) -> tuple[Floats, Floats]:
    """Es and fu. A named tendon fills what the row leaves blank."""
    if name is None:
        c.decline(c.reinforcement == "steel", "not_frp")
        return c.Es, c.fu
    reinforcement, *table = TENDONS[name]
    stated = c.get_given("reinforcement")
    c.decline((stated != "") & (stated != reinforcement), "tendon_contradicts_reinforcement")
    c.warn(reinforcement == "steel", "the steel tendon is taken as linear up to rupture")
    values = []
    for symbol, value in zip(("Es", "fu"), table, strict=True):
        given = c.get_given(symbol)
        c.assume(np.isnan(given), f"{symbol} = {value:g} MPa ({name})")
        c.warn(np.abs(given / value - 1) > 1e-3, f"{symbol}_MPa is used, not that of {name}")
        values.append(np.where(np.isnan(given), value, given))
    return values[0], values[1]


class _Beam:
    """What the three methods share. Depths are shares of d, and moments are over b*d^2."""

    def __init__(self, c: Cases, tendon: TendonName | None) -> None:
        self._c = c
        self.Es, self.fu = _tendon(c, tendon)
        c.decline(c.fpe >= self.fu, "prestress_above_strength")
        self._flanged = c.shape == "T"
        c.decline(~self._flanged & (c.shape != "rectangle"), "unsupported_shape")
        for symbol in "bf", "hf":
            c.get_needed(self._flanged, symbol)
        for i in c.get_further_layers():
            c.decline(c.get(f"As{i}") > 0, "more_than_two_bar_layers")
        c.decline(c.N != 0, "axial_load_not_modelled")
        c.assume(c.As2 > 0, "the top bars carry nothing")
        self._b = np.where(self._flanged, c.get("bf"), c.b)
        self.rho = c.As / (self._b * c.d)
        self.beta1 = aci_beta1(c.fcm)
        self.ef = (self.fu - c.fpe) / self.Es
        self.rho_b = balanced_ratio(c.fcm, self.Es, self.fu, c.fpe)
        self.crushes: Mask = self.rho > self.rho_b

    def capacity(self, at_rupture: Floats, zone: Floats, face: Floats) -> Floats:
        """Given the moment, the compressed zone's depth and the face strain at rupture."""
        c, beta1, crushes = self._c, self.beta1, self.crushes
        epe = c.fpe / self.Es
        L = self.rho * self.Es * ACI_STRAIN / (0.85 * c.fcm * beta1)  # eq. 30, times rho
        t = L / 2 * (1 - epe / ACI_STRAIN)
        ku = np.sqrt(L + t**2) - t  # eq. 31
        c.decline(crushes & (ku > 1), "ku_above_1")
        at_crushing = 0.85 * c.fcm * beta1 * ku * (1 - beta1 * ku / 2)  # eq. 32
        stress = self.Es * (epe + ACI_STRAIN * (1 - ku) / ku)  # eqs 25 and 27

        in_web = np.where(crushes, beta1 * ku, zone) * c.d > c.get("hf")
        c.decline(self._flanged & in_web, "compression_below_flange")
        c.report("failure_mode", np.where(crushes, "crushing", "rupture"))
        c.report("bar_stress_MPa", np.where(crushes, stress, self.fu))
        c.report("ebu", np.where(crushes, ACI_STRAIN, face))
        c.report("rho_b_pct", 100 * self.rho_b)
        return np.where(crushes, at_crushing, at_rupture) * self._b * c.d**2


@method(
    "aci440_4r_04",
    name="ACI 440.4R-04",
    references=("aci440_4r_04", "atutis"),
    order=28,
    quantity="moment_capacity",
    citation="ACI 440.4R-04, as in Atutis, eqs 2, 3, 7 and 30 to 32",
    verification="P: Atutis, with eqs 2 and 29 corrected",
    valid=_VALID,
)
def aci440_4r_04(c: Cases, tendon: TendonName | None = None) -> Floats:
    beam = _Beam(c, tendon)
    rho, fu = beam.rho, beam.fu
    rho_n = rho * beam.Es / collins_modulus(c.fcm)
    k = np.sqrt(rho_n**2 + 2 * rho_n) - rho_n  # eq. 2
    a = rho * fu / (0.85 * c.fcm)  # eq. 6
    light = rho < 0.5 * beam.rho_b
    moment = rho * fu * np.where(light, 1 - k / 3, 1 - a / 2)  # eqs 3 and 7
    axis = np.where(light, k, a / beam.beta1)
    return beam.capacity(moment, np.where(light, k, a), beam.ef * axis / (1 - axis))


@method(
    "aci440_1r_03",
    name="ACI 440.1R-03",
    references=("aci440_1r_03", "atutis"),
    order=29,
    quantity="moment_capacity",
    citation="ACI 440.1R-03, as in Atutis, eqs 8, 9 and 30 to 32",
    verification="P: Atutis, with the prestrain taken off in eq. 9",
    valid=_VALID,
)
def aci440_1r_03(c: Cases, tendon: TendonName | None = None) -> Floats:
    beam = _Beam(c, tendon)
    cb = ACI_STRAIN / (ACI_STRAIN + beam.ef)  # eq. 9
    moment = 0.8 * beam.rho * beam.fu * (1 - beam.beta1 * cb / 2)  # eq. 8
    return beam.capacity(moment, beam.beta1 * cb, np.full(len(c), ACI_STRAIN))


@method(
    "quasi_balanced",
    name="Choi et al. (2008)",
    references=("choi2008", "atutis"),
    order=30,
    quantity="moment_capacity",
    citation="Choi, Urgessa, Taha and Maji (2008), as in Atutis, eqs 13 and 15 to 23",
    verification="P: Atutis, with the prestrain taken off in eq. 22; D: beta1E is integrated",
    valid=f"up to the balanced ratio; {_VALID}",
)
def quasi_balanced(c: Cases, tendon: TendonName | None = None) -> Floats:
    beam = _Beam(c, tendon)
    c.decline(beam.crushes, "above_balanced_ratio")
    c.decline(c.fcm <= 3.4, "concrete_outside_law")  # eq. 18 must exceed 1
    eq = ACI_STRAIN * beam.rho / beam.rho_b  # eq. 21
    cq = eq / (eq + beam.ef)  # eq. 22
    moment = beam.rho * beam.fu * (1 - collins_beta1(c.fcm, eq) * cq / 2)  # eq. 23
    return beam.capacity(moment, cq, eq)
