"""A method's options are its function's keyword arguments."""

import inspect
from collections.abc import Callable, Mapping
from typing import Annotated, Any, Literal, NamedTuple, Unpack, get_args, get_origin

from annotated_types import Ge, Gt, Le

from calcobs.core.errors import InputError

Positive = Annotated[float, Gt(0)]
Fraction = Annotated[float, Ge(0), Le(1)]
Profile = Literal["common", "native"]
Shrinkage = Literal["off", "column"] | Annotated[float, Ge(0), Le(0.005)]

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
        try:
            return TypeAdapter(self.type, config=config).validate_python(value)
        except ValidationError as error:
            causes = " or ".join(part["msg"].lower() for part in error.errors())
            raise InputError(f"option {name}={value}: {causes}") from None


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
