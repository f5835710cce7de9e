"""The commands that need no Snakemake, on Windows."""

import io
import re
import shutil

import pandas as pd
from comparing import assert_same_results, assert_same_table
from synthetic_files import ADD, SYNTHETIC_RATIOS, write_synthetic_tests
from terminals import piped


def test_add_warns_of_a_doubtful_value_and_check_agrees(windows, folder, linux, linux_folder):
    check = r"calcobs check data\experiments\bandymai"
    for place in folder, linux_folder:
        write_synthetic_tests(place)
    windows(ADD, folder).expect(0, "warning:", "241", "curve of Ž1", check)
    windows(check, folder).expect(0, "warning:", "241", "2 specimens, 10 readings; 0 errors")

    linux(ADD, linux_folder).expect(0)
    description = "data/experiments/bandymai/dataset.yaml"
    assert (folder / description).read_bytes() == (linux_folder / description).read_bytes()
    printed = windows(f"{check} --print", folder)
    printed.expect(0, linux(f"{check} --print", linux_folder).expect(0, "Ž2").stdout)


def test_add_expands_wildcards_in_files_and_nowhere_else(folder):
    write_synthetic_tests(folder)
    piped(r'calcobs add mine "mano sijos.csv" kreivės\*.csv --title m* --citation "$$ 5%%"', folder)
    description = (folder / "data/experiments/mine/dataset.yaml").read_text(encoding="utf-8")
    for text in "Ž1.csv", "Ž2.csv", "title: m*", "$$ 5%%":
        assert text in description


def test_a_name_with_brackets_is_no_pattern(folder):
    """A browser names a second download like this, and as a pattern it matches the other file."""
    (folder / "ratios[1].csv").write_bytes(SYNTHETIC_RATIOS.encode())
    (folder / "ratios1.csv").write_bytes(b"another,file\r\n1,2\r\n")
    piped("calcobs stats ratios[1].csv", folder).expect(0, "16")


def test_a_folder_as_powershell_completes_it(folder):
    r"""Tab gives '.\my study\', and Windows takes the last backslash as escaping a quote."""
    (folder / "line.bat").write_bytes(b'calcobs init ".\\my study\\"\r\n')
    piped("cmd /c line.bat", folder).expect(0)
    assert (folder / "my study/config.yaml").is_file()


def test_calc_gives_the_numbers_of_linux(folder, linux, checkout):
    references = sorted((checkout / "tests/reference").glob("*.csv"))
    assert references
    for reference in references:
        shutil.copy(reference, folder)
        printed = (run(f"calcobs calc {reference.name}", folder) for run in (piped, linux))
        tables = (pd.read_csv(io.StringIO(outcome.expect(0).stdout)) for outcome in printed)
        assert_same_table(*tables, reference.name)


def test_stats_writes_the_tables_of_linux(windows, folder, linux, linux_folder):
    line = r'calcobs stats santykiai.csv --out "mano darbas\lentelės"'
    for place in folder, linux_folder:
        (place / "santykiai.csv").write_bytes(SYNTHETIC_RATIOS.encode("utf-16"))
    windows(line, folder).expect(0, r"mano darbas\lentelės")
    linux(line, linux_folder).expect(0)
    assert_same_results(folder / "mano darbas", linux_folder / "mano darbas")


def test_the_readme_compares_a_formula(windows, folder, linux, linux_folder, checkout):
    readme = (checkout / "README.md").read_text(encoding="utf-8")
    code = re.findall(r"```python\n(.*?)```", readme, re.DOTALL)[0]
    for place in folder, linux_folder:
        (place / "formula.py").write_text(code, encoding="utf-8")
    windows("python formula.py", folder).expect(0, "My formula")
    linux("python formula.py", linux_folder).expect(0)
    assert_same_results(folder / "comparison", linux_folder / "comparison")


def test_listings_and_errors_keep_their_letters(windows, folder):
    windows("calcobs datasets", folder).expect(0, "Pešić")
    windows("calcobs methods", folder).expect(0, "ec2_2004")
    windows(r"calcobs calc nėra\梁.csv", folder).expect(2, "梁.csv")


def test_a_name_that_windows_forbids_is_refused_in_words(folder):
    for line in "calcobs init a?b", "calcobs check a?b", "calcobs calc a?.csv", "calcobs run a?b":
        piped(line, folder).expect(2, "a?")


def test_a_reader_that_stops_early_is_no_error(folder):
    (folder / "first_line.py").write_text(
        "import subprocess, sys\n"
        "command = subprocess.Popen(['calcobs', 'methods'], stdout=subprocess.PIPE)\n"
        "command.stdout.close()\n"
        "command.wait()\n",
        encoding="utf-8",
    )
    assert piped("python first_line.py", folder).expect(0).text == ""


def test_a_file_that_is_open_elsewhere_is_named(folder):
    (folder / "ratios.csv").write_bytes(SYNTHETIC_RATIOS.encode())
    (folder / "out").mkdir()
    (folder / "while_open.py").write_text(
        "import subprocess, sys\n"
        "with open('out/summary.csv', 'w'):\n"
        "    sys.exit(subprocess.call('calcobs stats ratios.csv --out out'))\n",
        encoding="utf-8",
    )
    piped("python while_open.py", folder).expect(2, "summary.csv", "close it")
