"""Savitsky, Babych and Drobyshynets: a beam of two equal spans under repeated load."""

from collections.abc import Mapping
from typing import Any, NamedTuple, TypedDict, Unpack

import numpy as np

from calcobs.core.arrays import Floats
from calcobs.mechanics.elastic import BeamSection
from calcobs.mechanics.section import Bars
from calcobs.mechanics.two_span import Zone, deflection_under_load
from calcobs.methods.beam import SHEAR_COEFFICIENT, warn_above_strength
from calcobs.methods.cases import Cases
from calcobs.methods.loads import two_spans
from calcobs.methods.options import Fraction, Positive
from calcobs.methods.registry import method

PHI_LS, PSI_B, PHI_B2 = 1.0, 0.9, 1.0
PHI_B1 = 0.85  # the paper gives no value; this is that of SNiP 2.03.01-84

Cyclic = TypedDict("Cyclic", {"E0_MPa": Positive, "lambda": Fraction, "eta": Fraction}, total=False)


class Peak(NamedTuple):
    """A zone, and the section at its peak moment. psi_s and x are NaN while it is uncracked."""

    zone: Zone
    psi_s: Floats
    x: Floats


def peak(c: Cases, section: BeamSection, Mmax: Floats, Ecyc: Floats) -> Peak:
    b, h, (As, d, _) = section.b, section.h, section.tension
    x1, I1 = section.uncracked(c.n)
    B0 = c.Ec * I1  # (5)
    Mcrc = 1.75 * c.fct * I1 / (h - x1)
    cracked = Mmax > Mcrc
    phi_m = Mcrc / np.where(cracked, Mmax, np.nan)  # (13)
    psi_s = np.minimum(1, 1.25 - PHI_LS * phi_m)  # (12), with the cap of SNiP
    q = c.Es / Ecyc * As / (b * d) * PSI_B * PHI_B2 / (psi_s * PHI_B1)  # (10), (11)
    x = d * q * (np.sqrt(1 + 2 / q) - 1)  # (8), (9)
    Bcrc = (d - x / 3) * As * c.Es * (d - x) / psi_s  # (6), (7)
    c.warn(Bcrc > B0, "eq. 6 makes the cracked section stiffer than the uncracked one")

    x2, I2 = section.cracked(c.n, c.n)
    warn_above_strength(c, c.n * Mmax * (d - x2) / I2)
    shear_factor = SHEAR_COEFFICIENT * I1 / (b * d)  # (16), in which Ecyc cancels
    return Peak(Zone(B0, np.where(cracked, Bcrc, B0), shear_factor), psi_s, x)


@method(
    "savitsky",
    name="Savitsky et al.",
    references="savitsky",
    order=23,
    quantity="deflection",
    citation=(
        "Savitsky, Babych and Drobyshynets, Deflections of continuous reinforced concrete "
        "beams under repeated loads, eqs 1 and 5 to 17"
    ),
    verification="P: that paper; D: the geometry, phi_b1, the cap on psi_s, uncracked zones",
    valid="rectangles over two equal spans, one load on each; no residual deflection",
)
def savitsky(c: Cases, shear: bool = True, **cyclic: Unpack[Cyclic]) -> Floats:
    """The deflection under the load. Options E0_MPa, lambda and eta fill their columns' blanks."""
    c.decline(c.loading != "two_span", "unsupported_loading")
    deflection = np.full(len(c), np.nan)
    if len(rows := c.open_rows()):  # so that simple beams get none of the remarks below
        deflection[rows] = _deflection(c.select_rows(rows), shear, cyclic)
    return deflection


def _deflection(c: Cases, shear: bool, cyclic: Mapping[str, Any]) -> Floats:
    c.decline(c.shape != "rectangle", "rectangles_only")
    c.warn_outside_range(c.reinforcement != "steel", "written for steel bars")
    c.decline(c.get("dead_moment") > 0, "dead_load_not_modelled")
    c.assume(c.self_weight == "zeroed", "self-weight is left out")
    c.warn(c.self_weight == "included", "self-weight is left out, though the reading includes it")

    for symbol in "shear_span", "span":
        c.get_needed(True, symbol)
    beam, section, P = two_spans(c), c.get_section(), c.P
    c.decline(P < 0, "negative_load")
    Ecyc = _cyclic_modulus(c, cyclic)
    span = peak(c, section, P * beam.span_moment, Ecyc)
    support = peak(c, _over_support(c, section), P * beam.support_moment, Ecyc)
    bending, shearing = deflection_under_load(beam, span.zone, support.zone)
    f_m, f_q = P * bending, P * shearing  # (15), (17)
    c.report("Ecyc_MPa", Ecyc)
    c.report("psi_s", span.psi_s)
    c.report("x_mm", span.x)
    c.report("f_m_mm", f_m)
    c.report("f_q_mm", f_q)
    return f_m + f_q if shear else f_m  # (1)


def _over_support(c: Cases, span: BeamSection) -> BeamSection:
    tension = span.tension
    As, d = c.get("As_support", tension.area), c.get("d_support", tension.depth)
    c.assume(np.isnan(c.get("As_support")), "As_support = As")
    c.assume(np.isnan(c.get("d_support")), "d_support = d")
    c.assume(span.top.area > 0, "compression bars over the support as in the span")
    unequal = np.abs(As * d / (tension.area * tension.depth) - 1) > 0.1
    c.warn(unequal, "equal moments are assumed, though As*d of span and support differ")
    return span._replace(bars=(Bars(As, d), span.top))


def _cyclic_modulus(c: Cases, options: Mapping[str, Any]) -> Floats:
    def given(symbol: str, option: str) -> Floats:
        value = options.get(option)
        return c.get(symbol, np.nan if value is None else value)

    E0, plasticity, eta = given("E0", "E0_MPa"), given("lambda", "lambda"), given("eta", "eta")
    c.decline((plasticity < 0) | (plasticity > 1), "lambda_outside_0_to_1")
    c.decline((eta < 0) | (eta > 1), "eta_outside_0_to_1")
    c.decline((plasticity > 0) & np.isnan(eta), "missing_eta")
    loss = np.nan_to_num(plasticity * eta)
    c.decline(loss >= 1, "cyclic_modulus_not_positive")
    c.assume(np.isnan(E0), "E0 = Ec")
    c.assume(np.isnan(plasticity), "lambda = 0")
    c.warn(np.isnan(E0) & (loss == 0), "no cyclic effect is modelled: give E0_MPa, lambda and eta")
    return np.where(np.isnan(E0), c.Ec, E0) * (1 - loss)  # (14)
