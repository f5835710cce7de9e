"""What the package may ask about a kind of member.

Every default assumes nothing, so `Member(name)` is the record of a user's own kind.

Load levels, audits and figures use layers that lie above this one. The record therefore names
them as "module:name", and the layer that needs one loads it with `pkgutil.resolve_name`.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from numpy.typing import NDArray

from calcobs.core.arrays import Floats, Mask
from calcobs.core.quantities import Quantity

# The `Cases` of methods/cases.py, which asks these records and so cannot be imported here.
Rows = Any


class Ratio(NamedTuple):
    """How the reinforcement ratio ρ follows from the section."""

    words: str
    # The ratio of each row as a fraction, and NaN where the section is not known.
    of: Callable[[Rows], Floats]
    # Whether it counts all bars over the gross area, or only the tension bars over b·d.
    counts_all_bars: bool


class Tested(NamedTuple):
    """What was measured on each specimen of a dataset, which decides the inputs that it needs."""

    c: Rows
    # Any built-in quantity. Only a user's own method knows what a quantity of their own needs.
    built_in_quantity: Mask
    only_moment_capacity: Mask
    # A load P, or a quantity that depends on the span and the loading.
    whole_member: Mask


class Need(NamedTuple):
    """An input that the built-in methods need of some specimens."""

    rows: Mask
    column: str
    # What would do in its place, or the values that it may have.
    remark: str = ""


class LoadLevels(NamedTuple):
    """Load levels, which are 0 at cracking and 1 at a reference capacity."""

    # The symbol of the action that they measure: M or P.
    action: str
    # Names `function(c, specimens, quantity)`, which returns `ReferenceLoads`.
    reference_loads: str
    # The service load over the capacity, if curves are also read at the service load.
    service_fraction: float | None = None

    @property
    def symbol(self) -> str:
        return f"{self.action}′"

    @property
    def formula(self) -> str:
        x = self.action
        return f"{self.symbol} = ({x} − {x}cr)/({x}u − {x}cr)"


class ReferenceLoads(NamedTuple):
    """Each specimen's loads, in kN or kNm as the quantity's action is."""

    cracking: Floats
    capacity: Floats
    yielding: Floats


@dataclass(frozen=True)
class Member:
    """One kind of member."""

    # As `kind` spells it in dataset.yaml, config.yaml and a method's registration.
    name: str
    # The standard columns that describe its section, size and loading. Their usual ranges, choices
    # and spellings hold for this kind. The columns of materials and results hold for every kind.
    columns: frozenset[str] = frozenset()
    required_inputs: Callable[[Tested], Iterable[Need]] = lambda tested: ()
    # Without a rule, ρ is only what the table states in rho_pct.
    ratio: Ratio | None = None
    # Where As_mm2 and As2_mm2 lie: mainly at the tension face, at two faces, or about the axis.
    bars_at: Literal["", "tension_face", "two_faces", "axis"] = ""
    # Whether it carries the load P over span_mm, so that P and M follow from each other.
    spans: bool = False
    # Whether the load P pulls it, so that it has an elongation in place of a deflection.
    stretches: bool = False
    # Whether its largest load is an axial capacity, or a lateral load beside an axial one.
    is_compressed: bool = False
    # The kind of each row that names none, under a method for this kind. The default is this kind.
    kind_of_unnamed: Callable[[Rows], NDArray[Any]] | None = None
    # Without load levels, each reading is compared at its own load.
    load_levels: LoadLevels | None = None
    # Names its `KindAudits`; see datasets/audit/kind_audits.py.
    audits: str = ""
    # Names `function(study)`, which plans the figures of single specimens. They run methods.
    figures: str = ""
    # Whether a study lists each specimen's relative error, as papers on this kind do.
    lists_errors: bool = False

    @property
    def word(self) -> str:
        """Its name in a sentence: "deep beam" for deep_beam."""
        return self.name.replace("_", " ")

    @property
    def plural(self) -> str:
        return plural_of(self.word)

    @property
    def has_section(self) -> bool:
        """Whether b_mm, h_mm, d_mm and the bars are known to describe one cross-section."""
        return bool(self.bars_at)

    @property
    def ratio_counts_all_bars(self) -> bool:
        return self.ratio is not None and self.ratio.counts_all_bars

    @property
    def ratio_counts_tension_bars(self) -> bool:
        return self.ratio is not None and not self.ratio.counts_all_bars

    @property
    def service_fraction(self) -> float | None:
        return self.load_levels.service_fraction if self.load_levels else None

    def action_for(self, quantity: Quantity) -> str:
        """The load column under which a reading of the quantity is calculated, or ""."""
        return "P_kN" if quantity.action and self.stretches else quantity.action


def plural_of(noun: str) -> str:
    """The regular English plural. A noun that is in the plural already stays as it is."""
    if noun.endswith(("ss", "us", "x", "ch", "sh")):
        return noun + "es"
    if noun.endswith("y") and not noun.endswith(("ay", "ey", "oy", "uy")):
        return noun[:-1] + "ies"
    return noun if noun.endswith("s") else noun + "s"
