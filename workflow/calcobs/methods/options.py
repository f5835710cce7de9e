"""A method's options are its function's keyword arguments."""

import inspect
from collections.abc import Callable, Collection, Mapping
from typing import Annotated, Any, Literal, NamedTuple, TypeVar, Unpack, get_args, get_origin

from annotated_types import Ge, Gt, Le

from calcobs.core.errors import InputError

Positive = Annotated[float, Gt(0)]
NotNegative = Annotated[float, Ge(0)]
Fraction = Annotated[float, Ge(0), Le(1)]
Profile = Literal["common", "native"]
Shrinkage = Literal["off", "column"] | Annotated[float, Ge(0), Le(0.005)]

Value = TypeVar("Value")

REQUIRED = inspect.Parameter.empty


class Option(NamedTuple):
    type: Any
    default: Any

    def describe(self) -> str:
        if get_origin(self.type) is Literal:
            return "|".join(sorted(map(str, get_args(self.type)), key=lambda v: v != self.default))
        return {REQUIRED: "required", None: "optional"}.get(self.default) or str(self.default)

    def read(self, name: str, value: object) -> Any:
        """The value in the option's type, from text or from YAML."""
        from pydantic import ConfigDict, TypeAdapter, ValidationError

        config = ConfigDict(allow_inf_nan=False, arbitrary_types_allowed=True)
        if isinstance(value, str):
            value = exact_name(value, _choices(self.type))
        try:
            return TypeAdapter(self.type, config=config).validate_python(value)
        except ValidationError as error:
            causes = " or ".join(part["msg"].lower() for part in error.errors())
            raise InputError(f"option {name}={value}: {causes}") from None


def _choices(kind: Any) -> list[str]:
    """The words that a type such as `Literal["off"] | float` takes."""
    if get_origin(kind) is Literal:
        return [choice for choice in get_args(kind) if isinstance(choice, str)]
    return [choice for part in get_args(kind) for choice in _choices(part)]


def exact_name(text: str, names: Collection[str]) -> str:
    """The one name that `text` is in any letter case, or else `text`. An exact match wins."""
    alike = {name for name in names if name.casefold() == text.casefold()}
    return alike.pop() if len(alike) == 1 else text


def with_exact_names(given: Mapping[str, Value], names: Collection[str]) -> dict[str, Value]:
    """Options under the spelling that they have in `names`."""
    options: dict[str, Value] = {}
    for text, value in given.items():
        if (name := exact_name(text, names)) in options:
            raise InputError(f"option {name} is given twice")
        options[name] = value
    return options


# Every method takes these; they reach it through its cases.
SHARED = {"profile": Option(Profile, "common"), "shrinkage": Option(Shrinkage, "off")}


def options_of(function: Callable[..., object], skip: int = 1) -> dict[str, Option]:
    """The arguments after the first `skip`. Without an annotation, the default gives the type."""
    options: dict[str, Option] = {}
    for parameter in list(inspect.signature(function, eval_str=True).parameters.values())[skip:]:
        kind, default = parameter.annotation, parameter.default
        if get_origin(kind) is Unpack:  # the way to a name that Python reserves, such as lambda
            hints = get_args(kind)[0].__annotations__
            options |= {name: Option(hint, None) for name, hint in hints.items()}
        if parameter.kind in (parameter.VAR_KEYWORD, parameter.VAR_POSITIONAL):
            continue
        if kind is REQUIRED:
            kind = type(default) if isinstance(default, bool | str) else float
        options[parameter.name] = Option(kind, default)
    return options


def parse_options(text: str) -> dict[str, str]:
    """`k=v;k=v` as a mapping."""
    options: dict[str, str] = {}
    for part in filter(str.strip, text.split(";")):
        name, equals, value = (piece.strip() for piece in part.partition("="))
        if not (name and equals and value):
            raise InputError(f"{part.strip()!r} is not an option: write name=value;name=value")
        if name in options:
            raise InputError(f"option {name} is given twice")
        options[name] = value
    return options


def format_options(options: Mapping[str, object]) -> str:
    return ";".join(f"{name}={value}" for name, value in options.items())
