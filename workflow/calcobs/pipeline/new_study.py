"""`calcobs init`: a new study folder."""

import re
from pathlib import Path

from calcobs.core.errors import InputError, Problem
from calcobs.core.files import write_text
from calcobs.core.paths import BUNDLED, DATA, METHODS

SNAKEFILE = """# Runs the studies in config.yaml. Your own rules may follow the include.
import calcobs


include: calcobs.SNAKEFILE


rule study:
    input:
        rules.all.input,
    default_target: True
    localrule: True
"""

# Plain Snakemake reads this profile by itself.
_PROFILE = "profiles/default/config.yaml"


def make_study_folder(folder: Path) -> list[str]:
    """Returns the names of the files that were there already, and were kept."""
    config = (BUNDLED / "config.yaml").read_text(encoding="utf-8")
    files = {
        # An installed copy has no docs/ folder.
        "config.yaml": re.sub(r"docs/(\S+)\.md", r"The manual's page on \1", config),
        "Snakefile": SNAKEFILE,
        _PROFILE: (BUNDLED / _PROFILE).read_text(encoding="utf-8"),
        ".gitignore": ".snakemake/\n__pycache__/\nresults/\n",
    }
    kept = [name for name in files if (folder / name).exists()]
    try:
        for part in DATA, METHODS:
            (folder / part).mkdir(parents=True, exist_ok=True)
        for name in files.keys() - kept:
            write_text(folder / name, files[name])
    except OSError as error:
        raise InputError(Problem(f"cannot be made: {error.strerror}", str(folder))) from None
    return kept
