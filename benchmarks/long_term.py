"""What a long-term deflection costs beside the short-term one of the same beam and code."""

from collections.abc import Iterator
from functools import partial

import calcobs
from benchmarks.measure import best_of, duration, markdown
from benchmarks.sections import curvature_cases

CODES = (
    "ec2_2004",
    "ec2_2023",
    "mc2010",
    "aci318_14",
    "aci318_19",
    "nbr6118",
    "gb50010",
    "sp52_101",
)
_MEMBER = {"span_mm": 4500.0, "shear_span_mm": 1500.0, "loading": "four_point"}
_SUSTAINED = {"loading_age_days": 28.0, "age_days": 728.0, "humidity_pct": 60.0}


def long_term() -> Iterator[str]:
    beams, rows = curvature_cases().assign(**_MEMBER, **_SUSTAINED), []
    for code in CODES:
        quantities = "deflection", "long_term_deflection"
        runs = [
            partial(calcobs.calculate, beams.assign(method=code, quantity=q)) for q in quantities
        ]
        # In turns, so that a drift in speed meets both alike.
        times = [[best_of(run, 0)[1].cpu for run in runs] for _ in range(5)]
        short, long = map(min, zip(*times, strict=True))
        failures = (runs[1]()["status"] != "ok").sum()
        rows.append([f"`{code}`", duration(short), duration(long), f"{long / short:.1f}", failures])
    yield f"CPU time for {len(beams):,} deflections, with gauges zeroed under the self-weight."
    yield markdown(["method", "short-term", "long-term", "long / short", "failures"], rows)


if __name__ == "__main__":
    print(*long_term(), sep="\n\n")
