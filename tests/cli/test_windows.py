"""What the commands do for Windows, as far as Linux can show it."""

import errno
import io
import sys
from pathlib import Path, PureWindowsPath

import pandas as pd
import pytest
from typer.testing import CliRunner

import calcobs
from calcobs import cli
from calcobs.cli.windows import as_a_shell_gives, is_closed_pipe
from calcobs.core.errors import InputError
from calcobs.pipeline.runner import _check_path_on_windows


def arguments(*words):
    return as_a_shell_gives(words, cli._options_with_values())


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in "B2.csv", "B1.csv", "B[1].csv":
        (tmp_path / name).touch()


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (["B?.csv"], ["B1.csv", "B2.csv"]),
        (["--zero", "B?.csv"], ["--zero", "B1.csv", "B2.csv"]),
        (["B[1]*"], ["B[1].csv"]),
        (["~/B1.csv"], [f"{Path.home()}/B1.csv"]),
        (["--study", '.\\my study"'], ["--study", ".\\my study"]),
        (['C:\\my study" '], ["C:\\my study"]),
    ],
)
def test_files_and_folders_are_named_as_a_shell_would(words, expected):
    assert arguments(*words) == expected


@pytest.mark.parametrize(
    "words",
    [["B[1].csv"], ["C*.csv"], ["--specimen", "B1*"], ["--title", '$HOME, 5%%, 12"'], ["~$B.xlsx"]],
)
def test_other_arguments_stay_as_they_were_typed(words):
    assert arguments(*words) == words


def test_a_quoted_folder_that_swallowed_the_options_is_explained():
    with pytest.raises(InputError, match="Leave out the backslash"):
        arguments("run", '.\\my study" --remote')


def test_an_invalid_argument_is_a_closed_pipe_only_if_the_output_fails(monkeypatch):
    error = OSError(errno.EINVAL, "Invalid argument")
    assert not is_closed_pipe(error)

    class ClosedPipe(io.StringIO):
        def flush(self):
            raise error

    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", ClosedPipe())
        assert is_closed_pipe(error)
        assert not is_closed_pipe(OSError(errno.ENOSPC, "No space left on device"))


def test_saving_over_a_file_that_is_open_elsewhere_names_it(monkeypatch):
    result = calcobs.summarise(pd.DataFrame({"x_calc": [1.0, 2.0, 3.0], "x_obs": [1.1, 2.1, 2.8]}))
    replace = Path.replace

    def as_windows_does(draft, target):
        if target.name == "summary.csv":
            raise PermissionError(errno.EACCES, "Access is denied", str(draft))
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", as_windows_does)
    with pytest.raises(InputError, match=r"summary\.csv: cannot write.*Excel"):
        result.save("out")


@pytest.mark.parametrize("name", ["study [1]", "试验：梁"])
def test_a_path_that_snakemake_takes_for_a_faulty_url_is_refused(name):
    _check_path_on_windows(PureWindowsPath("C:/Eglė's R&D (梁) #1, 5%"))
    with pytest.raises(InputError, match="Rename the folder"):
        _check_path_on_windows(PureWindowsPath("C:/Users", name))


def test_add_quotes_the_folder_in_the_command_that_it_proposes():
    Path("my study").mkdir()
    Path("synthetic.csv").write_text("Beam,b (mm),h (mm)\nS1,200,300\n", encoding="utf-8")
    done = CliRunner().invoke(cli.app, ["add", "mine", "synthetic.csv", "--study", "my study"])
    assert f'calcobs check "{Path("my study/data/experiments/mine")}"' in done.output
