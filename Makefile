PYTHON ?= python3
BIN := .venv/bin
PYTEST := $(BIN)/pytest -n auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder
TRANSLATIONS := $(wildcard locale/*/LC_MESSAGES/*.po)

.PHONY: run test test-postgres test-install lint install messages bench

run: install
	$(BIN)/tarinasto serve

test: .venv/.dev
	$(PYTEST)

# The suite on PostgreSQL: every test that opens the database.
test-postgres: .venv/.dev
	TEST_ON_POSTGRES=1 .ci/services $(PYTEST)

# Installs a wheel and a git URL into new environments. CI does this as part of `test`.
test-install: .venv/.dev
	TEST_INSTALL=1 $(BIN)/pytest tests/portal/test_install.py

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

install: .venv/.installed

# Collect new strings into the .po files. Needs GNU gettext.
messages: install
	$(BIN)/tarinasto makemessages -l fi -l sv -e html,py,txt,xml --no-location --no-obsolete --no-wrap -i tests -i benchmarks

bench: .venv/.dev
	$(BIN)/python -m benchmarks $(ARGS)

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit("Tarinasto needs Python 3.11 or later." if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv .venv

# Installing also compiles the translations.
.venv/.installed: pyproject.toml $(TRANSLATIONS) | $(BIN)/python
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/.dev: pyproject.toml $(TRANSLATIONS) | $(BIN)/python
	$(BIN)/pip install --quiet --disable-pip-version-check --no-compile --editable '.[dev]'
	touch .venv/.installed $@
