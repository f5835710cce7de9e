"""Where the files that come with calcobs lie."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
# An installed package carries the Snakefile, the rules and the data in the checkout's layout.
HOME = PACKAGE / "_bundled" if (PACKAGE / "_bundled").is_dir() else PACKAGE.parents[1]
