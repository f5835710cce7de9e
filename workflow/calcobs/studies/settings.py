"""What a study can say in config.yaml."""

from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PrivateAttr,
    TypeAdapter,
    ValidationError,
    field_serializer,
    field_validator,
    model_validator,
)

from calcobs.core.columns import tag_name
from calcobs.core.direction import Direction
from calcobs.core.errors import InputError
from calcobs.core.quantities import Quantity
from calcobs.datasets.description import Kind, Source, Text
from calcobs.members.kinds import default_kind, is_own, member_named
from calcobs.members.record import Member
from calcobs.methods.options import Profile, exact_name, format_options, parse_options
from calcobs.methods.registry import (
    known_ids,
    known_quantities,
    methods_of_quantities,
    quantity_named,
)
from calcobs.studies.bands import AXIAL_RATIO, RHO, RHO_EDGES, Bands
from calcobs.studies.paper_keys import Published, TableKey

Value = bool | int | float | str
MOST_FEATURED = 8  # methods in the main text of the documents


def _tags_quantities(names: list[str]) -> list[str]:
    return [exact_name(name, {"all", *known_quantities()}) for name in names]


def _listed(value: object) -> object:
    return value if isinstance(value, list) else [value]


def _or_only(key: str) -> BeforeValidator:
    """A bare value stands for `{key: value}`."""
    return BeforeValidator(lambda v: v if isinstance(v, dict | BaseModel) else {key: v})


def _rising(values: list[float]) -> list[float]:
    if any(a >= b for a, b in pairwise(values)):
        raise ValueError("must rise from one value to the next")
    return values


def _bounds(value: object) -> object:
    if not isinstance(value, list) or len(value) != 2:
        raise ValueError("should be the lower and the upper bound, as [0.5, 2.0]")
    return value


def _as_typed(value: object) -> object:
    """The mark 1.10 is not 1.1, and would become it on its way through JSON."""
    return str(value) if isinstance(value, float) and str(value) != str(float(value)) else value


def _as_options(value: object) -> object:
    try:
        return parse_options(value) if isinstance(value, str) else value
    except InputError as error:
        raise ValueError(str(error)) from None


def _direction(value: object) -> Direction:
    try:
        return Direction.named(value)
    except InputError as error:
        raise ValueError(str(error).removeprefix("ratio ")) from None


def _shrinkage(value: object) -> object:
    is_strain = isinstance(value, int | float) and not isinstance(value, bool)
    if value in ("off", "column") or (is_strain and 0 <= value <= 0.005):  # type: ignore[operator]
        return value
    raise ValueError(f"should be off, column, or a strain from 0 to 0.005, not {value!r}")


Names = Annotated[list[str], BeforeValidator(_listed)]
Tag = Annotated[str, AfterValidator(tag_name)]
Tags = Annotated[list[Tag], BeforeValidator(_listed)]
Typed = Annotated[Value, BeforeValidator(_as_typed)]
Values = Annotated[list[Typed], BeforeValidator(_listed), Field(min_length=1)]
Options = Annotated[dict[str, Value], BeforeValidator(_as_options)]
Shrinkage = Annotated[str | float, BeforeValidator(_shrinkage)]
Levels = Annotated[
    list[Annotated[float, Field(gt=0, le=1)]], Field(min_length=1), AfterValidator(_rising)
]
Edges = Annotated[list[Annotated[float, Field(gt=0)]], Field(min_length=1), AfterValidator(_rising)]
Rising = Annotated[list[float], Field(min_length=1), AfterValidator(_rising)]
Margin = Annotated[float, Field(ge=0, le=1)]
# A column by its values, or {column: edges} by bands.
Grouping = Annotated[
    dict[str, Rising | None],
    BeforeValidator(lambda value: {value: None} if isinstance(value, str) else value),
]
# A tag, and the quantities whose statistics it stays out of.
TagRule = dict[Tag, Annotated[Names, AfterValidator(_tags_quantities)]]


class Settings(BaseModel):
    model_config = ConfigDict(
        extra="forbid", strict=True, allow_inf_nan=False, frozen=True, serialize_by_alias=True
    )


class PredictionSource(Source):
    """A table as dataset.yaml describes one, but its file may lie anywhere."""

    file: Text


PredictionSources = Annotated[
    list[Annotated[PredictionSource, _or_only("file")]],
    BeforeValidator(lambda value: [] if value is None else _listed(value)),
]


class MethodChoice(Settings):
    id: str
    options: Options = {}
    label: Annotated[str, Field(min_length=1)] | None = None
    fit: dict[str, Annotated[Rising, BeforeValidator(_bounds)]] = {}
    predictions: PredictionSources = []
    # The DataFrame that `compare` was given in place of that file, and what was read of either.
    _frame: Any = PrivateAttr(None)
    _read: Any = PrivateAttr(None)

    @model_validator(mode="wrap")
    @classmethod
    def _as_known(cls, entry: Any, validate: Callable[[Any], Self]) -> Self:
        """Spells the id as it is registered, and sets a DataFrame of predictions aside."""
        if isinstance(entry, dict) and callable(entry.get("id")):
            raise ValueError(
                "is a function; give the id under which `calcobs.method` registered it"
            )
        if not (isinstance(entry, dict) and isinstance(entry.get("id"), str)):
            return validate(entry)
        source = entry.get("predictions")
        for key in (key for key in entry if key in Source.model_fields):
            raise ValueError(f"{key} belongs to a table: `predictions: {{file: ..., {key}: ...}}`")
        if source is None or (isinstance(source, list) and not source):
            ids = {"all", *known_ids()}
            return validate(entry | {"id": exact_name(entry["id"], ids)})
        if not hasattr(source, "iloc"):
            return validate(entry)
        choice = validate(entry | {"predictions": "a DataFrame"})
        choice._frame = source
        return choice

    @field_serializer("predictions")
    def _as_written(self, sources: list[PredictionSource]) -> list[dict[str, Any]]:
        return [source.model_dump(by_alias=True, exclude_unset=True) for source in sources]

    @property
    def files(self) -> str:
        """The names of its tables of predictions."""
        return ", ".join(dict.fromkeys(Path(source.file).name for source in self.predictions))

    @property
    def name(self) -> str:
        """The method's name in the tables."""
        options = format_options(self.options)
        return self.label or (f"{self.id}({options})" if options else self.id)


Choices = Annotated[list[Annotated[MethodChoice, _or_only("id")]], BeforeValidator(_listed)]


class Filter(Settings):
    is_: Values | None = Field(None, alias="is")
    not_: Values | None = Field(None, alias="not")
    min: float | None = None
    max: float | None = None

    @model_validator(mode="after")
    def _says_something(self) -> Self:
        if not self.model_dump(exclude_none=True):
            raise ValueError("needs a value, or one of is, not, min and max")
        if self.min is not None and self.max is not None and self.min > self.max:
            raise ValueError("min is above max")
        return self


class Variant(Settings):
    """The same study with one assumption changed."""

    profile: Profile | None = None
    shrinkage: Shrinkage | None = None
    options: Options = {}
    keep_tags: Tags = []


class Scatter(Settings):
    cov: Annotated[float, Field(ge=0, le=1)] = 0
    cov_if_filled: Annotated[float, Field(ge=0, le=1)] | None = None


class Uncertainty(Settings):
    inputs: Annotated[dict[str, Annotated[Scatter, _or_only("cov")]], Field(min_length=1)]
    samples: Annotated[int, Field(ge=2, le=1_000_000)] = 1000
    seed: Annotated[int, Field(ge=0)] = 0
    shards: Annotated[int, Field(ge=1, le=1000)] = 2


class Safety(Settings):
    """The options of the safety table."""

    v_rt: Annotated[float, Field(ge=0)] = 0
    alpha_r: Annotated[float, Field(gt=0, le=1)] = 0.8
    beta: Annotated[float, Field(gt=0)] = 3.8
    demerit_scale: Literal["collins", "five_class"] = "collins"


def _switched(value: object) -> object:
    """`true` stands for the default options, and `false` for none."""
    if isinstance(value, bool):
        return {} if value else None
    if value is None or isinstance(value, dict | Safety):
        return value
    raise ValueError("should be true, or its options, as {alpha_r: 0.8, beta: 3.8}")


SafetyKey = Annotated[Safety | None, BeforeValidator(_switched)]


def safety_options(value: object) -> Safety | None:
    """The key `safety`, given as an argument. A wrong one raises InputError."""
    try:
        return TypeAdapter[Safety | None](SafetyKey).validate_python(value, strict=False)
    except ValidationError as error:
        fault = error.errors()[0]
        cause = fault["msg"].removeprefix("Value error, ").removeprefix("Input ")
        if fault["type"] == "extra_forbidden":
            cause = f"is no option; the options are {', '.join(Safety.model_fields)}"
        raise InputError(f"{'.'.join(['safety', *map(str, fault['loc'])])} {cause}") from None


def reason_for_no_verdicts(value: object) -> str | None:
    """The reason stands in the documents, so `true` is not enough."""
    if value is None or value is False:
        return None
    if not isinstance(value, str) or value.strip().lower() in ("", "true", "yes", "false", "no"):
        raise ValueError("give the reason as a sentence, such as: The source does not define yield")
    return " ".join(value.split())


# What the values of a `table` are called, unless the study says what they are.
UNNAMED_QUANTITY = "value"
INHERITED = ("profile", "levels", "bands", "practical_margin")


class Study(Settings):
    """The keys of INHERITED come from the top of the file unless given; `leave_out` adds to it."""

    title: str = ""
    quantity: Annotated[Names, Field(min_length=1)]
    kind: Kind | None = None
    sampling: Literal["levels", "single", "readings", "cycles"] = "levels"
    methods: Annotated[Choices, Field(min_length=1)] = [MethodChoice(id="all")]
    options: Options = {}
    profile: Profile = "common"
    shrinkage: Shrinkage = "off"
    datasets: Names | None = None
    filters: dict[str, Annotated[Filter, _or_only("is")]] = {}
    leave_out: TagRule = {}
    keep_tags: Tags = []
    keep_beyond_yield: bool = False
    levels: Levels = [step / 10 for step in range(1, 11)]
    durations: Edges = [28, 90, 365, 730, 1825]
    band_by: Annotated[str, Field(min_length=1)] = RHO
    bands: Rising = RHO_EDGES
    # Not for users: `Config.study` sets it where `band_by` has no edges of its own.
    bands_inherited: bool = Field(False, alias="_bands_inherited")
    axial_bands: Edges | None = None
    group_by: Annotated[list[Grouping], BeforeValidator(_listed)] = []
    practical_margin: Margin = 0.02
    no_verdicts: Annotated[str | None, BeforeValidator(reason_for_no_verdicts)] = None
    sensitivity: dict[str, Variant] = {}
    uncertainty: Uncertainty | None = None
    ratio: Annotated[Direction, BeforeValidator(_direction)] = Direction.CALCULATED_OVER_OBSERVED
    trends: Names = []
    safety: SafetyKey = None
    featured: Names = []
    without_methods: Names = []
    notes: Names = []
    table: TableKey = None
    published: Published | None = None

    @model_validator(mode="before")
    @classmethod
    def _table_needs_no_quantity(cls, keys: Any) -> Any:
        has_table = isinstance(keys, dict) and keys.get("table") is not None
        return {"quantity": UNNAMED_QUANTITY, **keys} if has_table else keys

    @field_validator("quantity")
    @classmethod
    def _spelt_as_known(cls, names: list[str]) -> list[str]:
        return [exact_name(name, known_quantities()) for name in names]

    @field_serializer("ratio")
    def _as_text(self, ratio: Direction) -> str:
        return ratio.value

    @property
    def main_bands(self) -> Bands:
        """Those of the main table, the ranking and the figures."""
        return Bands(self.band_by, self.bands)

    @property
    def bands_of_axial_load(self) -> Bands | None:
        return Bands(AXIAL_RATIO, self.axial_bands) if self.axial_bands else None

    @property
    def groupings(self) -> list[tuple[str, list[float] | None]]:
        return [pair for entry in self.group_by for pair in entry.items()]

    @property
    def is_fitted(self) -> bool:
        return any(choice.fit for choice in self.methods)

    @property
    def prediction_files(self) -> list[str]:
        """Relative to the study folder."""
        return [source.file for choice in self.methods for source in choice.predictions]

    @property
    def printed_files(self) -> list[str]:
        """Those of `table` and of the published rows, relative to the study folder."""
        tables = self.table, self.published and self.published.rows
        return [str(Path(keys.file).expanduser()) for keys in tables if keys and keys.file]

    @property
    def member(self) -> str:
        """The kind of specimen: as given, or the one that the quantities and methods imply."""
        if self.kind:
            return self.kind
        if self.table:
            return "specimen"
        implied = default_kind({quantity_named(id).members[0] for id in self.quantity})
        served = {kind for m in methods_of_quantities(self.quantity) for kind in m.kinds}
        # A table of predictions serves any kind, so then the methods settle nothing.
        if len(served) == 1 and is_own(min(served)) and not self.prediction_files:
            return served.pop()
        return implied

    @property
    def record(self) -> Member:
        return member_named(self.member)

    def sampling_of(self, quantity: Quantity) -> str:
        """What the default, `levels`, means where there are no load levels."""
        if self.sampling != "levels":
            return self.sampling
        if quantity.axis == "load" and self.record.load_levels is None:
            return "readings"
        return "cycles" if quantity.axis == "cycle" else "levels"

    def left_out_tags(self, quantity: str) -> list[str]:
        return [
            tag
            for tag, quantities in self.leave_out.items()
            if {"all", quantity} & set(quantities) and tag not in self.keep_tags
        ]

    def under(self, variant: Variant) -> "Study":
        changes = variant.model_dump(exclude_none=True) | {
            "options": self.options | variant.options,
            "keep_tags": self.keep_tags + variant.keep_tags,
        }
        return self.model_copy(update=changes)
