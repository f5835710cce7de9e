"""Calculated and observed values from anywhere, as the ratios and the description of a study."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from calcobs.calc.evaluate import cases_of
from calcobs.core.direction import CALCULATED_ZERO, Direction
from calcobs.core.errors import InputError, Problem
from calcobs.core.units import unit_label
from calcobs.methods.discovery import load_methods
from calcobs.methods.registry import quantity_named, registered
from calcobs.methods.row_notes import OUTSIDE_RANGE
from calcobs.statistics.given_columns import Given
from calcobs.statistics.given_names import kinds_of_bars, one_spelling, pooled_names, quantity_ids
from calcobs.statistics.given_points import unmatched, with_points
from calcobs.statistics.sample import SPECIMEN
from calcobs.studies.bands import BAND_VALUE, Bands
from calcobs.studies.trend_columns import OF_THE_RESULT, refuse_a_result_column
from calcobs.tables.cells import names_no_programme
from calcobs.tables.result_columns import is_sound

UNKNOWN, UNNAMED = "unknown", "Calculation"
_TEXTS = (*SPECIMEN, "method", "quantity", "unit", "status", "warning", "options")


def ratios_of(given: Given, bands: Bands, direction: Direction) -> pd.DataFrame:
    """A row for each given value. `point` numbers the tests, so that methods share them."""
    frame = given.frame
    text = frame.reindex(columns=[*_TEXTS, "programme_unknown"]).astype("str").fillna("")
    inputs = frame.reindex(columns=["rho_pct", "fcm_MPa", "h_mm"]).astype(float)
    with np.errstate(all="ignore"):
        rho = inputs["rho_pct"].fillna(pd.Series(100 * cases_of(frame).get_ratio(), frame.index))
    unnamed = names_no_programme(text["programme"])
    unknown = unnamed | text["programme_unknown"].str.lower().isin(["true", "1"])
    rows = text[list(_TEXTS)].assign(
        programme=one_spelling(text["programme"]).mask(unnamed, UNKNOWN),
        method=one_spelling(text["method"]),
        quantity=quantity_ids(text["quantity"]),
        bars=kinds_of_bars(frame),
        unit=text["unit"].replace("", unit_label(given.unit) if given.unit else ""),
        **inputs.assign(rho_pct=rho.round(3)),
        band=bands.of(rho),
        **dict.fromkeys(["level", "axial_ratio"], np.nan),
        **dict.fromkeys(["level_name", "axial_band", "assumed", "tags"], ""),
        outside_range=text["warning"].str.contains(OUTSIDE_RANGE, regex=False),
        programme_unknown=unknown,
        x_obs=frame["x_obs"],
        **frame.filter(regex="^group_"),
    )

    parts = []
    for i, name in enumerate(given.calculated):
        several = len(given.calculated) > 1
        label = rows["method"] + f", {name}" if several else rows["method"]
        is_a_name = several or given.is_labelled or not re.search("calc|pred", name, re.I)
        alone = name if is_a_name else UNNAMED
        method = label.where(rows["method"] != "", alone)
        parts.append(rows.assign(method=method, x_calc=frame[f"x_calc_{i}"], row=frame.index))
    rows = _with_statuses(pd.concat(parts, ignore_index=True), direction)
    if not (rows["status"] == "ok").any():
        cause = "no row has both a calculated value and an observed one other than zero"
        raise InputError(Problem(cause, given.file))
    rows = with_points(rows, given)
    for name, values in given.trends.items():
        refuse_a_result_column(name)
        rows[name] = _at_points(pd.Series(values, frame.index), rows)
    if BAND_VALUE in frame:
        rows[BAND_VALUE] = _at_points(frame[BAND_VALUE], rows)
        rows["band"] = bands.of(rows[BAND_VALUE])
    return direction.marked(rows)


def _at_points(column: "pd.Series[float]", rows: pd.DataFrame) -> "pd.Series[float]":
    """A column of the table for each of the `rows`."""
    values = pd.Series(column.loc[rows["row"]].to_numpy(float), rows.index)
    # A long table may give a specimen's value on one method's row alone.
    return values.fillna(values.groupby(rows["point"]).transform("first"))


def _with_statuses(rows: pd.DataFrame, direction: Direction) -> pd.DataFrame:
    # A column of that name is the status of a result only if it calls some result sound.
    sound = is_sound(rows["status"])
    disowned = ~sound & (rows["status"] != "") & bool(sound.any())
    reasons = {
        "not_measured": rows["x_obs"].isna(),
        "not_calculated": rows["x_calc"].isna(),
        "observed_value_is_zero": rows["x_obs"] == 0,
        CALCULATED_ZERO: (rows["x_calc"] == 0) & direction.is_turned,
    }
    own = pd.Series(np.select(list(reasons.values()), list(reasons), "ok"), dtype="str")
    status = own.mask(disowned, rows["status"].str.lower())
    ratio = direction.divide(rows["x_calc"], rows["x_obs"])
    return rows.assign(status=status, ratio=ratio.where(status == "ok"))


def doubts_about(rows: pd.DataFrame, given: Given) -> Iterator[Problem]:
    """What would make the statistics mislead, each at its first row."""
    ok = rows[rows["status"] == "ok"]
    x_obs, by_method = ok.groupby("point")["x_obs"], ok.groupby(["quantity", "method"])
    typical = by_method["ratio"].transform("median")
    found = {
        **{
            f"has no ratio ({status.replace('_', ' ')}), and is left out": rows["status"] == status
            for status in rows.loc[rows["status"] != "ok", "status"].unique()
        },
        "has values of opposite sign, or a calculated zero; check the signs": ok["ratio"] <= 0,
        "has another observed value than the same specimen has for another method": (
            (x_obs.transform("first") / ok["x_obs"] - 1).abs() > 0.01
        ),
        "has an observed value that no other method has for this specimen, so the methods are not "
        "compared on it; give them the same observed values": unmatched(ok),
        "has another ρ than the same specimen has above; if it is another specimen, give it its "
        "own mark or programme": (
            (ok.groupby(SPECIMEN)["rho_pct"].transform("first") - ok["rho_pct"]).abs() > 0.01
        ),
        "repeats an earlier row, and counts twice": (
            ok.duplicated(["quantity", "method", *SPECIMEN, "x_obs", "x_calc"])
        ),
        "has other options than its method's first row, and is pooled with it; give each set of "
        "options its own name under method": by_method["options"].transform("first")
        != ok["options"],
        "its method's ratios are mostly beyond 0.2 to 5; are both values in one unit?": (
            (typical > 5) | typical.between(0, 0.2)
        ),
        f"names no method, and is kept apart as {UNNAMED}": (
            (ok["method"] == UNNAMED) & bool((ok["method"] != UNNAMED).any())
        ),
        "has no programme; all such rows count as one group in the intervals": (
            (ok["programme"] == UNKNOWN) & bool((ok["programme"] != UNKNOWN).any())
        ),
        "has ρ below 0.1 %, as all rows do; is it a fraction? Give it in %": (
            ok["rho_pct"].notna() & (ok["rho_pct"].max() < 0.1)
        ),
    }
    yield from pooled_names(rows, given)
    stated = given.frame.reindex(columns=["status"])["status"].astype("str").fillna("")
    if stated.nunique() > 1 and not is_sound(stated).any():
        cause = "is not used, since no row says ok or converged; the rows of every status count"
        yield Problem(cause, given.file, column="status", severity="warning")
    if BAND_VALUE in ok:
        # A test has one band, that of its first row, whichever method's row that is.
        first = ok.groupby("point")[BAND_VALUE].transform("first")
        cause = f"has another {given.band_by} than the same specimen has for another method"
        found[cause] = (ok[BAND_VALUE] - first).abs() > 0.01 * first.abs()
    for name in given.trends:
        if not ok[name].fillna(0).any():
            cause = "is blank or zero in every row that counts, so it has no trend"
            yield Problem(cause, given.file, column=name, severity="warning")
        elif ok[name].equals(ok["x_obs"]):
            yield Problem(OF_THE_RESULT, given.file, column=name, severity="warning")
    for cause, faulty in found.items():
        if len(numbers := rows.loc[faulty.index[faulty], "row"].unique()):
            more = f" ({len(numbers)} rows in all)" * (len(numbers) > 1)
            yield Problem(cause + more, given.file, int(numbers.min()), severity="warning")


def describe(rows: pd.DataFrame, bands: Bands, group_by: Mapping[str, Any]) -> dict[str, Any]:
    """The part of study.json that such a table can fill."""
    load_methods()
    units = dict(rows.drop_duplicates("quantity")[["quantity", "unit"]].to_numpy().tolist())
    quantities = rows.groupby("method", sort=False)["quantity"].unique()
    known = {method.id: method for method in registered()}
    names = [known[label].name if label in known else label for label in quantities.index]
    return {
        "name": "summary",
        "kind": "specimen",
        "quantities": units,
        "sampling": "single",
        **{key: [] for key in ("levels", "axial_bands", "variants", "failures", "filters")},
        "band_by": bands.column,
        "bands": bands.names if (rows["band"] != "").any() else [],
        "methods": [
            {"label": label, "id": label, "name": name if names.count(name) == 1 else label}
            | {
                "order": known[str(label)].order if label in known else None,
                "quantities": list(own),
            }
            for (label, own), name in zip(quantities.items(), names, strict=True)
        ],
        "group_by": [
            {"column": column, "edges": edges, "stored": f"group_{i}"}
            for i, (column, edges) in enumerate(group_by.items())
        ],
        "unsafe": [quantity for quantity in units if quantity_named(quantity).unsafe],
        "materials": "",
        "from_a_table": True,
    }
