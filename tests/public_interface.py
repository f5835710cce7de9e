"""Every public name, as lines of text. Run this file to print them for released.txt."""

import inspect

import typer

import calcobs
from calcobs.calc.results import RESULT_COLUMNS
from calcobs.cli import app
from calcobs.core.columns import COLUMNS, LATER_COLUMNS
from calcobs.core.quantities import QUANTITIES
from calcobs.core.units import UNITS
from calcobs.datasets.description import Description
from calcobs.methods.discovery import load_methods
from calcobs.methods.inputs import DERIVED
from calcobs.methods.registry import registered
from calcobs.published.comparison import COLUMNS as PUBLISHED_COLUMNS
from calcobs.statistics.tables import TABLES
from calcobs.studies.config import Config
from calcobs.studies.fitting import FIT_COLUMNS
from calcobs.studies.points import FACTS
from calcobs.studies.ratios import RATIO_COLUMNS


def _keys(model):
    schema = model.model_json_schema()
    return {
        key for part in (schema, *schema["$defs"].values()) for key in part.get("properties", ())
    }


def public_names():
    """Each group of names, by its title."""
    load_methods()
    groups = {"calcobs": set(calcobs.__all__)}
    for name in calcobs.__all__:
        if inspect.isfunction(function := getattr(calcobs, name)):
            groups[f"calcobs.{name}"] = set(inspect.signature(function).parameters)
    groups["calcobs.Cases"] = {n for n in (*vars(calcobs.Cases), *DERIVED) if not n.startswith("_")}
    groups["calcobs.Result"] = {n for n in vars(calcobs.Result) if not n.startswith("_")}
    for name, command in typer.main.get_command(app).commands.items():
        groups[f"command {name}"] = {f for p in command.params for f in p.opts if f.startswith("-")}
    groups |= {"config.yaml": _keys(Config), "dataset.yaml": _keys(Description)}
    groups |= {"columns": set(COLUMNS), "quantities": set(QUANTITIES), "units": set(UNITS) - {""}}
    groups["later columns"] = set(LATER_COLUMNS)
    groups |= {"points.csv": set(FACTS), "fits.csv": set(FIT_COLUMNS)}
    groups |= {"calc": set(RESULT_COLUMNS), "ratios.csv": set(RATIO_COLUMNS)}
    groups |= {f"{name}.csv": set(table.columns) for name, table in TABLES.items()}
    groups |= {f"{name}.csv": set(columns) for name, columns in PUBLISHED_COLUMNS.items()}
    for method in registered():
        if method.module.startswith("calcobs."):
            names = groups.setdefault(f"method {method.id} {method.kinds[0]}", set())
            names |= {method.quantity, *method.options}
    return groups


if __name__ == "__main__":
    for title, names in sorted(public_names().items()):
        print(f"{title}:", *sorted(names))
