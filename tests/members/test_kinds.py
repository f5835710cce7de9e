"""Naming a kind, and keeping what depends on it in the records."""

import ast
import re
import tomllib
from pathlib import Path
from pkgutil import resolve_name

import pytest

from calcobs.core.columns import known_column
from calcobs.members.kinds import BUILT_IN, MEMBER_COLUMNS, member_named, read_kind

ROOT = Path(__file__).parents[2]
WORKFLOW = ROOT / "workflow"
MEMBERS = WORKFLOW / "calcobs/members"
# "column" is also a choice of shrinkage, and "tie" a verdict.
OTHER_MEANINGS = re.compile(r"shrinkage|verdict|'off'")
COMPARING_CALLS = {"isin", "eq", "ne", "equal", "not_equal", "startswith", "endswith"}


@pytest.mark.parametrize(
    "name",
    [
        "wall",
        "slab",
        "pile",
        "joint",
        "deep_beam",
        "t_beam",
        "beam_column",
        "tile",
        "tee",
        "tube",
        "pier",
        "bent",
        "bar",
        "coupon",
        "frame",
        "corbel",
        "strut",
        "tiebar",
        "плита",
    ],
)
def test_a_real_word_is_a_kind_of_ones_own(name):
    assert read_kind(name) == name
    assert name not in BUILT_IN


@pytest.mark.parametrize(
    ("written", "kind"), [(" Beam ", "beam"), ("TIE", "tie"), ("Deep beam", "deep_beam")]
)
def test_a_kind_has_one_spelling(written, kind):
    assert read_kind(written) == kind


@pytest.mark.parametrize(
    ("kind", "slips"),
    [
        ("beam", "beams Beams baem bem beem bean beamm"),
        ("tie", "ties tei tye ti"),
        ("column", "columns colum collumn coloumn colunm coulmn collum colums"),
    ],
)
def test_a_near_miss_is_refused_as_one(kind, slips):
    for slip in slips.split():
        with pytest.raises(ValueError, match=f"did you mean {kind}"):
            read_kind(slip)


@pytest.mark.parametrize("written", ["", "3", "<b>wall</b>", "=wall", "a" * 41])
def test_what_is_no_word_is_refused(written):
    with pytest.raises(ValueError, match="cannot name a kind"):
        read_kind(written)


def test_plurals():
    kinds = "tie", "deep_beam", "arch", "truss", "assembly", "key", "slabs"
    plurals = ["ties", "deep beams", "arches", "trusses", "assemblies", "keys", "slabs"]
    assert [member_named(kind).plural for kind in kinds] == plurals


@pytest.mark.parametrize("member", BUILT_IN.values(), ids=BUILT_IN)
def test_a_record_names_parts_that_exist(member):
    assert callable(resolve_name(member.load_levels.reference_loads))
    assert callable(resolve_name(member.audits).bounds)
    assert not member.figures or callable(resolve_name(member.figures))


def test_the_records_name_known_columns():
    assert [name for name in MEMBER_COLUMNS if not known_column(name)] == []


def test_every_module_of_the_members_has_its_layer():
    """Import-linter passes over a module that its layers do not list."""
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    layers = settings["tool"]["importlinter"]["contracts"][0]["layers"]
    listed = {name.strip() for layer in layers for name in layer.split("|")}
    files = (path.relative_to(MEMBERS.parent) for path in MEMBERS.rglob("[!_]*.py"))
    assert {".".join(path.with_suffix("").parts) for path in files} <= listed


def names_a_kind(node):
    if isinstance(node, ast.Tuple | ast.List | ast.Set):
        return any(map(names_a_kind, node.elts))
    if isinstance(node, ast.Attribute):  # BEAM.name
        return names_a_kind(node.value)
    if isinstance(node, ast.Name):
        return node.id in (*map(str.upper, BUILT_IN), "DEFAULT_KIND")
    return isinstance(node, ast.Constant) and node.value in BUILT_IN


def comparisons_with_a_kind(source):
    for node in ast.walk(ast.parse(source)):
        operands = []
        if isinstance(node, ast.Compare):
            operands = [node.left, *node.comparators]
        elif isinstance(node, ast.MatchValue):
            operands = [node.value]
        elif isinstance(node, ast.Call) and getattr(node.func, "attr", "") in COMPARING_CALLS:
            operands = node.args
        if any(map(names_a_kind, operands)) and not OTHER_MEANINGS.search(ast.unparse(node)):
            yield f"line {node.lineno}: {ast.unparse(node)}"


@pytest.mark.parametrize(
    "source",
    [
        "c.kind == 'beam'",
        "'tie' in method.kinds",
        "kind not in ('tie', 'column')",
        "np.isin(kinds, ['column'])",
        "study.member != TIE.name",
        "match kind:\n case 'tie': pass",
    ],
)
def test_the_search_finds_each_way_to_compare(source):
    assert list(comparisons_with_a_kind(source))


def test_only_the_members_compare_with_the_name_of_a_kind():
    kinds = "|".join(BUILT_IN)
    in_text = re.compile(rf"""[=!]=\s*["']({kinds})["']|["']({kinds})["']\s*([=!]=|in\b)""")
    found = []
    for path in WORKFLOW.rglob("*"):
        if MEMBERS in path.parents or path.suffix not in (".py", ".smk", ".html", ".js"):
            continue
        text = path.read_text(encoding="utf-8")
        if path.suffix == ".py":
            lines = comparisons_with_a_kind(text)
        else:
            lines = (line for line in text.splitlines() if in_text.search(line))
            lines = (line for line in lines if not OTHER_MEANINGS.search(line))
        found += [f"{path.relative_to(WORKFLOW)}, {line}" for line in lines]
    assert found == []
