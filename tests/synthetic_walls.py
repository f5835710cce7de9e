"""A user's own kind of member, for tests. All figures are synthetic."""

from pathlib import Path

# Squat walls: d_mm runs along the wall, so it exceeds h_mm, and the span is no beam's.
HEADER = "specimen,programme,t_mm,h_mm,d_mm,span_mm,rho_pct,fcm_MPa,loading,obs_wall_shear_kip"
METHOD = """
import calcobs

@calcobs.method("web", quantity="wall_shear", unit="kN", kind="deep wall", citation="synthetic")
def web(c, k=0.25):
    return k * c.fcm**0.5 * c.t * c.d
"""
CONFIG = """
papers: false
studies:
  walls:
    quantity: wall_shear
    methods: [web, {id: web, fit: {k: [0.1, 1]}}]
    filters: {loading: cyclic}
"""
KN_PER_KIP = 4.4482216152605


def wall_rows(count=24):
    """The observed shear is `web`'s with k = 0.3, give or take a tenth."""
    for i in range(count):
        t, d, fcm = 100 + 5 * i, 6000 + 100 * i, 25 + i
        shear = 0.3 * fcm**0.5 * t * d / 1000 * (0.9, 1, 1.1)[i % 3] / KN_PER_KIP
        yield f"W{i},Lab {i % 4},{t},2400,{d},200,{0.3 + i / 20:.2f},{fcm},cyclic,{shear!r}"


def write_dataset(folder, kind, specimens, measurements=""):
    folder = Path(folder)
    folder.mkdir(parents=True)
    description = f"format: 1\ntitle: Synthetic\nkind: {kind}\ncitation: none\n"
    (folder / "dataset.yaml").write_text(description, encoding="utf-8")
    (folder / "specimens.csv").write_text(specimens, encoding="utf-8")
    if measurements:
        (folder / "measurements.csv").write_text(measurements, encoding="utf-8")
    return folder


def write_study(folder):
    folder = Path(folder)
    table = "\n".join([HEADER, *wall_rows()])
    write_dataset(folder / "data/experiments/synthetic_walls", "Deep wall", table)
    (folder / "methods").mkdir()
    (folder / "methods/web.py").write_text(METHOD, encoding="utf-8")
    (folder / "config.yaml").write_text(CONFIG, encoding="utf-8")
    return folder
