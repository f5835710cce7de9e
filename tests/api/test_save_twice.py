"""`save` leaves nothing of an earlier result, and keeps the user's own files."""

import pandas as pd

import calcobs
from calcobs.studies.fitting import fits_table

TABLE = pd.DataFrame({"x_obs": [10, 20, 30], "x_calc": [11, 18, 33], "mode": list("aab")})


def files(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def test_only_the_second_result_and_the_users_files_stay(tmp_path, monkeypatch):
    monkeypatch.setattr("calcobs.report.figures.plan.write_figures", lambda *_: [])  # for speed
    own = {"notes.txt", "published.csv", "figures/mine.png"}
    (tmp_path / "out/figures").mkdir(parents=True)
    for name in own:
        (tmp_path / "out" / name).write_text("method,mean\n", encoding="utf-8")
    calcobs.summarise(TABLE, group_by="mode", safety=True).save(tmp_path / "out")
    fits_table([]).to_csv(tmp_path / "out/fits.csv", index=False)
    TABLE.to_parquet(tmp_path / "out/variants.parquet")
    assert "groups.csv" in files(tmp_path / "out")

    second = calcobs.summarise(TABLE)
    assert files(second.save(tmp_path / "out")) == own | files(second.save(tmp_path / "fresh"))
    assert "groups.csv" not in files(tmp_path / "out")
