import pytest

from calcobs.core.yaml_files import yaml_dialect
from calcobs.datasets.add.yaml_text import extended

A, NEW = {"file": "a.csv", "decimal": ","}, {"file": "new.csv", "constants": {"specimen": "007"}}


@pytest.mark.parametrize(
    ("text", "old"),
    [
        ("a: 1 # mine", []),
        ("a: 1 # mine\nb: |\n  text\n...\n", []),
        ("a: 1\nkey: # mine\nb: 2\n", []),
        ("key: [] # mine\n", []),
        ("key: a.csv # mine\nb: 2\n", ["a.csv"]),
        ("key: [a.csv, b.csv] # mine\n", ["a.csv", "b.csv"]),
        ("key: a long\n  note\n# mine\nb: 2\n", ["a long note"]),
        ("key: {file: a.csv,\n  decimal: ','} # mine\n", [A]),
        ("key:\n  file: a.csv # mine\n  decimal: ','\nb: 2\n", [A]),
        ("key: # mine\n    file: a.csv\n    decimal: ','\n", [A]),
        ("key:\n file: a.csv\n decimal: ',' # mine\n", [A]),
        ("key:\n- file: a.csv\n  decimal: ','\n\n# mine\nb: 2\n", [A]),
        ("key:\n    -   file: a.csv # mine\n        decimal: ','\n", [A]),
        ("key:\n- file: a.csv\n  decimal: &d ','\n- file: a.csv # mine\n  decimal: *d\n", [A, A]),
        ("  a: 1 # mine\n  key:\n  - |\n    text\n  b: 2\n", ["text\n"]),
    ],
)
def test_an_item_is_added_and_the_rest_stays(text, old):
    result = extended(text, {"key": [NEW]})
    assert yaml_dialect().load(result) == yaml_dialect().load(text) | {"key": [*old, NEW]}
    assert result.count("# mine") == 1


@pytest.mark.parametrize("mark", ["1.10", "007", "1e3", "no", "1:30", "2020-01-02", "1_0", "+5"])
def test_the_users_marks_are_written_as_they_were_typed(mark):
    assert extended(f"a: [{mark}]\n", {"b": [mark]}).startswith(f"a: [{mark}]\n")
    assert yaml_dialect().load(extended("", {"b": mark})) == {"b": mark}
