PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint coverage

run: .venv/ready
	$(BIN)/serials serve --demo $(ARGS)

test: .venv/ready-dev
	$(BIN)/pytest -n auto $(ARGS)

coverage: .venv/ready-dev
	$(BIN)/pytest -n auto --cov --cov-report=term --cov-report=html $(ARGS)

lint: .venv/ready-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

.venv/ready: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "serials needs Python 3.11: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check -r requirements.txt
	$(BIN)/pip install --quiet --disable-pip-version-check --no-deps --no-build-isolation -e .
	@touch $@

.venv/ready-dev: .venv/ready requirements-dev.txt
	$(BIN)/pip install --quiet --disable-pip-version-check -r requirements-dev.txt
	@touch $@
