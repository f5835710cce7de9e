"""From a tension law to the methods that use it: the layered beam, and the smeared tie."""

from collections.abc import Callable
from functools import partial
from typing import Unpack

from calcobs.methods.curvature import layered
from calcobs.methods.registry import Credentials, Native, WithLaw, method
from calcobs.methods.ties import smeared


def tension_law(
    id: str,
    *,
    citation: str,
    verification: str = "U",
    valid: str = "",
    native: Native | None = None,
    needs_beam: bool = False,
    **more: Unpack[Credentials],
) -> Callable[[layered.Law], layered.Law]:
    """Register `law(c, ecr, option=default, ...)`, the concrete's stress after cracking."""
    register = partial(
        method, id, citation=citation, verification=verification, valid=valid, native=native, **more
    )

    def decorate(law: layered.Law) -> layered.Law:
        register(quantity="curvature")(WithLaw(layered.curvature, law, layered.along_span))
        if not needs_beam:
            register(quantity="cracking_load", kind="tie")(WithLaw(smeared.law_cracks_at, law))
            register(quantity="mean_strain", kind="tie")(WithLaw(smeared.law_strain, law))
        return law

    return decorate
