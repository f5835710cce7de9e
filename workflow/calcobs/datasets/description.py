"""The schema of dataset.yaml."""

import re
from pathlib import Path, PureWindowsPath
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    field_validator,
    model_validator,
)

from calcobs.core.columns import COLUMNS, standard_column
from calcobs.core.errors import InputError, Problem, did_you_mean
from calcobs.core.yaml_files import read_yaml, validation_problems
from calcobs.datasets.catalogue import description_file
from calcobs.members.kinds import read_kind

# What `calcobs add` writes where the user names no source.
NO_CITATION = "not given yet"


def _listed(value: object) -> object:
    """One item may stand for a list of one, and an empty key for an empty list."""
    return value if isinstance(value, list) else [] if value is None else [value]


Kind = Annotated[str, AfterValidator(read_kind)]


def _short_for(key: str) -> BeforeValidator:
    return BeforeValidator(lambda value: value if isinstance(value, dict) else {key: value})


def _inside_folder(name: str) -> str:
    # Windows reads the most into a name (drives, both slashes), so its rules hold everywhere.
    path = PureWindowsPath(name)
    climbs = any(not part.strip(". ") for part in path.parts)
    if path.anchor or climbs or not path.parts or re.search(r"[:\x00-\x1f]", name):
        raise ValueError("must name a file inside the dataset's folder, with no .. and no drive")
    return path.as_posix()


def _matching(pattern: str, what: str) -> AfterValidator:
    def check(text: str) -> str:
        if not re.fullmatch(pattern, text):
            raise ValueError(f"must be {what}")
        return text

    return AfterValidator(check)


Text = Annotated[str, Field(min_length=1)]
# YAML makes a truth value of a bare true or false.
Word = Annotated[str, BeforeValidator(lambda v: str(v).lower() if isinstance(v, bool) else v)]
Texts = Annotated[list[Word], BeforeValidator(_listed)]
FileName = Annotated[str, AfterValidator(_inside_folder)]
Row = Annotated[int, Field(ge=1, le=10**9)]


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", coerce_numbers_to_str=True, allow_inf_nan=False)


class Cells(_Strict):
    """A column of the file, or the mean of several."""

    header: Text | None = Field(None, alias="from")
    column: Annotated[str, _matching("[A-Za-z]{1,3}", "a column's letter, such as C")] | None = None
    mean_of: list[Text] = []
    unit: str | None = None

    @property
    def headers(self) -> list[str]:
        return [self.header] if self.header else self.mean_of

    @model_validator(mode="after")
    def _one_origin(self) -> Self:
        if sum(map(bool, (self.header, self.column, self.mean_of))) != 1:
            raise ValueError("needs exactly one of from, column and mean_of")
        return self


Factors = Annotated[list[Annotated[Cells, _short_for("from")]], BeforeValidator(_listed)]


class ColumnRule(Cells):
    """Where one column comes from."""

    scale: float = 1.0
    values: dict[Word, str | None] = {}
    multiply_by: Factors = []
    divide_by: Factors = []

    @model_validator(mode="after")
    def _has_a_scale(self) -> Self:
        if self.scale == 0:
            raise ValueError("scale cannot be 0")
        return self


class Finding(_Strict):
    """A warning of `add` that the table, as it is now read, cannot show again."""

    cause: Text
    row: Row | None = None
    column: str | None = None


class Source(_Strict):
    """One table, and how to read it."""

    file: FileName | None = None
    sheet: Text | None = None
    encoding: Text | None = None
    delimiter: Text | None = None
    decimal: Literal[".", ","] | None = None
    header_row: Annotated[int, Field(ge=0, le=10**9)] | None = None
    skip_rows: Annotated[list[Row], BeforeValidator(_listed)] = []
    last_row: Row | None = None
    missing: Texts = []
    columns: dict[str, Annotated[ColumnRule, _short_for("from")]] = {}
    other_columns: Literal["keep", "drop"] = "keep"
    ignore: Texts = []
    fill_down: Texts = []
    constants: dict[str, str] = {}
    name_by_row: bool = False
    number_repeats: bool = False
    loader: Text | None = None
    # The table from which this one was made, once for each gauge. Only `check --plot` reads it.
    original: Annotated[list["Source"], BeforeValidator(_listed)] = []
    # Their rows and columns are those of `original`, if there is one.
    warnings: list[Finding] = []


class Download(_Strict):
    file: Annotated[FileName, _matching("[^/]+", "a plain file name, with no folder")]
    url: Annotated[str, _matching(r"https?://[^\s/]+/\S*", "an http or https address")]
    sha256: Annotated[str, _matching("[0-9a-fA-F]{64}", "64 hexadecimal digits")]


class Condition(_Strict):
    one_of: Texts = []
    above: float | None = None
    below: float | None = None

    @model_validator(mode="after")
    def _says_something(self) -> Self:
        if not self.one_of and self.above is None and self.below is None:
            raise ValueError("needs a value, a list of values, above or below")
        return self


Where = Annotated[dict[str, Annotated[Condition, _short_for("one_of")]], Field(min_length=1)]


class Tagging(_Strict):
    where: Where
    tags: Annotated[Texts, Field(min_length=1)]


class Exclusion(_Strict):
    where: Where
    reason: Annotated[str, _matching(r"(?s).*\S.*", "given")]


class Provenance(_Strict):
    grade: Text | None = None
    read_from: Text | None = None
    transcription: Text | None = None
    checked_against_original: bool | None = None


class PublishedRanges(BaseModel):
    """Every further key is a column, with its least and greatest value."""

    model_config = ConfigDict(extra="allow", coerce_numbers_to_str=True, allow_inf_nan=False)
    __pydantic_extra__: dict[str, tuple[float, float]] = Field(init=False)

    source: Text | None = None
    specimens: Row | None = None

    @model_validator(mode="after")
    def _of_standard_columns(self) -> Self:
        for name, (least, greatest) in self.__pydantic_extra__.items():
            column = standard_column(name)
            if column is None or column.text:
                raise ValueError(f"{name} is no standard number" + did_you_mean(name, COLUMNS))
            if least > greatest:
                raise ValueError(f"{name} must give its least value first")
        return self


Sources = Annotated[list[Annotated[Source, _short_for("file")]], BeforeValidator(_listed)]


class Description(_Strict):
    format: Literal[1]
    title: Text
    kind: Kind
    citation: Text
    bibtex: str | None = None
    doi: str | None = None
    licence: str | None = None
    provenance: Provenance | None = None
    notes: Texts = []
    caveat: Text | None = None
    assumed: Texts = []
    published_ranges: PublishedRanges | None = None
    remote: Annotated[list[Download], BeforeValidator(_listed)] = []
    specimens: Sources = []
    measurements: Sources = []
    exclude: Annotated[list[Exclusion], BeforeValidator(_listed)] = []
    tag: Annotated[list[Tagging], BeforeValidator(_listed)] = []
    peak_as_capacity: Texts = []
    compilation: bool = False

    @field_validator("format", mode="before")
    @classmethod
    def _known_format(cls, given: object) -> object:
        if isinstance(given, int) and given > 1:
            raise ValueError(f"format {given} needs a newer calcobs; this one reads format 1")
        return 1 if given == "1" else given

    @field_validator("remote")
    @classmethod
    def _distinct(cls, downloads: list[Download]) -> list[Download]:
        if len({download.file.casefold() for download in downloads}) < len(downloads):
            raise ValueError("names one file twice")
        return downloads

    def as_json(self) -> dict[str, Any]:
        return self.model_dump(mode="json", by_alias=True, exclude_unset=True)


_MODELS = (
    Description,
    Source,
    ColumnRule,
    Download,
    Exclusion,
    Tagging,
    Condition,
    Provenance,
    Finding,
)
_KEYS = [field.alias or name for model in _MODELS for name, field in model.model_fields.items()]


def read_description(folder: Path) -> Description:
    path = description_file(folder)
    if not folder.is_dir():
        raise InputError(Problem("is not a folder; a dataset is a folder", str(folder)))
    if not path.is_file():
        cause = "is missing; it needs the keys format (1), title, kind and citation"
        raise InputError(Problem(cause, str(path)))
    try:
        return Description.model_validate(read_yaml(path) or {})
    except ValidationError as error:
        raise InputError(validation_problems(error, path, _KEYS)) from None
