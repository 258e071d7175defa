PYTHON ?= python3
BIN := .venv/bin
LOCK := requirements.lock
INSTALL := $(BIN)/pip install --quiet --constraint $(LOCK) --editable

.PHONY: demo test lint setup stanza lock

demo: .venv/.installed
	$(BIN)/lexglean demo

test: setup
	$(BIN)/pytest --numprocesses auto --dist loadgroup

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

setup: .venv/.developing
	$(BIN)/lexglean models es en

stanza: .venv/.developing
	$(BIN)/pip install --quiet --constraint $(LOCK) torch stanza

# Run after a change to the dependencies in pyproject.toml. Pins stay as they are, unless they no longer fit or you ask:
# make lock UPGRADE='--upgrade-package spacy', or UPGRADE=--upgrade for all.
lock: | $(BIN)/uv
	$(BIN)/uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 --no-annotate --quiet \
		--custom-compile-command 'make lock' --output-file $(LOCK) $(UPGRADE)

$(BIN)/uv:
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint $(LOCK) uv

.venv/.installed: pyproject.toml $(LOCK)
	$(PYTHON) -m venv .venv
	$(INSTALL) .
	touch $@

# uv installs these two hundred packages minutes sooner than pip, but compiles them only if asked. Where Python may not
# write bytecode, as in many containers, every process would compile spaCy and pandas again.
.venv/.developing: pyproject.toml $(LOCK) | $(BIN)/uv
	$(BIN)/uv pip install --quiet --compile-bytecode --python $(BIN)/python --constraint $(LOCK) --editable '.[dev]'
	touch $@ .venv/.installed
