# make: the studies on the bundled tests.  make full: with the public databases.  make test: tests.
PYTHON ?= $(shell for p in python3 python3.14 python3.13 python3.12 python3.11 python; do \
	$$p -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$p && break; done)
BIN := .venv/bin
PINNED := pyproject.toml constraints.txt

# uv installs three times as fast as pip, which is the fallback.
define install
{ $(BIN)/python -m pip install -q --disable-pip-version-check -c constraints.txt uv \
	  && $(BIN)/uv pip install -q --python $(BIN)/python --compile-bytecode -c constraints.txt -e '$(1)'; } \
	  || $(BIN)/python -m pip install -q -c constraints.txt -e '$(1)'
	@$(BIN)/python -m compileall -q workflow/calcobs
	@touch $@
endef

.PHONY: run full test lint docs constraints

run: .venv/run
	@$(BIN)/calcobs run

full: .venv/run
	@$(BIN)/calcobs run --remote

test: .venv/test
	$(BIN)/python -m pytest -q -n auto --maxprocesses 8

lint: .venv/lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/snakefmt --check Snakefile workflow/rules

docs: .venv/docs
	$(BIN)/mkdocs build --strict

constraints: .venv/run
	$(BIN)/uv pip compile -q --universal --python-version 3.11 --no-header --no-annotate \
	  --extra test --extra lint --extra docs --extra slurm --upgrade pyproject.toml -o constraints.txt

$(BIN)/pip:
	@test -n "$(PYTHON)" || { echo "calcobs needs Python 3.11 or newer: make PYTHON=/path/to/python"; exit 2; }
	$(PYTHON) -m venv .venv

.venv/run: $(PINNED) | $(BIN)/pip
	@echo "Installing calcobs into .venv"
	@$(call install,.)

.venv/test: $(PINNED) | $(BIN)/pip
	@echo "Installing calcobs and its test tools into .venv"
	@$(call install,.[test])
	@touch .venv/run

.venv/lint: $(PINNED) | $(BIN)/pip
	@$(call install,.[test$(comma)lint])

.venv/docs: $(PINNED) | $(BIN)/pip
	@$(call install,.[docs])

comma := ,
