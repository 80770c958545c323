PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: sample test expected lint

sample: $(VENV)/.installed
	$(BIN)/marc2la convert samples/catalogue.mrk samples/mods.xml --items samples/items.csv \
		--profile samples/profile.yaml --out out

test: $(VENV)/.installed-dev
	$(BIN)/python -m pytest -q -n auto --dist worksteal -rs

expected: $(VENV)/.installed-dev
	$(BIN)/marc2la check default --reference > docs/mapping.md
	MARC2LA_WRITE_EXPECTED=1 $(BIN)/python -m pytest -q tests/test_sample.py

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports --no-logo

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[serve]'
	touch $@

$(VENV)/.installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --no-compile --editable '.[dev]'
	touch $@ $(VENV)/.installed
