"""Shkurupiy and Lazarev's method: a section's capacity is the peak of its load."""

from typing import Annotated, Any, Literal

import numpy as np
from annotated_types import Gt, Le, Lt

from calcobs.core.arrays import Floats
from calcobs.mechanics.bar_laws import ElasticPlastic, NoPlateau, Plateau
from calcobs.mechanics.batch import take
from calcobs.mechanics.extremal import extremal_peak, squash
from calcobs.mechanics.laws import BarLaw, Sargin
from calcobs.methods.cases import Cases
from calcobs.methods.options import Positive
from calcobs.methods.registry import method
from calcobs.methods.strength.sections import QUESTIONS, Model, Question

Steel = Literal["elastic_plastic", "plateau", "no_plateau"]
Strain = Annotated[float, Gt(0), Lt(1)]
Share = Annotated[float, Gt(0), Le(1)]


def concrete_law(Rb: Floats) -> Sargin:
    Eb = 11000 * Rb**0.3
    eR = 0.0007 * Rb**0.31  # eq. 4
    return Sargin(Rb, eR, Eb * eR / Rb)  # eqs 2 and 3


def _bars(
    c: Cases, law: Steel, eyu: float | None, esu: float | None, fse_over_fy: float | None
) -> tuple[BarLaw, Floats, Floats]:
    """The law, the strength and the strain at rupture.

    FRP is linear up to fu. It gets the steel's law with a yield point that it never reaches, so
    that one batch holds both.
    """
    steel, Es = c.reinforcement == "steel", c.Es
    fu = c.get_needed(~steel | (law != "elastic_plastic"), "fu")
    fy = np.where(steel, c.get_needed(steel, "fy"), 2 * fu)

    def given(symbol: str, option: float | None, words: str = "", times: Any = 1.0) -> Floats:
        """A column of the steel rows, with the option in its blanks."""
        if option is not None:
            c.assume(steel & np.isnan(c.get(symbol)), f"{symbol} = {option:g}{words}")
        return c.get_needed(steel & (law != "elastic_plastic"), symbol, times * (option or np.nan))

    end = np.where(steel, np.fmin(given("esu", esu), np.inf), np.inf)
    top, rupture = np.where(steel, fu, fy), np.where(steel, end, fu / Es)
    if law == "elastic_plastic":
        return ElasticPlastic(Es, fy, fy), np.where(steel, fy, fu), rupture
    if law == "plateau":
        start = np.where(steel, given("eyu", eyu), fy / Es)
        c.decline((start < fy / Es) | (start >= end), "eyu_outside_yield_to_esu")
        return Plateau(Es, fy, top, start, end), fu, rupture
    fse = np.where(steel, given("fse", fse_over_fy, " fy", fy), fy)
    c.decline(end <= 0.002 + fy / Es, "esu_below_proof_strain")
    return NoPlateau(Es, fse, fy, top, end), fu, rupture


def _register(question: Question) -> None:
    @method(
        "extremal",
        name="Shkurupiy and Lazarev",
        frp_name="Our FRP extension of Shkurupiy and Lazarev",
        references="shkurupiy",
        order=22,
        quantity=question.__name__,
        kind=("beam", "column"),
        citation="Shkurupiy and Lazarev, eqs 1 to 18",
        verification="P: with eqs 5, 7, 12 and 17 corrected; D: FRP, prestress and second order",
        valid="Rb 7.5 to 120 MPa; unconfined concrete; prestress is checked by calculation only",
    )
    def extremal(
        c: Cases,
        strength_factor: Positive = 1.0,
        second_order: bool = False,
        steel: Steel = "elastic_plastic",
        eyu: Strain | None = None,
        esu: Strain | None = None,
        fse_over_fy: Share | None = None,
    ) -> Floats:
        concrete = concrete_law(strength_factor * c.fcm)
        Rb, eR, K = concrete
        c.decline(K <= 1, "concrete_outside_law")
        c.warn_outside_range((Rb < 7.5) | (Rb > 120), "Rb outside 7.5 to 120 MPa")
        c.assume(c.get_given("Ec") > 0, "Eb from Rb, not Ec_MPa")
        bars, strength, rupture = _bars(c, steel, eyu, esu, fse_over_fy)
        # Past K*eR the face carries nothing. Steel may go on, so that the top bars can yield;
        # FRP would go on to carry the load with no concrete at all.
        ductile = c.reinforcement == "steel"
        last = np.maximum(K * eR, np.where(ductile, 2 * c.get("fy") / c.Es, 0))
        last, limit = np.minimum([last, np.where(ductile, 9 * last, last)], rupture)
        model = Model(
            concrete,
            bars,
            strength,
            rupture,
            lambda rows, section, load: extremal_peak(
                section, load, *take((last, limit, rupture), rows)
            ),
            lambda rows, section: squash(section, last[rows])[0],
        )
        peak = question(c, model, second_order)
        c.report("alpha_u", peak.face / eR)
        c.warn(peak.face > 0.9999 * K * eR, "the compressed face has lost all its stress")
        rising = (peak.face > 0.9999 * limit) & (limit < rupture)
        c.warn(rising, "no peak: the load still rises at the last face strain")
        return peak.load


for _question in QUESTIONS:
    _register(_question)
