"""A synthetic results folder for the report's tests. None of this is a measurement."""

import numpy as np
import pandas as pd

from calcobs.core.files import write_csv, write_json
from calcobs.report.results import StudyResults, read_json
from synthetic_ratios import analysed, synthetic_points, synthetic_rows

# Labels as users might write them: each is markup or a formula somewhere.
MARKUP = "=Ąžuolo <b>$x_1$</b> & 5% Щука [a]|\\"
PROGRAMME = "Šiauliai/Київ #1 </script><img src=x>"
OUTLIER = "007 (a)"
MATERIALS = "synthetic ones"
AWAITED = {"source": "Girdžius, Kaklauskas, Zamblauskaitė and Jakubovskis (2011), Table 2"}


def beams(**settings):
    points = synthetic_points(**settings).replace({"programme": {"P1": PROGRAMME}})
    odd = (points["programme"] == PROGRAMME) & (points["specimen"] == "S0")
    return points.assign(specimen=points["specimen"].mask(odd, OUTLIER), odd=odd)


def three_methods(points):
    """One is close but for one beam, one gives half, and one declines the first programme."""
    close = np.exp(points["noise"] / 4) * np.where(points["odd"], 1.3, 1)
    declined = (1.6 * np.exp(points["noise"])).mask(points["programme"] == "P0")
    ratios = {"ec2_2004": close, "hsu": 0.5 * np.exp(points["noise"]), MARKUP: declined}
    return synthetic_rows(points, ratios)


def study_of(folder, rows, variants=None, **settings):
    """Write a study's files up to its statistics, and read them as the report does."""
    folder.mkdir(parents=True, exist_ok=True)
    rows = rows.assign(P_kN=rows["x_obs"] * 2, assumed="Es = 200000 MPa; d_mm (dataset)")
    facts = {
        "name": folder.name,
        "title": f"Synthetic {folder.name}",
        "sampling": "levels",
        "profile": "common",
        "materials": MATERIALS,
        "leave_out_tags": [],
        "filters": [],
        "datasets": list(rows["dataset"].unique()),
        "methods": [_method(label, rows) for label in rows["method"].unique()],
        "uncertainty": None,
        "failures": [],
        "how_to_add": "Add some with `calcobs add NAME FILE...`.",
    }
    analysed(folder, rows, variants, **facts | settings)
    facts = read_json(folder / "study.json")
    described = [variant | {"description": "a change"} for variant in facts["variants"]]
    write_json(folder / "study.json", facts | {"variants": described})
    _curves(rows).to_parquet(folder / "curves.parquet")
    return StudyResults.read(folder)


def _method(label, rows):
    known = {"ec2_2004": (0, [], "EN 1992-1-1:2004"), "hsu": (6, ["hsu1993"], "Hsu (1993)")}
    order, references, name = known.get(label, (None, [], label))
    return {
        **{"label": label, "id": "own" if label == MARKUP else label, "name": name},
        **{"citation": "Nobody (2000), eq. 1", "references": references, "order": order},
        **{"verification": "U", "letters": ["U"], "options": "", "valid": ""},
        "caveat": "a synthetic caveat" * (label == "hsu"),
        "quantities": list(rows["quantity"].unique()),
    }


def _curves(rows):
    rows = rows[(rows["status"] == "ok") & (rows["level_name"] != "")].sort_values("P_kN")
    key = ["dataset", "programme", "specimen", "quantity"]
    measured = rows.drop_duplicates([*key, "level_name"]).assign(method="measured", x_calc=None)
    both = pd.concat([measured.assign(x=measured["x_obs"]), rows.assign(x=rows["x_calc"])])
    return both[[*key, "method", "x"]].assign(load=both["P_kN"].to_numpy(), load_column="P_kN")


def dataset(name, status, **description):
    about = {"title": name, "kind": "beam", "citation": f"Nobody and Žemaitė (2000), {name}"}
    counts = {"n_specimens": 0, "n_readings": 0, "warnings": []}
    return {"name": name, "status": status, "description": about | description, **counts}


def write_datasets(results, points):
    folder = results / "datasets"
    folder.mkdir(parents=True)
    specimens = points.drop_duplicates(["programme", "specimen"])
    specimens = specimens[["programme", "specimen", "h_mm"]].assign(
        dataset="synthetic", d_mm=100.0, tags="", assumed="d_mm", excluded="", _file="specimens.csv"
    )
    specimens.assign(_row=np.where(specimens["specimen"] == OUTLIER, 7, 70)).to_parquet(
        folder / "specimens.parquet"
    )
    own = dataset("synthetic", "own", citation=f"Nobody (2000), {MARKUP} {{", doi="10.1/a_b")
    own["description"] |= {"assumed": ["d_mm"], "notes": ["The cover is a guess."]}
    own["description"]["bibtex"] = "@book{x, author = {Žemaitė, J.}, title = {Щ \\& RC}}"
    own["warnings"] = ["synthetic/specimens.csv, row 7, column h_mm: looks like metres"]
    awaited = [dataset(f"lab_{i}", "awaiting data", published_ranges=AWAITED) for i in range(6)]
    write_json(folder / "catalogue.json", [own, dataset("far", "not downloaded"), *awaited])


def write_paper(results):
    """Borrows a figure of the study `deflection`."""
    folder = results / "papers"
    ledger = pd.DataFrame(
        {
            "paper": "nobody",
            "claim": ["A holds", "B does not", "C is unknown", "D holds"],
            "published": [1.0, 2.0, 3.0, 4.0],
            "computed": [1.01, 2.5, None, 3.0],
            "tolerance": 0.05,
            "verdict": ["reproduced", "differs", "needs_data", "reproduced"],
            "note": "",
            "caveat": ["fitted assumption", "fitted assumption", "", ""],
            "place": "Table 1",
            "comparison": ["equal", "equal", "equal", "at_most"],
        }
    )
    write_csv(folder / "ledger.csv", ledger)
    write_csv(folder / "nobody" / "grid.csv", pd.DataFrame({"specimen": ["007"], "x": [0.123456]}))
    figure = read_json(results / "deflection" / "figures.json")[0]
    manifest = {
        "paper": "nobody",
        "title": "A synthetic paper",
        "citation": "Nobody (2000)",
        "notes": ["A note."],
        "tables": [{"name": "grid", "caption": "A grid", "csv": "nobody/grid.csv", "rows": 1}],
        "figures": [figure | {kind: f"../deflection/{figure[kind]}" for kind in ("png", "pdf")}],
    }
    write_json(folder / "nobody.json", manifest)
