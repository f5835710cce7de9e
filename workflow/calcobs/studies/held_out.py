"""A fitted method's results, each from values that were fitted without the row's programme."""

from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from calcobs.calc.results import Results
from calcobs.methods.options import format_options, parse_options
from calcobs.studies.method_list import StudyMethod
from calcobs.studies.selection import programme_unknown, tagged
from calcobs.studies.settings import Study


def folds_of(rows: pd.DataFrame) -> NDArray[Any]:
    """Each row's programme, however it is capitalised or spaced, and in whichever dataset.

    It is "" for a duplicate and where the programme is unknown. Such a test may be one of any
    other programme's, so it can be neither fitted on nor held out.
    """
    names = rows["programme"].str.lower().str.replace(r"\s", "", regex=True)
    unsure = programme_unknown(rows) | tagged(rows, ["duplicate"])
    return ("of " + names).mask(unsure, "").to_numpy(object)


class HeldOut(NamedTuple):
    """The fitted options' values."""

    # By fold: those fitted on the others. It is empty if there are no others.
    without: dict[str, dict[str, float]]
    # Those fitted on all rows, for a programme that had no part in the fit.
    on_all: dict[str, float]

    @classmethod
    def from_ratios(cls, ratios: pd.DataFrame, chosen: StudyMethod) -> Self:
        """The values that gave these rows of the method, as their `options` record them."""
        texts = dict(zip(folds_of(ratios), ratios["options"], strict=True))
        used = {fold: parse_options(text) for fold, text in texts.items()}
        return cls({fold: {n: float(o[n]) for n in chosen.fit} for fold, o in used.items()}, {})

    def results(self, inputs: pd.DataFrame, chosen: StudyMethod, study: Study) -> pd.DataFrame:
        """As `run_method`, with each row's `options`."""
        fold, results = folds_of(inputs), Results(inputs)
        settings = chosen.method.read_options(chosen.settings(study))
        options = np.empty(len(inputs), object)
        for name in pd.unique(fold):
            values = {option: self.without.get(name, self.on_all)[option] for option in chosen.fit}
            results.run(np.flatnonzero(fold == name), chosen.method, settings | values)
            options[fold == name] = format_options(chosen.shown_options(study) | values)
        table = results.table().assign(options=pd.array(options, "str"))
        seen = (table["status"] == "ok") & ((fold == "") | (not self.without))
        reason = np.where(fold == "", "cannot_be_held_out", "too_few_programmes")
        status = table["status"].mask(seen, reason)
        return table.assign(x_calc=table["x_calc"].mask(seen), status=status)
