"""From a bond law to a registered method: the discrete crack model of Salys et al. around it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Annotated, Any, Literal, TypeAlias, TypeVar, Unpack

import numpy as np
from annotated_types import Ge, Lt

from calcobs.core.arrays import Floats, Index, Mask
from calcobs.core.errors import InputError
from calcobs.mechanics.batch import distinct_rows
from calcobs.mechanics.bond import Block, Bond
from calcobs.mechanics.bond_table import FIRST_SLIP, LAST_SLIP, BondLaw
from calcobs.mechanics.tie import Tie
from calcobs.methods.beam import Formula
from calcobs.methods.cases import Cases
from calcobs.methods.options import Positive, options_of
from calcobs.methods.registry import (
    Credentials,
    Method,
    Native,
    WithLaw,
    find_for_kind,
    method,
)
from calcobs.methods.ties.loads import applied_load, first_crack, require_elastic_bars
from calcobs.methods.ties.member import bar_count, tie_of
from calcobs.methods.written_bars import mean_diameter

Law = TypeVar("Law", bound=Callable[..., Any])

# Table 1: the crack spacing over the transfer length. All but the last are mean spacings.
SPACING_RULES = {
    "bigaj": 1.3,
    "park_paulay": 1.33,
    "rizkalla_hwang": 1.33,
    "janovic_kupfer": 1.4,
    "noakowski": 1.5,
    "mc90": 1.5,
    "bruggeling": 1.5,
    "maximum": 2.0,
}
Spacing: TypeAlias = Literal[tuple(SPACING_RULES)] | Positive  # type: ignore[valid-type]
Gap = Annotated[float, Ge(0), Lt(1)]

# The column that places a profile's section: 0 at one crack, 1 at the next.
POSITION = "_position"

# Each bond law's profile, run like a method though it is no quantity to compare with a test.
PROFILES: dict[str, Method] = {}

# A block of 2*ltr reaches fct itself, within the solver's accuracy.
_ABOVE_FCT = 1.0005


def bond_law(
    id: str,
    *,
    citation: str,
    verification: str = "",
    valid: str = "",
    max_slip: float = LAST_SLIP,
    native: Native | None = None,
    **more: Unpack[Credentials],
) -> Callable[[Law], Law]:
    """Register `law(c, s, option=default, ...)`, the bond stress in MPa at the slip s in mm.

    `c` is a `Cases`, and `s` an array that broadcasts with its symbols. The law becomes a method
    for a tie's `cracking_load`, `transfer_length`, `crack_count`, `mean_strain` and
    `crack_width`.

    Args:
        id: The method's id.
        citation: The source in words.
        verification: What the law rests on, as for `method`.
        valid: The range of validity, in words.
        max_slip: The slip in mm at which the law ends. A case that needs more is declined.
        native: The law's own formulas for `fct` and `Ec`, each from fcm, all in MPa.
        **more: `name`, `references`, `caveat`, `order` and `by_default`, as for `method`.

    Returns:
        A decorator that registers the law and returns it unchanged.
    """
    if not 100 * FIRST_SLIP <= max_slip < np.inf:
        raise InputError(f"{id}: max_slip must be a slip in mm, of {100 * FIRST_SLIP:g} or more")
    model = DiscreteCracks(max_slip)
    register = partial(
        method, id, citation=citation, verification=verification, valid=valid, native=native, **more
    )

    def decorate(law: Law) -> Law:
        for name in sorted(options_of(law, 2).keys() & options_of(model.profile, 2).keys()):
            raise InputError(f"{id}: every bond law has the option {name}; choose another name")
        for quantity in model.QUANTITIES:
            register(quantity=quantity, kind="tie")(WithLaw(getattr(model, quantity), law))
        width = find_for_kind(id, "crack_width", "tie")[0]
        PROFILES[id] = replace(width, quantity="slip", function=WithLaw(model.profile, law))
        return law

    return decorate


@dataclass(frozen=True)
class DiscreteCracks:
    """The quantities under any bond law. All cracks form at Pcr, and none is added later."""

    QUANTITIES = ("cracking_load", "transfer_length", "crack_count", "mean_strain", "crack_width")

    max_slip: float

    def cracking_load(self, law: Formula, c: Cases, **own: Any) -> Floats:
        return first_crack(c, tie_of(c))  # (8)

    def transfer_length(self, law: Formula, c: Cases, strain_gap: Gap = 0.0, **own: Any) -> Floats:
        tie = tie_of(c)
        require_elastic_bars(c, tie.Pcr)
        ltr = self._bond(c, tie, strain_gap, partial(law, **own)).transfer_length()  # (11)
        _decline_unsolved(c, True, ltr, ltr)
        return ltr

    def crack_count(
        self, law: Formula, c: Cases, spacing: Spacing = 1.5, strain_gap: Gap = 0.0, **own: Any
    ) -> Floats:
        ltr = self.transfer_length(law, c, strain_gap, **own)
        lcr = _factor(c, spacing) * ltr
        _report_spacing(c, True, ltr, lcr)
        return c.length / lcr

    def mean_strain(
        self, law: Formula, c: Cases, spacing: Spacing = 1.5, strain_gap: Gap = 0.0, **own: Any
    ) -> Floats:
        tie, P = tie_of(c), applied_load(c)
        bond = self._bond(c, tie, strain_gap, partial(law, **own))
        block = _block(c, tie, bond, P, spacing)
        return np.where(P > tie.Pcr, bond.mean_strain(P, block), tie.uncracked_strain(P))  # (21)

    def crack_width(
        self, law: Formula, c: Cases, spacing: Spacing = 2.0, strain_gap: Gap = 0.0, **own: Any
    ) -> Floats:
        tie, P = tie_of(c), applied_load(c)
        block = _block(c, tie, self._bond(c, tie, strain_gap, partial(law, **own)), P, spacing)
        return np.where(P > tie.Pcr, 2 * block.crack_slip, 0.0)  # (21)

    def profile(
        self, law: Formula, c: Cases, spacing: Spacing = 1.5, strain_gap: Gap = 0.0, **own: Any
    ) -> Floats:
        """One section a row. Slip and bond stress change sign in the middle of the block."""
        tie, law = tie_of(c), partial(law, **own)
        c.assume(np.isnan(c.get("P")), "P just above the cracking load")
        c = c.select_rows(P=c.get("P", np.nextafter(tie.Pcr, np.inf)))
        P, position = applied_load(c), c.get_given(POSITION)
        c.decline(P <= tie.Pcr, "uncracked")
        bond = self._bond(c, tie, strain_gap, law)
        block = _block(c, tie, bond, P, spacing)
        x, side = 2 * block.half_length * position, np.sign(0.5 - position)
        slip, gradient = bond.point(block, np.minimum(x, 2 * block.half_length - x))
        tau = _stress(law, c, np.maximum(slip, 1e-30)[None])[0]
        Nc = np.where(np.abs(position - 0.5) == 0.5, 0.0, bond.concrete_force(P, gradient))
        c.report("x_mm", x)
        c.report("bond_stress_MPa", np.where(slip > 0, side * tau, 0.0))
        c.report("Ns_kN", P - Nc)  # (2)
        c.report("Nc_kN", Nc)
        return np.where(slip > 0, side * slip, slip)

    def _bond(self, c: Cases, tie: Tie, gap: float, law: Formula) -> Bond:
        u = bar_count(c) * np.pi * mean_diameter(c)
        # A trial lets the law decline its rows before any is solved, and shows what it reads.
        trial = c.at_stations()
        _stress(law, trial, np.outer([FIRST_SLIP, self.max_slip], np.ones(len(c))))
        tabled = BondLaw(
            lambda rows, s: _stress(law, c.at_stations(rows), s), _variants(trial), self.max_slip
        )
        return Bond(tie, u, tabled, c.open_rows(), gap)


def _stress(law: Formula, c: Cases, s: Floats) -> Floats:
    return np.broadcast_to(np.asarray(law(c, s), float), s.shape)


def _variants(c: Cases) -> Index:
    """The same number for rows that agree in every symbol read so far."""
    columns: list[Floats] = [np.zeros(len(c))]
    for values in c.get_used().values():
        if values.dtype != object:
            columns.append(values)
        elif (values != values[0]).any():
            columns.append(np.unique(values.astype(str), return_inverse=True)[1].astype(float))
    return distinct_rows(columns)[1]


def _factor(c: Cases, spacing: str | float) -> float:
    factor = SPACING_RULES[spacing] if isinstance(spacing, str) else spacing
    c.warn(not 1 <= factor <= 2, "crack spacing outside 1 to 2 transfer lengths")  # (3)
    return factor


def _block(c: Cases, tie: Tie, bond: Bond, P: Floats, spacing: str | float) -> Block:
    block, cracked = bond.block(P, _factor(c, spacing)), P > tie.Pcr
    _decline_unsolved(c, cracked, block.ltr, block.crack_slip)
    _report_spacing(c, cracked, block.ltr, 2 * block.half_length)
    stress = bond.concrete_force(P, np.where(cracked, block.midway_gradient, 0.0)) / tie.Ac
    c.report("concrete_stress_MPa", stress)
    c.warn(stress > _ABOVE_FCT * tie.fct, "concrete stress above fct: the model adds no crack")
    return block


def _decline_unsolved(c: Cases, rows: Mask | bool, ltr: Floats, result: Floats) -> None:
    endless = rows & np.isinf(ltr)
    c.warn(endless, "the strains never meet under a law that starts linearly: set strain_gap")
    c.decline(endless, "no_transfer_length")
    c.decline(rows & np.isnan(result), "slip_beyond_bond_law")


def _report_spacing(c: Cases, cracked: Mask | bool, ltr: Floats, lcr: Floats) -> None:
    c.report("transfer_length_mm", np.where(cracked, ltr, np.nan))
    c.report("crack_spacing_mm", np.where(cracked, lcr, np.nan))
    too_short = np.isfinite(lcr) & (lcr > c.get("length"))
    c.warn(cracked & too_short, "the tie is shorter than the crack spacing")
