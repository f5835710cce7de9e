import pandas as pd
import pytest
from typer.testing import CliRunner

from calcobs.cli import app
from calcobs.core.errors import InputError

SYNTHETIC = "Series 3\n\nspecimen;Test (kN);FE (kN);l\n1.1;10,0;11,0;5\n1.10;20,0;18,5;50\n"


def stats(*arguments):
    return CliRunner().invoke(app, ["stats", *map(str, arguments)], catch_exceptions=False)


def test_a_file_as_a_spreadsheet_saves_it_gives_its_answer_and_its_files(tmp_path):
    file, out = tmp_path / "values.csv", tmp_path / "out"
    file.write_text(SYNTHETIC, encoding="utf-8-sig")
    done = stats(
        file, "--observed", "Test", "--calculated", "FE", "--group-by", "l=20", "--out", out
    )
    assert "FE gives on average 1.01 times the observed value" in done.stdout
    assert list(pd.read_csv(out / "groups.csv")["mean"]) == [1.1, 0.925]
    assert list(pd.read_csv(out / "ratios.csv", dtype=str)["specimen"]) == ["1.1", "1.10"]
    assert (out / "figures/means.png").is_file() and not (out / "tie_errors.csv").exists()


def test_the_input_is_not_replaced_by_a_result(tmp_path):
    file = tmp_path / "ratios.csv"
    file.write_text("x_calc,x_obs\n1,2\n", encoding="utf-8")
    with pytest.raises(InputError, match="would be replaced"):
        stats(file, "--out", tmp_path)
    assert file.read_text(encoding="utf-8") == "x_calc,x_obs\n1,2\n"
