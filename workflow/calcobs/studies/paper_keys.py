"""The keys `table` and `published` of a study: what a paper prints, as config.yaml gives it."""

import re
from decimal import Decimal
from pathlib import PurePath
from typing import Annotated, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator

from calcobs.core.errors import InputError, Problem
from calcobs.core.yaml_files import validation_problems

COUNTS = ("n", "n_specimens", "n_programmes", "n_levels")


def _as_typed(value: object) -> object:
    """A number or a path as text. A number in config.yaml keeps its zeros: 1.10 is not 1.1."""
    is_number = isinstance(value, int | float | Decimal) and not isinstance(value, bool)
    return str(value) if is_number or isinstance(value, PurePath) else value


def _printed_number(value: object) -> str:
    text = str(_as_typed(value)).strip().replace("−", "-")
    if re.fullmatch(r"-?\d+,\d+", text):
        text = text.replace(",", ".")
    if not re.fullmatch(r"[-+]?(\d{1,20}\.?\d{0,20}|\.\d{1,20})([eE][-+]?\d{1,2})?", text):
        raise ValueError(f"should be one number as it is printed, such as 1.10, not {value!r}")
    return text


def _count(value: object) -> str:
    if not re.fullmatch(r"\d{1,12}", text := str(_as_typed(value)).strip()):
        raise ValueError(f"should be a whole number, not {value!r}")
    return text


def _listed(value: object) -> list[object]:
    return list(value) if isinstance(value, list | tuple) else [] if value is None else [value]


def _file_alone(value: object) -> object:
    return {"file": value} if isinstance(value, str) else value


Name = Annotated[str, Field(min_length=1), BeforeValidator(_as_typed)]
Number = Annotated[str, BeforeValidator(_printed_number)]
Count = Annotated[str, BeforeValidator(_count)]
RowNumber = Annotated[int, Field(ge=1, le=10**9)]


def _by_method(value: object) -> object:
    """Headers in a list, or one alone, are the names of their methods too."""
    return value if isinstance(value, dict) else {str(each): each for each in _listed(value)}


HeadersByMethod = Annotated[dict[Name, Name], BeforeValidator(_by_method)]


class PaperKeys(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, frozen=True)


class FileKeys(PaperKeys):
    """A table's file, how to read it, and the headers that say which specimen a row is of."""

    file: Name | None = None
    sheet: Name | None = None
    encoding: Name | None = None
    delimiter: Name | None = None
    decimal: Literal[".", ","] | None = None
    header_row: RowNumber | None = None
    skip_rows: Annotated[list[RowNumber], BeforeValidator(_listed)] = []
    last_row: RowNumber | None = None
    missing: Annotated[list[Name], BeforeValidator(_listed)] = []
    specimen: Name | None = None
    programme: Name | None = None


class GivenTable(FileKeys):
    """`table`: observed and calculated values, in place of datasets and methods."""

    file: Name
    observed: Name | None = None
    calculated: HeadersByMethod = {}


class PublishedRows(FileKeys):
    """`published.rows`: a printed value for each specimen. With no `file`, they are in `table`."""

    level: Name | None = None
    quantity: Name | None = None
    ratio: HeadersByMethod = {}
    calculated: HeadersByMethod = {}

    @model_validator(mode="after")
    def _names_a_column(self) -> Self:
        if not (self.ratio or self.calculated):
            raise ValueError("needs `ratio` or `calculated`, as in `ratio: {aci: Vexp/Vpred}`")
        return self


class PublishedFigures(PaperKeys):
    """An entry of `published.figures`: the statistics that are printed for one method's ratios."""

    method: Name
    band: Name = "all"
    level: Name = "all"
    quantity: Name | None = None
    bars: Literal["steel", "frp"] | None = None
    # Each statistic is text, since its digits give its tolerance.
    n: Count | None = None
    n_specimens: Count | None = None
    n_programmes: Count | None = None
    n_levels: Count | None = None
    mean: Number | None = None
    median: Number | None = None
    sd: Number | None = None
    cov: Number | None = None
    cov_pct: Number | None = None
    min: Number | None = None
    max: Number | None = None
    mean_min: Number | None = None
    mean_max: Number | None = None
    sd_min: Number | None = None
    sd_max: Number | None = None

    @property
    def printed(self) -> dict[str, Decimal]:
        """The statistics that are given, by name."""
        place = {"method", "band", "level", "quantity", "bars"}
        given = self.model_dump(exclude=place, exclude_none=True)
        return {name: Decimal(text) for name, text in given.items()}

    @model_validator(mode="after")
    def _gives_a_figure(self) -> Self:
        if not self.printed:
            raise ValueError("needs a printed figure, such as `mean: 1.39` or `cov_pct: 19.3`")
        if self.cov and float(self.cov) >= 3:
            raise ValueError(f"`cov` is a fraction; for per cent, write `cov_pct: {self.cov}`")
        return self


class Published(PaperKeys):
    """`published`: what a paper prints, to be set beside the study's results."""

    citation: str = ""
    note: str = ""
    # What was chosen so as to meet the paper.
    fitted: str = ""
    # How closely that choice is known, as a share of our values. It makes nothing `reproduced`.
    fitted_within_pct: Annotated[float, Field(ge=0, le=10)] = 0
    # The inputs that the paper prints rounded, each with the step of its last digit.
    rounded: dict[str, Annotated[float, Field(ge=0)]] = {}
    figures: Annotated[list[PublishedFigures], BeforeValidator(_listed)] = []
    rows: PublishedRows | None = None

    def plausible(self, value: float) -> tuple[float, float]:
        """The lowest and the highest that our value may be, for all that is known of the fit."""
        spread = abs(value) * self.fitted_within_pct / 100
        return value - spread, value + spread

    @model_validator(mode="after")
    def _gives_a_number(self) -> Self:
        if not (self.figures or self.rows):
            raise ValueError("needs `figures` or `rows`")
        if self.fitted_within_pct and not self.fitted:
            raise ValueError("`fitted_within_pct` needs `fitted`, which says what was fitted")
        return self


TableKey = Annotated[GivenTable | None, BeforeValidator(_file_alone)]
_MODELS = (GivenTable, PublishedRows, PublishedFigures, Published)
PAPER_KEYS = {name for model in _MODELS for name in model.model_fields}


def published_argument(value: object) -> Published | None:
    """The key `published`, given as an argument. A wrong one raises InputError."""
    try:
        return None if value is None else Published.model_validate(value, strict=False)
    except ValidationError as error:
        raise InputError(
            Problem(problem.cause, key=".".join(filter(None, ["published", problem.key])))
            for problem in validation_problems(error, "", PAPER_KEYS)
        ) from None
