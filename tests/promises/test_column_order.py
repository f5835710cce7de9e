"""A released result column keeps its place: new ones go at the end of their tables."""

from pathlib import Path

import pandas as pd

from calcobs.calc.results import RESULT_COLUMNS
from calcobs.methods.discovery import load_methods
from calcobs.statistics.tables import TABLES
from calcobs.studies.fitting import FIT_COLUMNS
from studies.in_memory import ratios, tables
from synthetic_beams import MEMBER, SECTION, write_dataset


def test_the_released_columns_come_first_and_in_their_order(tmp_path):
    load_methods()
    beam = SECTION | MEMBER | {"specimen": ["A"], "P_kN": 50, "deflection_mm": 4}
    beam |= {"long_term_deflection_mm": 9, "loading_age_days": 28, "age_days": 400}
    data = tables(write_dataset(tmp_path / "synthetic", pd.DataFrame(beam | {"humidity_pct": 60})))
    now = {f"{name}.csv": table.columns for name, table in TABLES.items()}
    now |= {"fits.csv": FIT_COLUMNS, "calc": RESULT_COLUMNS}
    for quantity in "deflection", "long_term_deflection":
        now[f"ratios.csv of {quantity}"] = ratios(data, quantity=quantity)

    for line in Path(__file__).with_name("column_order.txt").read_text("utf-8").splitlines():
        title, _, names = line.partition(":")
        assert list(now[title])[: len(names.split())] == names.split(), title
