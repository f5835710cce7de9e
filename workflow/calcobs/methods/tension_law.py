"""From a tension law to the methods that use it: the layered beam, and the smeared tie."""

from collections.abc import Callable
from functools import partial, wraps
from typing import Any, Unpack

import numpy as np

from calcobs.core.arrays import Floats
from calcobs.core.errors import InputError
from calcobs.mechanics.laws import Softening
from calcobs.mechanics.softening import TABLE_NODES, tabulated
from calcobs.methods.beam import Formula
from calcobs.methods.cases import Cases
from calcobs.methods.curvature import layered
from calcobs.methods.options import options_of
from calcobs.methods.registry import Credentials, Decorated, Native, WithLaw, method
from calcobs.methods.ties import smeared


def tension_law(
    id: str,
    *,
    citation: str,
    verification: str = "",
    valid: str = "",
    native: Native | None = None,
    needs_beam: bool = False,
    **more: Unpack[Credentials],
) -> Callable[[Decorated], Decorated]:
    """Register `law(c, e, option=default, ...)`, cracked concrete's stress in MPa at the strain e.

    `c` is a `Cases`, which here also has `c.ecr`, the strain at cracking. `e` is an array of
    strains from `c.ecr` on, which broadcasts with the symbols. Below `c.ecr` the concrete is
    elastic, and a negative stress counts as zero. The law is read at 300 strains, and joined by
    straight lines. Hsu's law would be:

        @calcobs.tension_law("mine", citation="Hsu (1993)")
        def mine(c, e, exponent=0.4):
            return c.fct * (c.ecr / e) ** exponent

    It becomes a method for a beam's `curvature`, `deflection`, `yield_deflection` and
    `cracking_load` by the layered section, and for a tie's `mean_strain` and `cracking_load`.
    Its keyword arguments are options, beside `Ect` and `compression`, and can be fitted.

    Args:
        id: The method's id.
        citation: The source in words.
        verification: What the law rests on, as for `method`.
        valid: The range of validity, in words.
        native: The law's own formulas for `fct`, `Ec` and `Ect`, each from fcm, all in MPa.
        needs_beam: True for a law that reads a beam's symbols, such as `c.d`. It gets no ties.
        **more: `name`, `references`, `caveat`, `order` and `by_default`, as for `method`.

    Returns:
        A decorator that registers the law and returns it unchanged.

    Raises:
        InputError: The id is taken, or an option has a name that every tension law has.
    """
    about: dict[str, Any] = {
        "citation": citation,
        "verification": verification,
        "valid": valid,
        "native": native,
    }

    def decorate(law: Decorated) -> Decorated:
        for name in sorted(options_of(law, 2).keys() & {"Ect", "compression", "shear"}):
            raise InputError(f"{id}: every tension law has the option {name}; choose another name")
        softening_law(id, needs_beam, **about, **more)(wraps(law)(partial(_as_table, law)))
        return law

    return decorate


def _as_table(law: Formula, c: Cases, ecr: Floats, **options: Any) -> Softening:
    e = TABLE_NODES[:, None] * ecr
    stress = law(c.at_stations(ecr=ecr), e, **options)
    if stress is None:
        raise ValueError("it returned nothing, not a stress for each strain")
    g = np.broadcast_to(np.asarray(stress, float), e.shape) / c.fct
    c.decline(~np.isfinite(g).all(axis=0), "tension_law_not_finite")
    c.assume((g < 0).any(axis=0), "the law's negative stresses count as zero")
    return tabulated(np.fmax(g, 0))


def softening_law(
    id: str, needs_beam: bool = False, beam_caveat: str = "", **about: Any
) -> Callable[[Decorated], Decorated]:
    """As `tension_law`, for `law(c, ecr, ...)` that gives a shape whose integrals are known.

    `beam_caveat` takes the place of `caveat` where it is true of beams, and not of ties.
    """
    register = partial(method, id, **about)
    for_beams = partial(register, caveat=beam_caveat) if beam_caveat else register

    def decorate(law: Decorated) -> Decorated:
        for_beams(quantity="curvature")(WithLaw(layered.curvature, law, layered.along_span))
        if not needs_beam:
            register(quantity="cracking_load", kind="tie")(WithLaw(smeared.law_cracks_at, law))
            register(quantity="mean_strain", kind="tie")(WithLaw(smeared.law_strain, law))
        return law

    return decorate
