"""Whatever a result was made from makes it stale by changing, and nothing else does."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from calcobs.core.paths import PACKAGE
from study_folders import calcobs, jobs, run, small_study, write_config
from synthetic_beams import synthetic_curves, write_dataset

# Each factor is 1, and comes from another kind of place.
MINE = """
import subprocess, sys
from pathlib import Path

import _helper, a_library
from calcobs import method
from linked import constants

SITE = Path(a_library.__file__).parent
READS = ["factors", "solver.py", SITE / "a_library.py", SITE / "imported_late.py"]

@method("mine", quantity="cracking_load", citation="a test", reads=READS)
def mine(c):
    import imported_late

    with Path(__file__).parents[1].joinpath("calls.log").open("a") as log:
        log.write("mine\\n")
    factor = _helper.K * a_library.K * constants.K * imported_late.K
    for path in Path("factors").iterdir():
        factor *= float(path.read_text())
    subprocess.run([sys.executable, "-I", "-S", "solver.py", "solved.txt"], check=True)
    return factor * float(Path("solved.txt").read_text()) * 4 * c.Mcr / c.span
"""
OTHER = """
from calcobs import method

@method("other", quantity="cracking_load", citation="a test", reads=[])
def other(c):
    with open("calls.log", "a") as log:
        log.write("other\\n")
    return 1 * 5 * c.Mcr / c.span
"""
PLUG_IN = """
from pathlib import Path
from calcobs import method

K = float(Path(__file__).with_name("k.txt").read_text())
register = method("plugged", quantity="cracking_load", citation="a test", reads=[])
register(lambda c: K * c.Mcr / c.span)
"""
FILES = {
    "study/methods/mine.py": MINE,
    "study/methods/other.py": OTHER,
    "study/methods/_helper.py": "K = 1",
    "study/factors/a.txt": "1",
    "study/solver.py": "import sys; open(sys.argv[1], 'w').write('1')",
    "elsewhere/constants.py": "K = 1",
    "site/a_library.py": "K = 1",
    "site/imported_late.py": "K = 1",
    "site/plug_in/__init__.py": PLUG_IN,
    "site/plug_in/k.txt": "1",
    "site/plug_in-1.dist-info/METADATA": "Name: plug_in\nVersion: 1\n",
    "site/plug_in-1.dist-info/entry_points.txt": "[calcobs.methods]\nplugged = plug_in\n",
    "study/fe.csv": "dataset,specimen,x_calc_kN\nsynthetic,S,1\n",
}
LOADS = {"quantity": "cracking_load", "datasets": "synthetic"}
STUDIES = {
    "own": LOADS | {"methods": ["mine", "other", "plugged"]},
    "outside": LOADS | {"methods": [{"id": "fe", "predictions": "fe.csv"}]},
    "built_in": LOADS | {"methods": "ec2_2004", "datasets": "bosco_1990"},
    "empty": {"quantity": "deflection", "sampling": "cycles", "methods": "savitsky"},
}
STALE = """
import json
from pathlib import Path
from calcobs.pipeline.plan import make_plan
from calcobs.pipeline.receipts import Checker

checker = Checker(plan := make_plan({}), Path("results"))
print(json.dumps([job.name for job in plan.jobs() if checker.changes(job)]))
"""
pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs a symbolic link")


def environment(root):
    return {"PYTHONPATH": os.pathsep.join([str(root / "site"), str(PACKAGE.parent)])}


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    root = tmp_path_factory.mktemp("inputs") / "at_work"
    study = small_study(root / "study", **STUDIES)
    for name, text in FILES.items():
        (root / name).parent.mkdir(exist_ok=True)
        (root / name).write_text(text, encoding="utf-8")
    (study / "methods/linked").symlink_to(root / "elsewhere")
    specimens = synthetic_curves(["S"], [1.0])[0].assign(obs_cracking_load_kN=20.0)
    write_dataset(study / "data/experiments/synthetic", specimens)
    done = run(study, **environment(root))
    return root, shutil.copytree(root, root.with_name("kept"), symlinks=True), done


@pytest.fixture
def root(finished):
    """The finished study, put back in its place."""
    shutil.rmtree(finished[0])
    return Path(shutil.copytree(finished[1], finished[0], symlinks=True))


def stale(root):
    command, env = [sys.executable, "-c", STALE], os.environ | environment(root)
    return set(json.loads(subprocess.check_output(command, cwd=root / "study", env=env)))


def of(*studies):
    return {"report", *(f"{rule}.{name}" for name in studies for rule in ("ratios", "summarise"))}


def double(path):
    """Its last 1 becomes 2, and its size and date stay."""
    stat, (before, _, after) = path.stat(), path.read_text(encoding="utf-8").rpartition("1")
    path.write_text(f"{before}2{after}", encoding="utf-8")
    os.utime(path, ns=(stat.st_atime_ns, stat.st_mtime_ns))


def calculated(root, study="own"):
    return pd.read_csv(root / "study/results" / study / "ratios.csv").set_index("method")["x_calc"]


def test_a_study_with_no_data_has_the_files_of_any_other(finished):
    own, empty = (finished[1] / "study/results" / name for name in ("own", "empty"))
    assert {path.name for path in empty.iterdir()} == {path.name for path in own.iterdir()}
    assert pd.read_csv(empty / "accuracy.csv").empty
    assert "No data" in (empty / "report.md").read_text(encoding="utf-8")


def test_dates_and_other_programs_lock_files_change_nothing(root):
    for name in FILES:
        (root / name).touch()
    for folder in "methods", "factors", "data/experiments/synthetic", "results":
        (root / "study" / folder / "~$open.xlsx").write_bytes(b"Excel's")
    assert stale(root) == set()


@pytest.mark.parametrize(
    "name",
    [
        *("study/methods/_helper.py", "study/factors/a.txt", "study/solver.py"),
        *("elsewhere/constants.py", "site/a_library.py", "site/imported_late.py"),
        "site/plug_in/k.txt",
    ],
)
def test_what_a_method_reads_makes_its_own_study_stale(root, name):
    double(root / name)
    assert stale(root) == of("own")


def test_a_new_file_in_a_folder_that_a_method_lists(root):
    (root / "study/factors/b.txt").write_text("3", encoding="utf-8")
    assert stale(root) == of("own")


def test_no_old_bytecode_or_kept_result_is_used(root):
    before = calculated(root)
    names = "study/methods/_helper.py", "elsewhere/constants.py", "site/a_library.py"
    for name in *names, "site/imported_late.py", "site/plug_in/k.txt", "study/fe.csv":
        double(root / name)
    run(root / "study", **environment(root))
    assert (calculated(root) / before).round(6).to_dict() == {"mine": 16, "other": 1, "plugged": 2}
    assert calculated(root, "outside")["fe"] == 2


def test_a_methods_file_may_alter_another_method(root):
    before, study = calculated(root), root / "study"
    (study / "methods/other.py").write_text(f"{OTHER}import _helper; _helper.K = 3", "utf-8")
    assert jobs(run(study, **environment(root))) == {"ratios own", "summarise own", "report"}
    assert (calculated(root) / before).round(6).to_dict() == {"mine": 3, "other": 1, "plugged": 1}


def test_only_a_method_that_does_not_declare_its_files_is_calculated_in_every_run(root):
    before, study = calculated(root), root / "study"
    pool = "with multiprocessing.Pool(1) as pool: k = pool.apply(numpy.loadtxt, ['k.txt'])\n"
    source = "import multiprocessing, numpy" + OTHER.replace("return 1", f"{pool}    return k")
    (study / "methods/other.py").write_text(source.replace(", reads=[]", ""), encoding="utf-8")
    for k in 2, 3:
        (study / "calls.log").unlink()
        (study / "k.txt").write_text(str(k), encoding="utf-8")
        assert "report.html" in run(study, **environment(root)).stdout
        assert calculated(root)["other"] == pytest.approx(k * before["other"])
    assert set((study / "calls.log").read_text(encoding="utf-8").split()) == {"other"}


@pytest.mark.parametrize("reads", ["['k.txt']", "None"])
def test_a_method_rests_on_the_files_of_one_that_it_builds_on(root, reads):
    before, study = calculated(root), root / "study"
    built_on = f"""
method("outside", quantity="cracking_load", citation="a test", reads={reads})(
    lambda c: float(open("k.txt").read())
)
"""
    source = OTHER.replace("return 1", "return c.result_of('outside', 'cracking_load')")
    (study / "methods/other.py").write_text(source + built_on, encoding="utf-8")
    for k in 2, 3:
        (study / "k.txt").write_text(str(k), encoding="utf-8")
        run(study, **environment(root))
        assert calculated(root)["other"] == pytest.approx(k * before["other"])


def test_a_mistyped_name_in_reads_is_no_declaration(root):
    study = root / "study"
    (study / "methods/other.py").write_text(OTHER.replace("[]", "['kk.txt']"), encoding="utf-8")
    said = run(study, **environment(root)).stdout
    assert "other has kk.txt in `reads`, but there is no such file" in said
    assert "ratios own" in jobs(run(study, **environment(root)))


def test_a_new_title_calculates_no_method_and_their_inputs_still_count(root):
    before, study = calculated(root), root / "study"
    (study / "calls.log").unlink()
    write_config(study, own=STUDIES["own"] | {"title": "New"})
    run(study, **environment(root))
    assert not (study / "calls.log").exists()

    double(study / "factors/a.txt")
    run(study, **environment(root))
    assert calculated(root)["mine"] == pytest.approx(2 * before["mine"])


def test_a_method_is_calculated_anew_only_if_a_dataset_of_its_study_changes(root):
    study = root / "study"
    (study / "calls.log").unlink()
    write_dataset(study / "data/experiments/another", *synthetic_curves(["T"], [1.0]))
    assert "datasets" in jobs(run(study, **environment(root)))
    assert not (study / "calls.log").exists()

    before, path = calculated(root), study / "data/experiments/synthetic/specimens.csv"
    pd.read_csv(path).eval("b_mm = 2 * b_mm").to_csv(path, index=False)
    run(study, **environment(root))
    assert (calculated(root) > 1.5 * before).all()


@pytest.mark.parametrize("name", ["ratios.parquet", "ratios.csv"])
def test_a_result_that_was_overwritten(root, name):
    double(root / "study/results/built_in/study.json")
    (root / "study/results/own" / name).write_bytes(b"another run's")
    assert stale(root) == of("own", "built_in")


def test_results_dated_in_the_future_neither_hide_a_change_nor_stop_the_run(root):
    for path in (root / "study/results").rglob("*"):
        os.utime(path, (4e9, 4e9))
    studies = {"own": STUDIES["own"], "built_in": STUDIES["built_in"] | {"methods": "hsu"}}
    write_config(root / "study", **studies)
    said = run(root / "study", **environment(root)).stdout
    assert set(calculated(root, "built_in").index) == {"hsu"}
    assert "results/outside is of an earlier run" in said
    assert "fe.csv" not in (root / "study/results/report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["factors/a.txt", "data/experiments/synthetic/dataset.yaml"])
def test_no_report_is_made_of_an_input_that_changes_during_the_run(root, name):
    # Another program's edit, made once the method has read its files.
    edit = f"""subprocess.run(["sh", "-c", "f={name}; echo >> $f"]); return factor"""
    study = root / "study"
    (study / "methods/mine.py").write_text(MINE.replace("return factor", edit), encoding="utf-8")
    before = (study / "results/provenance.json").read_bytes()
    done = calcobs("run", study, **environment(root))
    assert (done.returncode, done.stdout) == (2, "")
    assert f"{name}: changed during the run; run again" in done.stderr
    provenance = study / "results/provenance.json"
    assert not provenance.exists() or provenance.read_bytes() == before
