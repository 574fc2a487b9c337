# The interpreter that creates the virtual environment: Python 3.11 or later.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint

run: .venv/.has-app
	$(BIN)/pottsroute $(ARGS)

test: .venv/.has-test
	$(BIN)/python -m pytest $(ARGS)

lint: .venv/.has-dev .ci/node_modules
	$(BIN)/ruff check . .ci/check_install.py
	$(BIN)/ruff format --check . .ci/check_install.py
	$(BIN)/mypy
	.ci/node_modules/.bin/eslint --config .ci/eslint.config.mjs --max-warnings 0 pottsroute

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "pottsroute needs Python 3.11 or later. Name one, as in: make run PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/.has-app: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --editable .
	touch $@

.venv/.has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --editable '.[$*]'
	touch $@ .venv/.has-app

.ci/node_modules: .ci/package.json
	npm install --prefix .ci --no-package-lock --no-audit --no-fund
	touch $@
