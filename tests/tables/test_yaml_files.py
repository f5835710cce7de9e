from copy import deepcopy

import pytest

from calcobs.core.errors import InputError
from calcobs.core.yaml_files import read_yaml


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "settings.yaml").write_bytes(text.encode(encoding))
        return read_yaml(tmp_path / "settings.yaml")

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
def test_encodings(read, encoding):
    assert read("title: Girdžius\r\n", encoding) == {"title": "Girdžius"}


def test_marks_stay_text_and_numbers_are_numbers(read):
    found = read("[007, no, 1:30, 2020-01-02, 1e-4, 12, -.5, true, null]")
    assert found == ["007", "no", "1:30", "2020-01-02", 1e-4, 12, -0.5, True, None]


def test_aliases_and_merges(read):
    assert read("a: &x {p: 1, q: 2}\nb: {<<: *x, q: 3}")["b"] == {"p": 1, "q": 3}


LAUGHS = "a0: &a0 [x, x]\n" + "".join(
    f"a{i + 1}: &a{i + 1} [{', '.join([f'*a{i}'] * 9)}]\n" for i in range(9)
)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a: 1\nb: 2\na: 3\n", "row 3: the key a is given twice, first on line 1"),
        ("a:\n\tb: 1\n", "row 2: a tab"),
        ("a: b: c\n", "in quotes"),
        ("a: [1,\nb: 2\n", "from line 1"),
        ("a: !!python/object/apply:os.getcwd []\n", "could not determine a constructor"),
        ("a: !!int x\n", "does not fit its tag"),
        ("a: 1\nb: \x07\n", "row 2: holds a control character"),
        ("[" * 5000, "nested more than"),
        ("&a [*a]", "refers to the value that holds it"),
        (LAUGHS, "with its aliases written out"),
        ("#" * 1_000_001, "larger than the limit"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals(read, text, cause):
    with pytest.raises(InputError, match=f"settings.yaml.*{cause}"):
        read(text)


def test_a_code_page_is_refused_with_its_line(read):
    with pytest.raises(InputError, match="row 2: not UTF-8"):
        read("a: 1\nb: Müller\n", "cp1252")


def test_a_number_taken_as_text_is_as_typed(read):
    typed = ["1.10", "1.1", "1e3", "+5", "2.", "12"]
    found = read(f"[{', '.join(typed)}]")
    assert list(map(str, found)) == list(map(str, deepcopy(found))) == typed
    assert found == [1.1, 1.1, 1000, 5, 2, 12]
