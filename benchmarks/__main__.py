"""Runs the benchmarks, and prints them as Markdown for docs/performance.md."""

import argparse
import os
import platform
import re
import sys
import time
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

import psutil

# The heading, and the function that yields the paragraphs under it.
PARTS = {
    "peers": ("Curvatures beside other programs", "curvatures.all_peers"),
    "opensees": ("Curvatures beside OpenSeesPy", "curvatures.opensees_only"),
    "growth": ("More rows", "scaling.growth"),
    "deflections": ("Deflections", "scaling.deflections"),
    "long_term": ("Long-term beside short-term deflections", "long_term.long_term"),
    "ties": ("Ties", "scaling.ties"),
    "strength": ("Bending strength, with and without axial load", "scaling.strength"),
    "shear": ("Shear beside structuralcodes", "shear.shear"),
    "compare": ("A comparison from Python", "compare.comparisons"),
    "run": ("The whole run, on the bundled tests", "whole_run.default_run"),
    "full": ("The whole run, with the public databases", "whole_run.full_run"),
    "large": ("One large study", "large_study.large_studies"),
}
_ON_REQUEST = ("opensees",)  # "peers" includes it


def _hardware() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    text = cpuinfo.read_text(encoding="utf-8") if cpuinfo.exists() else ""
    processor = next(iter(re.findall(r"model name\s*: (.+)", text)), platform.processor())
    busy = psutil.cpu_percent(interval=1)
    return (
        f"{processor}, {os.cpu_count()} cores ({busy:.0f} % busy before the start), "
        f"{psutil.virtual_memory().total / 2**30:.0f} GiB, {platform.system()}, "
        f"Python {platform.python_version()}, NumPy {version('numpy')}, "
        f"pandas {version('pandas')}, Snakemake {version('snakemake')}."
    )


def main() -> None:
    default = [name for name in PARTS if name not in _ON_REQUEST]
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    about = f"any of {', '.join(PARTS)}; default: {', '.join(default)}"
    parser.add_argument("parts", nargs="*", metavar="PART", help=about)
    asked = parser.parse_args().parts
    if unknown := [name for name in asked if name not in PARTS]:
        parser.error(f"no part is called {unknown[0]}; give {about}")

    sys.stdout.reconfigure(encoding="utf-8", line_buffering=True)  # type: ignore[union-attr]
    print(f"From `{' '.join([parser.prog, *asked])}` on {_hardware()}")
    for name in asked or default:
        start, (heading, target) = time.perf_counter(), PARTS[name]
        module, function = target.split(".")
        print(f"\n### {heading}")
        for paragraph in getattr(import_module(f"benchmarks.{module}"), function)():
            print(f"\n{paragraph}")
        print(f"[{name} took {time.perf_counter() - start:.0f} s]", file=sys.stderr)


if __name__ == "__main__":
    main()
