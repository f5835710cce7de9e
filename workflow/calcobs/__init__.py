"""How well calculation methods for reinforced concrete predict real tests.

The names in `__all__` are the public interface. Every subpackage is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from calcobs.core.paths import BUNDLED as _BUNDLED
from calcobs.core.version import __version__ as __version__

if TYPE_CHECKING:
    from calcobs.api.compare import compare, load_tests
    from calcobs.api.result import Result
    from calcobs.api.summarise import summarise
    from calcobs.calc.profiles import bond_profiles
    from calcobs.calc.table import calculate
    from calcobs.core.errors import InputError
    from calcobs.inversion.frames import invert
    from calcobs.methods.cases import Cases
    from calcobs.methods.learned_models import learned
    from calcobs.methods.registry import method
    from calcobs.methods.tension_law import tension_law
    from calcobs.methods.ties.discrete import bond_law

__all__ = [
    "SNAKEFILE",
    "Cases",
    "InputError",
    "Result",
    "bond_law",
    "bond_profiles",
    "calculate",
    "compare",
    "invert",
    "learned",
    "load_tests",
    "method",
    "summarise",
    "tension_law",
]

# The workflow, for a study folder's Snakefile to include.
SNAKEFILE = str(_BUNDLED / "Snakefile")

# Imported on first use, so that the command line starts without pandas.
_HOMES = {
    "Cases": "calcobs.methods.cases",
    "InputError": "calcobs.core.errors",
    "Result": "calcobs.api.result",
    "bond_law": "calcobs.methods.ties.discrete",
    "bond_profiles": "calcobs.calc.profiles",
    "calculate": "calcobs.calc.table",
    "compare": "calcobs.api.compare",
    "invert": "calcobs.inversion.frames",
    "learned": "calcobs.methods.learned_models",
    "load_tests": "calcobs.api.compare",
    "method": "calcobs.methods.registry",
    "summarise": "calcobs.api.summarise",
    "tension_law": "calcobs.methods.tension_law",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'calcobs' has no attribute {name!r}")
    # Built-in ids come first, so that a clash is the newcomer's error.
    if name in ("bond_law", "learned", "method", "tension_law"):
        import_module("calcobs.methods.discovery").load_built_in()
    return getattr(import_module(_HOMES[name]), name)
