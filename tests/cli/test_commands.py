"""`calc`, `init`, `methods` and `datasets`, as a user calls them."""

import io
import re
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from study_folders import calcobs, small_study

ROOT = Path(__file__).parents[2]


def test_calc_prints_the_reference_rows_with_their_results():
    done = calcobs("calc", ROOT / "tests/reference/deflection.csv")
    table = pd.read_csv(io.StringIO(done.stdout))
    assert list(table["x_calc"]) == pytest.approx(list(table["expected"]), rel=1e-4)
    assert set(table["unit"] + table["status"]) == {"mmok"}


def test_calc_reads_a_file_as_people_save_it_and_keeps_text_as_text(tmp_path):
    text = (
        "case;Method;quantity;b [cm];h [cm];d [cm];As [cm2];fcm [MPa];M [kNm]\r\n"
        "007;hsu;curvature;20;40;36;5,04;33;40,5\r\n"
        "=Žilvinas();hsu;curvature;20;40;46;5,04;33;40,5\r\n"
    )
    (tmp_path / "cases.csv").write_bytes(text.encode("utf-16"))
    done = calcobs("calc", tmp_path / "cases.csv", PYTHONIOENCODING="ascii")
    table = pd.read_csv(io.StringIO(done.stdout), dtype={"case": str})
    assert done.returncode == 0
    assert list(table["case"]) == ["007", "'=Žilvinas()"]
    assert list(table["status"]) == ["ok", "bars_outside_section"]
    assert table["As_mm2"][0] == pytest.approx(504)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (None, "cases.csv"),
        (
            "method,quantity,b_mm,d_mm,As_mm2,fcm_MPa,M_kNm\nhsu,curvature,200,360,504,33,9\n",
            "cases.csv, row 2, column h_mm: the column is",
        ),
        ("method,quantity\n\nhsu,curvature\nhus,curvature\n", "cases.csv, row 4, column method"),
    ],
)
def test_bad_input_exits_with_2_and_its_place(tmp_path, text, message):
    if text:
        (tmp_path / "cases.csv").write_text(text, encoding="utf-8")
    done = calcobs("calc", "cases.csv", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
    assert "Traceback" not in done.stderr


def test_init_keeps_what_is_there_and_run_needs_a_config(tmp_path):
    assert "calcobs init" in calcobs("run", tmp_path).stderr
    (tmp_path / "config.yaml").write_text("mine", encoding="utf-8")
    assert "Kept your" in calcobs("init", tmp_path).stdout
    assert (tmp_path / "config.yaml").read_text(encoding="utf-8") == "mine"
    assert all((tmp_path / name).exists() for name in ("Snakefile", "methods", "data/experiments"))
    assert calcobs("init", tmp_path / "config.yaml").returncode == 2


def test_datasets_says_plainly_which_await_data():
    listing = calcobs("datasets").stdout
    assert len(re.findall(r"beam +awaiting data", listing)) == 6
    assert "does not have their readings" in " ".join(listing.split())


def test_methods_lists_those_of_a_folder_and_of_an_entry_point(tmp_path):
    manual = (ROOT / "docs/own-methods.md").read_text(encoding="utf-8")
    source = re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1]
    folder = small_study(tmp_path / "study")
    (folder / "methods/cracked.py").write_text(source, encoding="utf-8")
    (tmp_path / "shared_methods.py").write_text(source.replace('"cracked"', '"shared"'), "utf-8")
    metadata = tmp_path / "shared_methods-1.dist-info"
    metadata.mkdir()
    (metadata / "METADATA").write_text("Name: shared_methods\nVersion: 1\n", encoding="utf-8")
    (metadata / "entry_points.txt").write_text("[calcobs.methods]\nx = shared_methods\n", "utf-8")

    listing = calcobs("methods", cwd=folder, PYTHONPATH=str(tmp_path)).stdout
    for name, status in ("cracked", ""), ("shared", ""), ("ec2_2004", "P C U D"):
        assert re.search(rf"^{name} +beam +{status} +curvature, deflection", listing, re.MULTILINE)
    assert "gamma=corrected|as_printed|ec2" in calcobs("methods", "girdzius_bilinear").stdout


def test_calc_keeps_a_methods_prints_out_of_the_table_and_every_digit_in_it(tmp_path):
    (tmp_path / "methods").mkdir()
    (tmp_path / "methods/loud.py").write_text(
        "from calcobs import method\nprint('loading')\n"
        "@method('loud', quantity='curvature', citation='a test')\n"
        "def loud(c):\n    print('working')\n    return c.M / 1e12\n",
        encoding="utf-8",
    )
    rows = "serial,method,quantity,M_kNm\n12345678901234,loud,curvature,2\n,loud,curvature,3\n"
    (tmp_path / "cases.csv").write_text(rows, encoding="utf-8")
    assert "only beside a config.yaml" in calcobs("calc", "cases.csv", cwd=tmp_path).stderr
    (tmp_path / "config.yaml").touch()
    done = calcobs("calc", "cases.csv", cwd=tmp_path)
    assert done.stdout.splitlines()[1:] == [
        "12345678901234,loud,curvature,2,0.002,1/m,ok,,",
        ",loud,curvature,3,0.003,1/m,ok,,",
    ]
    assert done.stderr.split() == ["loading", "working"]


@pytest.mark.parametrize("command", ["--help", "methods"])
def test_quick_commands_import_nothing_heavy(command):
    python = [sys.executable, "-X", "importtime", "-m", "calcobs", command]
    imports = subprocess.run(python, capture_output=True, encoding="utf-8", check=True).stderr
    assert "calcobs.cli" in imports
    assert not re.findall(r"\| +(statsmodels|matplotlib|snakemake|pandas|scipy)\b", imports)
