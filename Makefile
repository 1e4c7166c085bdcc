PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt
# pip does not do this for an editable install, and some images keep Python from doing it later.
COMPILE := $(BIN)/python -m compileall -q recsub flows tasks sql

.PHONY: demo test lint bench pins

demo: .venv/.runtime
	$(BIN)/recsub demo demo

# In file order, the few slow Prefect tests do not come last and leave a core idle.
test: .venv/.dev
	$(BIN)/python -m pytest -n 2 --dist loadscope --no-loadscope-reorder

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: .venv/.dev
	$(BIN)/python -m benchmarks

# Pins the newest versions that pyproject.toml allows.
pins:
	work=$$(mktemp -d) && $(PYTHON) -m venv $$work \
	&& $$work/bin/pip install --quiet -e '.[dev,postgres,s3]' \
	&& $$work/bin/pip freeze --exclude-editable > constraints.txt; rm -rf $$work

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "recsub needs Python 3.11 or later. Try: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.runtime: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing recsub into .venv, which takes a minute or two."
	@$(INSTALL) -e .
	@$(COMPILE)
	@touch $@

.venv/.dev: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing recsub and its test tools into .venv, which takes a minute or two."
	@$(INSTALL) -e '.[dev,postgres,s3]'
	@$(COMPILE)
	@touch $@ .venv/.runtime
