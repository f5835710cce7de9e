"""The arithmetic that four public databases need, after their mapping has named the columns.

A loader takes and returns a table. It drops no row: dataset.yaml excludes, with the reason.
"""

from collections.abc import Callable

import numpy as np
import pandas as pd

from calcobs.core.arrays import Mask
from calcobs.core.errors import InputError, did_you_mean


def run_loader(name: str, table: pd.DataFrame) -> pd.DataFrame:
    if name not in _LOADERS:
        raise InputError(f"unknown loader {name}{did_you_mean(name, _LOADERS)}")
    try:
        return _LOADERS[name](table.copy())
    except (KeyError, ValueError, TypeError, AttributeError) as error:
        cause = f"{name} is written for the dataset of that name, and does not fit this table"
        raise InputError(f"{cause} ({error})") from None


def _single_spaced(text: "pd.Series[str]") -> "pd.Series[str]":
    return text.str.replace(r"\s+", " ", regex=True).str.strip()


def _distinct_marks(t: pd.DataFrame) -> "pd.Series[str]":
    """A mark that the source uses twice gets the source's own number."""
    repeated = t.duplicated([name for name in ("programme", "specimen") if name in t], keep=False)
    numbered = t["specimen"] + " (no. " + t["source_number"].map("{:.0f}".format) + ")"
    return t["specimen"].mask(repeated, numbered)


def _immediate_deflections(t: pd.DataFrame) -> pd.DataFrame:
    t["programme"] = _single_spaced(t["programme"])
    t["specimen"] = _distinct_marks(t)

    # Of a T, the source's b is the flange and bw the web. Of an inverted T, b and hf are the
    # web's width and height and bw is the flange: only so do its own areas and ratios come out.
    tee, inverted = t["shape"] == "T", t["shape"] == "inverted_T"
    b, bw = t["b_mm"], t.pop("bw_mm")
    t["b_mm"] = b.mask(tee, bw)
    t["bf_mm"] = b.where(tee, bw)
    t["hf_mm"] = t["hf_mm"].mask(inverted, t["h_mm"] - t["hf_mm"])
    t["rho_pct"] *= b / t["b_mm"]
    t["d2_mm"] = (t["h_mm"] - t.pop("top_bar_height_mm")).where(t["As2_mm2"] > 0)

    # K in w = K*M*L^2/EI tells the loading; two loads at a from the supports give
    # K = (3 - 4*(a/L)^2)/24. With no applied load there is only the uniform dead load.
    K = t.pop("K").fillna(0.104)
    uniform, central = np.isclose(K, 0.104), np.isclose(K, 0.083)
    t["loading"] = np.select([uniform, central], ["uniform", "three_point"], "four_point")
    share = ((3 - 24 * K).pow(0.5) / 2).mask(central, 0.5).mask(uniform)
    t["shear_span_mm"] = (share * t["span_mm"]).round(1)
    return t


def _frp_columns(t: pd.DataFrame) -> pd.DataFrame:
    t["specimen"] = _distinct_marks(t)
    circle, diameter = t["shape"] == "circle", t.pop("diameter_mm")
    sides = t[["b_mm", "h_mm"]]
    t["b_mm"] = sides.max(axis="columns")
    t["h_mm"] = h = sides.min(axis="columns").mask(circle, diameter)
    area = t["rho_pct"] / 100 * t.pop("gross_area_mm2")

    # "8 No. 5", "4-12 mm", "4 No. 4 + 4 No. 5", and "2x8 No. 4" for eight bundles of two.
    groups = t["listed_bars"].str.findall(r"(?:^(?:\d+x)?|\+\s*)(\d+)")
    n = groups.map(lambda counts: sum(map(int, counts))).astype(float)
    # The bars of a rectangle stand evenly around it, the two faces in bending first.
    on_face = ((n + 3) // 4 + 1).mask(circle, n)
    t["d_mm"] = 0.85 * h
    t["d2_mm"] = (0.15 * h).mask(circle)
    t["n_bars"] = on_face
    t["As_mm2"] = area * on_face / n
    t["As2_mm2"] = t["As_mm2"].mask(circle)
    return _with_middle_layers(t, ((n - 2 * on_face) / 2).mask(circle, 0), 2 * area / n)


def _with_middle_layers(
    t: pd.DataFrame, count: "pd.Series[float]", area: "pd.Series[float]"
) -> pd.DataFrame:
    """`count` layers, evenly spaced between the outer two."""
    spacing = (t["d_mm"] - t["d2_mm"]) / (count + 1)
    for i in range(1, min(int(count.max()), 50) + 1):
        t[f"As{i + 2}_mm2"] = area.where(count >= i)
        t[f"d{i + 2}_mm"] = (t["d2_mm"] + i * spacing).where(count >= i)
    return t


def _aci369_columns(t: pd.DataFrame) -> pd.DataFrame:
    year = t["reference"].str.extract(r"\b((?:19|20)\d\d)", expand=False)
    t["programme"] = _single_spaced(t["programme"]) + " (" + year + ")"
    t["specimen"] = _distinct_marks(t)

    def bars(count: "pd.Series[float]", diameter: "pd.Series[float]") -> "pd.Series[float]":
        return count * np.pi * diameter**2 / 4

    t["As_mm2"] = bars(t["n_bars"], t["bar_mm"])
    t["As2_mm2"] = bars(t.pop("top_bars"), t.pop("top_bar_mm"))
    t["d2_mm"] = t["h_mm"] - t["d_mm"]
    layers, layer = t.pop("middle_layers"), bars(t.pop("middle_bars"), t.pop("middle_bar_mm"))
    ratio = 100 * (t["As_mm2"] + t["As2_mm2"] + layers * layer) / (t["b_mm"] * t["h_mm"])
    t["layout_error_pct"] = 100 * (ratio / t["rho_pct"] - 1).abs()
    t["obs_moment_capacity_kNm"] = t["Vmax_kN"] * t["shear_span_mm"] / 1000
    t["tags"] = np.where(t["Vp_over_Vo"] > 0.6, "cyclic;shear_failure", "cyclic")
    return _with_middle_layers(t, layers, layer)


# "文献[8]" means "reference 8". The same tests stand under these labels elsewhere in the table.
_FRP_SHEAR_REFERENCES = {
    "文献[4]": "师晓权 (2010)",
    "文献[8]": "Guadagnini et al. (2006)",
    "文献[9]": "Jang et al. (2009)",
    "文献[10]": "Olivito and Zuccarello (2010)",
    "文献[11]": "Bentz et al. (2010)",
    "文献[12]": "Razaqpur et al. (2010)",
}
# How far two databases may differ on one test, as a share of the larger value.
_FRP_SHEAR_ROUNDING = {
    **dict.fromkeys(("obs_shear_capacity_kN", "fcm_MPa", "b_mm", "d_mm"), 0.02),
    **dict.fromkeys(("a_over_d", "rho_pct"), 0.04),
}


def _repeats_another_programme(t: pd.DataFrame) -> Mask:
    """The rows that agree, but for rounding, with an earlier row under another label."""
    label, bars = (pd.factorize(t[name])[0] for name in ("programme", "reinforcement"))
    alike = np.tri(len(t), k=-1, dtype=bool) & (label[:, None] != label) & (bars[:, None] == bars)
    for name, share in _FRP_SHEAR_ROUNDING.items():
        values = t[name].to_numpy(float)
        alike &= np.abs(values[:, None] - values) <= share * np.maximum(values[:, None], values)
    return np.asarray(alike.any(axis=1))


def _frp_shear(t: pd.DataFrame) -> pd.DataFrame:
    # [12] is a compilation's own reference number, and the only name of a programme with no year.
    author = _single_spaced(t["programme"].str.replace(r"\[\d+\]", "", regex=True))
    year = t.pop("year")
    t["programme"] = (author + " (" + year.map("{:.0f}".format) + ")").where(
        year.notna(), t["programme"]
    )
    test = t.columns.drop(["programme", "specimen"])
    t["tags"] = np.where(t.duplicated(list(test)) | _repeats_another_programme(t), "duplicate", "")
    t["programme"] = t["programme"].replace(_FRP_SHEAR_REFERENCES)
    t["As_mm2"] = (t["rho_pct"] / 100 * t["b_mm"] * t["d_mm"]).where(t["shape"] == "rectangle")
    t["shear_span_mm"] = t["a_over_d"] * t["d_mm"]
    return t


_LOADERS: dict[str, Callable[[pd.DataFrame], pd.DataFrame]] = {
    "aci369_columns": _aci369_columns,
    "frp_columns": _frp_columns,
    "frp_shear": _frp_shear,
    "immediate_deflections": _immediate_deflections,
}
