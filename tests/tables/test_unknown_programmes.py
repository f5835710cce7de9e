"""The labels which say that a test's programme is unknown."""

import pandas as pd

from calcobs.tables.cells import names_no_programme


def test_no_reference_names_no_programme_but_a_numbered_series_does():
    labels = pd.Series(["no reference", "No source", "No 3", "Nowak"])
    assert list(names_no_programme(labels)) == [True, True, False, False]
