"""Where the files that come with calcobs lie, and the parts of a study folder."""

import os
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
# An installed package carries the Snakefile, the rules and the data in the checkout's layout.
BUNDLED = PACKAGE / "_bundled" if (PACKAGE / "_bundled").is_dir() else PACKAGE.parents[1]

DATA = Path("data", "experiments")
METHODS = Path("methods")
RESULTS = Path("results")


def make_cache_path_absolute() -> None:
    """Keep CALCOBS_CACHE as the user meant it. Call this before changing the working folder."""
    if cache := os.environ.get("CALCOBS_CACHE"):
        os.environ["CALCOBS_CACHE"] = str(Path(cache).expanduser().resolve())
