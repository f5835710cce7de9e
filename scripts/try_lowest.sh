#!/usr/bin/env bash
# Runs calcobs with each direct dependency at the lowest version that pyproject.toml allows.
# Usage: scripts/try_lowest.sh FOLDER. It makes the environment and a study there, and needs uv.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "$1"
cd "$1"

uv venv -q --allow-existing --python "$(command -v python)" venv
uv pip install -q --python venv/bin/python --compile-bytecode --resolution lowest-direct \
    -r "$checkout/pyproject.toml"
uv pip install -q --python venv/bin/python --no-deps --reinstall "$checkout"
PATH=$PWD/venv/bin:$PATH

calcobs --help >/dev/null
for command in $(calcobs --help | sed -n '/^Commands:/,$s/^  \([a-z]*\) .*/\1/p'); do
    calcobs "$command" --help >/dev/null
done
calcobs methods >/dev/null
calcobs init study >/dev/null
calcobs run study >/dev/null
test -s study/results/deflection/report.docx

# The readers of workbooks and of YAML, which the bundled tests do not need.
uv pip install -q --python venv/bin/python pytest hypothesis odfpy openpyxl xlwt
cd "$checkout"
pytest -q -p no:cacheprovider tests/tables tests/walkthrough tests/datasets/test_download.py
