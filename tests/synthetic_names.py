"""A synthetic study folder with random names, and a copy of calcobs that has them built in.

Run as a script, it prints the rows of each study of the folder in the working directory.
"""

import json
import shutil
import string
import sys
from pathlib import Path

import numpy as np
import pandas as pd

import calcobs
from calcobs.core.columns import KNOWN_COLUMNS
from calcobs.core.files import csv_text

UNITS = ["", "_mm", "_in", "_mm2", "_MPa", "_kip", "_pct", "_days", "_weeks"]
# Names that users are known to have, beside the random ones.
LIKELY = {
    "columns": ["a_over_b", "rho_v_pct", "Asv_mm2", "s_mm", "dg_in", "result_from", "z_mm"],
    "quantities": ["torsion_load"],
    "methods": ["ec2_2004", "aci318_19", "Rausch"],
    "options": ["gamma", "k"],
}


def random_names(generator):
    def word():
        letters = "".join(generator.choice(list(string.ascii_lowercase), 7))
        return generator.choice([letters, letters.capitalize()]).item()

    names = {key: [*likely, word(), word()] for key, likely in LIKELY.items()}
    names["columns"] += [word() + unit for unit in UNITS]
    names["absent"] = [word() for _ in range(3)]
    return names


def symbol_of(column):
    return next((column.removesuffix(u) for u in UNITS[1:] if column.endswith(u)), column)


def write_study(folder, names, generator):
    """Every name counts in some result: as a column, a default, a filter, an option or an id."""
    size = 6
    specimens = pd.DataFrame({"specimen": [f"S{i}" for i in range(size)]}).assign(
        b_mm=200, h_mm=400, d_mm=360, As_mm2=900, fcm_MPa=33, span_mm=3000, loading="three_point"
    )
    specimens = specimens.assign(P_kN=80, deflection_mm=generator.uniform(2, 3, size))
    for column in names["columns"]:
        specimens[column] = generator.uniform(1, 9, size)
        specimens.loc[generator.integers(size), column] = np.nan
    symbols = [symbol_of(column) for column in names["columns"]]
    reads = [f"c.get({symbol!r}, 2.0)" for symbol in (*symbols, *names["absent"])]
    reads += [f"c.get_numbers({symbol!r}, 3.0)" for symbol in symbols]
    options = ", ".join(f"{name}=1.0" for name in names["options"])
    code = ["from calcobs import method"]

    def add_method(id, quantity, unit, terms):
        code.append(f"@method({id!r}, quantity={quantity!r}, unit={unit!r}, citation='synthetic')")
        code.append(f"def own(c, {options}): return {' + '.join([*terms, *names['options']])}")

    given = {generator.choice([n, n.upper()]).item(): 2.0 for n in names["options"]}
    studies = {}
    for number, symbol in enumerate(symbols):
        add_method(f"reads_{number}", "deflection", None, [f"c.{symbol}"])
    for id in names["methods"][2:]:
        add_method(id, "deflection", None, reads)
    own_ids = [*(f"reads_{n}" for n in range(len(symbols))), *map(str.lower, names["methods"][2:])]
    single = {"quantity": "deflection", "sampling": "single"}
    studies["methods"] = single | {"methods": ["hsu", *own_ids], "options": given}
    for column in generator.choice(names["columns"], 3, replace=False).tolist():
        keys = {"filters": {column: {"min": 2}}, "group_by": {column: [5]}}
        studies[column] = single | {"methods": "hsu", **keys}
    for quantity, unit in zip(names["quantities"], ("kN", "kip", "mm"), strict=True):
        specimens[f"obs_{quantity}_{unit}"] = generator.uniform(1, 9, size)
        for id in names["methods"]:
            add_method(id, quantity, unit, reads)
        studies[quantity] = {"quantity": quantity.lower(), "options": given}

    specimens["obs_given_load_kip"] = 5.0
    specimens[["specimen"]].assign(given_load_kip=6.0).to_csv(folder / "given.csv", index=False)
    entry = {"id": "outside", "predictions": "given.csv"}
    studies["predictions"] = {"quantity": "given_load", "methods": [entry], "datasets": "mine"}

    write_dataset(folder / "data" / "experiments" / "mine", specimens)
    (folder / "methods").mkdir()
    (folder / "methods" / "own.py").write_text("\n".join(code), encoding="utf-8")
    (folder / "studies.json").write_text(json.dumps(studies), encoding="utf-8")


def write_dataset(folder, specimens):
    folder.mkdir(parents=True)
    description = "format: 1\ntitle: Synthetic\nkind: beam\ncitation: made up for a test\n"
    (folder / "dataset.yaml").write_text(description, encoding="utf-8")
    specimens.to_csv(folder / "specimens.csv", index=False)


def copy_package(root):
    """The package in the layout of a checkout, with no bundled dataset."""
    package = shutil.copytree(Path(calcobs.__file__).parent, root / "workflow" / "calcobs")
    shutil.rmtree(package / "_bundled", ignore_errors=True)
    (root / "data" / "experiments").mkdir(parents=True)
    (root / "config.yaml").write_text("format: 1\n", encoding="utf-8")
    return package


def build_in(root, names, generator):
    """Add each name to the copy under `root`, by the one row or record that a developer writes."""
    package = root / "workflow" / "calcobs"

    def append(file, line):
        with (package / file).open("a", encoding="utf-8") as text:
            text.write(line + "\n")

    def insert(file, after, lines):
        text = (package / file).read_text(encoding="utf-8")
        assert after in text
        (package / file).write_text(text.replace(after, after + lines, 1), encoding="utf-8")

    for column in (*names["columns"], *names["absent"]):
        symbol = symbol_of(column)
        name = generator.choice([column, symbol + generator.choice(UNITS[1:])]).item()
        append("core/columns.csv", f"{name},,number,,100 200,50 400,synthetic,{symbol}")
        append("methods/input_rules.py", f"LATER_RULES[{name!r}] = lambda c, blank: c.b")
        append("methods/input_rules.py", f"RULES[{symbol!r}] = lambda c, blank: c.b")
        if generator.random() < 0.5:
            append("methods/inputs.py", f"DERIVED[{symbol!r}] = lambda c: c.h")
        else:
            insert("methods/cases.py", "return self._size\n", f"\n    def {symbol}(self): ...\n")

    def add_method(id, quantity, kind):
        register = f"method({id!r}, quantity={quantity!r}, kind={kind!r}, citation='synthetic')"
        append("methods/added.py", f"{register}(lambda c, {options}: c.b)")

    options = ", ".join(f"{name.lower()}=1.0" for name in names["options"])
    append("methods/added.py", "from calcobs.methods.registry import method")
    bundled = pd.DataFrame({"specimen": ["new"], "b_mm": 100})
    for quantity in map(str.lower, (*names["quantities"], "given_load")):
        kind = "beam" if quantity.endswith("load") else generator.choice(["tie", "beam"]).item()
        reading = {"reading": f"{quantity}_kN", "action": "P_kN", "axis": "load"}
        more = reading if not quantity.endswith("load") and generator.random() < 0.5 else {}
        record = f"Quantity({quantity!r}, 'added', 'kN', ({kind!r},), **{more})"
        insert("core/quantities.py", "_BUILT_IN = (\n", f"    {record},\n")
        bundled[f"obs_{quantity}_kN"] = 1.0
        for id in (*names["methods"], "outside", "newcomer"):
            add_method(id.lower(), quantity, kind)
    for id in names["methods"][2:]:
        add_method(id.lower(), "deflection", "beam")
    write_dataset(root / "data" / "experiments" / "added", bundled)
    append("methods/discovery.py", _GIVE_OPTIONS_TO_HSU.format(options=names["options"]))


_GIVE_OPTIONS_TO_HSU = """
from dataclasses import replace
from calcobs.methods import registry
from calcobs.methods.options import Option

def load_built_in(load=load_built_in, done=[]):
    load()
    for key, entry in [] if done else list(registry._METHODS.items()):
        if entry.id == "hsu":
            added = dict.fromkeys(map(str.lower, {options}), Option(float, 1.0))
            registry._METHODS[key] = replace(entry, options=entry.options | added)
    done.append(True)
"""


def rows_of_each_study():
    tests = calcobs.load_tests(".")
    found = {"known columns": len(KNOWN_COLUMNS)}
    for name, keys in json.loads(Path("studies.json").read_text(encoding="utf-8")).items():
        result = calcobs.compare(tests=tests, **keys)
        found[name] = csv_text(result.ratios) + csv_text(result.points.filter(like="grouped_by"))
    return found


if __name__ == "__main__":
    json.dump(rows_of_each_study(), sys.stdout)
