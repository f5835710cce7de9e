"""The first stage of Salys et al. as they solve it: marching to the transfer length in steps.

The methods integrate exactly. The paper does not state its step, and a coarse one moves the result.
"""

from collections.abc import Callable

import numpy as np

from calcobs.core.arrays import Floats
from calcobs.methods.cases import Cases

_MOST_STEPS, _ITERATIONS = 1000, 12


def marched_length(c: Cases, law: Callable[[Cases, Floats], Floats], step: Floats) -> Floats:
    """The transfer length in mm of one tie with one bar, for each step in mm."""
    concrete, bar = c.Ec * c.get_gross_area(), c.Es * c.As
    P = c.fct / c.Ec * (concrete + bar)  # (8)
    length, slip = np.zeros((2, len(step)))
    strain, at_crack = length + c.fct / c.Ec, P / bar  # (12)
    for _ in range(_MOST_STEPS):
        if not (going := strain < at_crack).any():
            return length
        new = strain + 0.1 * np.abs(at_crack - strain)
        for _ in range(_ITERATIONS):
            mean = (new + strain) / 2
            new_slip = slip + step * (mean - (P - bar * mean) / concrete)  # (13) to (15)
            new = strain + law(c, np.maximum(new_slip, 0)) * np.pi * c.bar * step / bar  # (16)
        strain, slip = np.where(going, [new, new_slip], [strain, slip])
        length = length + going * step  # (17)
    return np.where(strain < at_crack, np.nan, length)
