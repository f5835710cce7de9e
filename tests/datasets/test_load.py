"""From a folder to a dataset. All figures are synthetic."""

import subprocess
import sys

import pytest

from calcobs.core.columns import COLUMNS
from calcobs.core.errors import InputError
from calcobs.datasets.catalogue import bundled_root, dataset_files, dataset_folders
from calcobs.datasets.description import ColumnRule, Description, Source
from calcobs.datasets.load import inspect_dataset, load_dataset
from calcobs.datasets.model import KEY
from calcobs.datasets.sources import describe
from synthetic_datasets import MEASUREMENTS, SPECIMENS, write_dataset


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "synthetic"


def with_column(table, header, *cells):
    rows = zip(table.splitlines(), (header, *cells), strict=True)
    return "".join(f"{row},{cell}\n" for row, cell in rows)


def test_the_shape_of_a_dataset(folder):
    specimens = with_column(SPECIMENS, "tags", "Shear failure ; my_own", "")
    dataset = load_dataset(write_dataset(folder, "assumed: [d_mm]", specimens))
    assert (dataset.status, dataset.problems) == ("own", [])
    for table in dataset.specimens, dataset.readings:
        assert [*table.columns[:3], *table.columns[-2:]] == [*KEY, "_file", "_row"]
    first = dataset.specimens.iloc[0]
    facts = first[["programme", "kind", "tags", "assumed", "excluded", "_file", "_row"]].tolist()
    assert facts == ["synthetic", "beam", "shear_failure;my_own", "d_mm", "", "specimens.csv", 2]
    assert dataset.readings["P_kN"].tolist() == [0, 20, 40, 0, 30]


def test_every_error_comes_at_once(folder):
    specimens = SPECIMENS.replace("215,600", "260,600").replace("80,3080", "x,3080")
    specimens += "S1,200,250,215,600,70,3080,1290,four_point\n"
    write_dataset(folder, "", specimens, MEASUREMENTS + "S3,1,1\nS2,heavy,1\n")
    with pytest.raises(InputError) as raised:
        load_dataset(folder)
    places = [(p.file[len(str(folder)) + 1 :], p.row, p.column) for p in raised.value.problems]
    assert places == [
        ("specimens.csv", 2, "d_mm"),
        ("specimens.csv", 3, "fcm_MPa"),
        ("specimens.csv", 4, "specimen"),
        ("measurements.csv", 7, "specimen"),
        ("measurements.csv", 8, "P_kN"),
    ]
    assert inspect_dataset(folder).problems == raised.value.problems


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"specimens": None}, "specimens.csv: is missing"),
        ({"measurements": None}, "nothing measured: add measurements.csv"),
        ({"measurements": "specimen,P_kN,deflection_mm\n"}, "has no rows"),
        ({"measurements": "specimen,deflection_mm\nS1,1\n"}, "has no load column"),
        ({"measurements": "specimen,P_kN,w_mm\nS1,1,1\n"}, r"no column of readings.*is it w_mm"),
        ({"measurements": MEASUREMENTS.replace("S1,20", ",20")}, "row 3.*fill_down"),
        ({"measurements": MEASUREMENTS.replace("S2,30", "S2,-30")}, "row 5.*change the sign"),
        ({"specimens": SPECIMENS.replace("b_mm", "b")}, r"column b: has no unit.*columns:[^\n]*$"),
        ({"specimens": SPECIMENS.replace(",600,", ',"1,600",')}, "`decimal: .* under `specimens`"),
        ({"specimens": SPECIMENS + "Mean,200,250,215,700,75,3080,1290,\n"}, "row 4.*totals"),
        ({"yaml": None}, "dataset.yaml: is missing"),
        ({"yaml": "licnce: MIT"}, r"key licnce: unknown key \(did you mean licence"),
        ({"yaml": "specimens: {decimal: x}"}, r"key specimens\[0\].decimal: should be"),
        ({"yaml": "published_ranges: {h_mm: [3, 2]}"}, "least value first"),
    ],
)
def test_refusals(folder, change, cause):
    with pytest.raises(InputError, match=cause):
        load_dataset(write_dataset(folder, **change))


@pytest.mark.parametrize(
    ("specimens", "cause"),
    [
        (SPECIMENS.replace(",70,", ",n/a,"), "row 2, column fcm_MPa: is blank"),
        (SPECIMENS.replace("fcm_MPa", "strength_MPa"), "fcm_MPa: the column is missing"),
        (SPECIMENS.replace("loading", "rig"), "loading: the column is missing"),
        (with_column(SPECIMENS, "fctm_MPa", 3, 3), "is it fct_MPa?"),
        (with_column(SPECIMENS, "tags", "shear_falure", ""), "did you mean shear_failure?"),
        (with_column(SPECIMENS, "programme", "A", ""), "fill_down: [programme]"),
        (SPECIMENS + "S3,200,250,215,600,70,3080,1290,four_point\n", "has no reading"),
    ],
)
def test_warnings(folder, specimens, cause):
    (problem,) = load_dataset(write_dataset(folder, "", specimens)).problems
    assert cause in str(problem)


def test_two_programmes_may_use_one_mark(folder):
    specimens = with_column(SPECIMENS.replace("S2", "S1"), "programme", "A", "B")
    readings = MEASUREMENTS.replace("S2", "S1")
    with pytest.raises(InputError, match="of A and of B; add a programme column"):
        load_dataset(write_dataset(folder, "", specimens, readings))
    write_dataset(folder, "", specimens, with_column(readings, "programme", *"AAABB"))
    assert "".join(load_dataset(folder).readings["programme"]) == "AAABB"


def test_a_reading_in_the_specimens_row_is_a_single_reading(folder):
    specimens = with_column(SPECIMENS, "M_kNm,deflection_mm", "10,2", "12,3")
    dataset = load_dataset(write_dataset(folder, "", specimens, None))
    found = dataset.readings[["specimen", "M_kNm", "deflection_mm"]].to_numpy().tolist()
    assert found == [["S1", 10, 2], ["S2", 12, 3]]
    assert "M_kNm" not in dataset.specimens


def test_the_peak_with_self_weight_is_the_capacity(folder):
    specimens = load_dataset(write_dataset(folder, "peak_as_capacity: [S1]")).specimens
    capacities = specimens["obs_moment_capacity_kNm"]
    assert capacities[0] == pytest.approx(40 * 1.29 / 2 + 25 * 0.2 * 0.25 * 3.08**2 / 8)
    assert capacities.isna()[1]
    with pytest.raises(InputError, match="key peak_as_capacity: S9"):
        load_dataset(write_dataset(folder, "peak_as_capacity: [S9]"))


def test_two_files_in_a_study_fill_an_awaiting_dataset(tmp_path):
    assert describe(bundled_root() / "ashour_2000").status == "awaiting data"
    specimens = SPECIMENS.replace(",70,", ",30,")
    write_dataset(tmp_path / "ashour_2000", None, specimens)
    (tmp_path / "nejadi_2005").mkdir()
    folders = dataset_folders([bundled_root(), tmp_path, tmp_path / "absent"])
    assert folders["nejadi_2005"].parent == bundled_root()
    folder = folders["ashour_2000"]
    assert bundled_root() / "ashour_2000" / "dataset.yaml" in dataset_files(folder)
    dataset = load_dataset(folder)
    assert (dataset.status, describe(folder).status, len(dataset.readings)) == ("own", "own", 5)
    assert dataset.description["title"] == "Ashour (2000)"
    count, strength = (problem.cause for problem in dataset.problems)
    assert count.startswith("6 specimens are reported")
    assert strength.startswith("fcm_MPa is 30, outside published_ranges (60.8 to 98.1")


def test_a_table_under_another_name_is_not_ignored_silently(folder):
    dataset = load_dataset(write_dataset(folder, "", None, None, beams=SPECIMENS))
    assert dataset.status == "awaiting data"
    assert "beams.csv: is not read" in str(dataset.problems[0])


@pytest.mark.parametrize(
    "name",
    ["../outside.csv", "/outside.csv", "C:outside.csv", "a\\..\\..\\outside.csv", "link.csv"],
)
def test_a_file_name_cannot_leave_the_folder(folder, name):
    (folder.parent / "outside.csv").write_text(SPECIMENS, encoding="utf-8")
    write_dataset(folder, f"specimens: {{file: '{name}'}}", None)
    if name == "link.csv":
        try:
            (folder / name).symlink_to(folder.parent / "outside.csv")
        except OSError:
            pytest.skip("this account cannot make links")
    with pytest.raises(InputError, match=r"(in|out)side the dataset's folder"):
        load_dataset(folder)


def test_the_manual_names_every_column_and_key_and_its_example_loads(folder):
    page = (bundled_root().parents[1] / "docs" / "data-format.md").read_text(encoding="utf-8")
    models = Description, Source, ColumnRule
    keys = [field.alias or name for model in models for name, field in model.model_fields.items()]
    columns = [name for name in COLUMNS if not name.startswith("obs_")]  # one rule names them all
    assert [name for name in (*columns, *keys) if f"`{name}`" not in page] == []
    yaml, specimens, measurements = page.split("```")[1:6:2]
    write_dataset(folder, None, specimens.removeprefix("csv"), measurements.removeprefix("csv"))
    (folder / "dataset.yaml").write_text(yaml.removeprefix("yaml"), encoding="utf-8")
    assert len(load_dataset(folder).readings) == 2


def test_listing_datasets_does_not_import_pandas():
    modules = "calcobs.datasets.catalogue, calcobs.datasets.sources, calcobs.core.yaml_files"
    code = f"import sys, {modules}; print('pandas' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"
