"""Reading config.yaml and dataset.yaml. The Snakefile imports this, so it stays light."""

import codecs
import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ruamel.yaml import YAML
from ruamel.yaml.constructor import SafeConstructor
from ruamel.yaml.error import MarkedYAMLError
from ruamel.yaml.nodes import MappingNode, Node, ScalarNode
from ruamel.yaml.reader import ReaderError
from ruamel.yaml.resolver import VersionedResolver

from calcobs.core.errors import InputError, Problem, did_you_mean

if TYPE_CHECKING:
    from pydantic import ValidationError

MAX_BYTES = 1_000_000
MAX_DEPTH = 30
# Counted with every alias written out, since that is what the reader of the result walks.
MAX_VALUES = 100_000
_TOO_DEEP = f"nested more than {MAX_DEPTH} levels deep"

# The rules of YAML 1.2, less its leading zeros, underscores and dates: 007 is a specimen's mark.
_PLAIN_VALUES = {
    "bool": r"true|True|TRUE|false|False|FALSE",
    "int": r"0|-?[1-9][0-9]{0,30}",
    "float": r"[-+]?((0|[1-9][0-9]*)(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?|[-+]?\.(inf|Inf|INF)",
    "null": r"~|null|Null|NULL|",
    "merge": r"<<",
}
_RULES = [(f"tag:yaml.org,2002:{tag}", re.compile(rf"({r})\Z")) for tag, r in _PLAIN_VALUES.items()]


class TypedNumber(float):
    """A number that, taken as text, is what was typed: the mark 1.10 is not the mark 1.1."""

    typed: str

    def __str__(self) -> str:
        return self.typed


class _Constructor(SafeConstructor):
    def typed_number(self, node: ScalarNode) -> float:
        value = float(self.construct_yaml_float(node))
        if repr(value) == node.value:
            return value
        number = TypedNumber(value)
        number.typed = node.value
        return number


_Constructor.add_constructor("tag:yaml.org,2002:float", _Constructor.typed_number)


class _Resolver(VersionedResolver):
    @property
    def versioned_resolver(self) -> dict[None, Any]:
        return {None: _RULES}


def yaml_dialect(*, keep_comments: bool = False) -> YAML:
    """The one reader and writer of YAML, so that what is written reads back the same."""
    yaml = YAML(typ="rt" if keep_comments else "safe", pure=True)
    yaml.Resolver = _Resolver
    if not keep_comments:
        yaml.Constructor = _Constructor
    return yaml


def _check(node: Node, holders: tuple[Node, ...], values: Iterator[int]) -> None:
    def refuse(cause: str, place: Node = node) -> None:
        raise MarkedYAMLError(problem=cause, problem_mark=place.start_mark)

    if node in holders:
        refuse("an alias refers to the value that holds it")
    if len(holders) >= MAX_DEPTH:
        refuse(_TOO_DEEP)
    if next(values) >= MAX_VALUES:
        refuse(f"more than {MAX_VALUES:,} values, with its aliases written out")
    children = [] if isinstance(node, ScalarNode) else node.value
    if isinstance(node, MappingNode):
        children, lines = [part for pair in node.value for part in pair], dict[str, int]()
        for key in (key for key in children[::2] if isinstance(key, ScalarNode)):
            if key.value in lines:
                refuse(f"the key {key.value} is given twice, first on line {lines[key.value]}", key)
            lines[key.value] = key.start_mark.line + 1
    for child in children:
        _check(child, (*holders, node), values)


def read_yaml(path: Path) -> object:
    """The file's content as plain values; None for an empty file."""
    file, text, yaml = str(path), _text(path), yaml_dialect()
    try:
        if (root := yaml.compose(text)) is None:
            return None
        _check(root, (), count())
        return yaml.constructor.construct_document(root)
    except RecursionError:
        raise InputError(Problem(_TOO_DEEP, file)) from None
    except MarkedYAMLError as error:
        cause = error.problem or "not valid YAML"
        if "'\\t'" in cause:
            cause = "a tab; YAML is indented with spaces"
        elif cause == "mapping values are not allowed here":
            cause += "; check the indentation, and put text that holds ': ' in quotes"
        elif error.context and error.context_mark:
            cause += f" ({error.context}, from line {error.context_mark.line + 1})"
        line = error.problem_mark.line + 1 if error.problem_mark else None
        raise InputError(Problem(cause, file, line)) from None
    except ReaderError as error:
        line = text.count("\n", 0, error.position) + 1
        raise InputError(Problem("holds a control character", file, line)) from None
    except (ValueError, LookupError, AttributeError, TypeError, AssertionError) as error:
        raise InputError(Problem(f"a value does not fit its tag or place: {error}", file)) from None


def read_bytes(path: Path, limit: int, advice: str = "") -> bytes:
    """The content of a user's file, if it has no more than `limit` bytes."""
    try:
        with path.open("rb") as stream:  # a pipe or a device has no size to ask for
            raw = stream.read(min(path.stat().st_size if path.is_file() else limit, limit) + 1)
    except OSError as error:
        cause = "is a folder, not a file" if path.is_dir() else f"cannot be read: {error.strerror}"
        raise InputError(Problem(cause, str(path))) from None
    if len(raw) > limit:
        raise InputError(Problem(f"larger than the limit of {limit / 1e6:g} MB{advice}", str(path)))
    return raw


def _text(path: Path) -> str:
    file, raw = str(path), read_bytes(path, MAX_BYTES)
    try:
        return plain_text(raw.decode(marked_encoding(raw) or "utf-8"))
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise InputError(Problem("not UTF-8 text; save the file as UTF-8", file, line)) from None


def plain_text(text: str) -> str:
    """One spelling for text that looks the same, so that a mark in one file matches another's."""
    text = text.replace("\u00a0", " ").replace("\u200b", "").replace("\ufeff", "")
    return unicodedata.normalize("NFC", text)


def marked_encoding(raw: bytes) -> str | None:
    """The encoding that a byte-order mark declares, or that the zero bytes of UTF-16 betray."""
    if raw.startswith(codecs.BOM_UTF8):
        return "utf-8-sig"
    if raw.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    start = raw[:2000]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 8 and min(even, odd) <= max(even, odd) / 10:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def validation_problems(
    error: "ValidationError", file: str | Path, known_keys: Iterable[str] = ()
) -> list[Problem]:
    """Pydantic's findings, each with the path of its key. `known_keys` feed the spelling hint."""
    known = list(known_keys)
    problems = []
    for finding in error.errors(include_url=False):
        # Pydantic puts the branches of a union, such as list[str], into the path.
        path = [part for part in finding["loc"] if not _BRANCH.fullmatch(str(part))]
        key = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in path)
        kind, given = finding["type"], finding["input"]
        cause = finding["msg"].removeprefix("Value error, ").removeprefix("Input ")
        if kind in ("extra_forbidden", "unexpected_keyword_argument"):
            cause = "unknown key" + did_you_mean(str(path[-1]), known)
        elif kind == "missing":
            cause = "is required"
        elif kind in ("model_type", "dict_type", "dataclass_type"):
            cause = "should hold keys and values, as in `key: value`"
        elif kind != "value_error" and not isinstance(given, dict | list):
            cause += ", not " + ("empty" if given is None else repr(given)[:60])
        problems.append(Problem(cause, str(file), key=key.lstrip(".") or None))
    return list(dict.fromkeys(problems))


_BRANCH = re.compile(r"(constrained-)?(str|int|float|bool)|[a-z-]*\[.*\]")
