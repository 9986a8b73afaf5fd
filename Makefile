PYTHON ?= python3
BIN := .venv/bin
PYTEST := $(BIN)/pytest -n auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder
CSS_BEAUTIFY := $(BIN)/css-beautify --indent-size 2 --end-with-newline --space-around-combinator
JS_BEAUTIFY := $(BIN)/js-beautify --indent-size 2 --end-with-newline --brace-style collapse,preserve-inline
TRANSLATIONS := $(wildcard locale/*/LC_MESSAGES/*.po)

.PHONY: run test test-slow test-all test-postgres test-install lint format install messages bench

run: install
	$(BIN)/tarinasto serve

# The quick suite, which needs no browser and no server.
test: .venv/.dev
	$(PYTEST) -m "not slow"

# The rest: browsers, killed processes, installs, outside servers and whole real catalogues.
test-slow: .venv/.dev
	.ci/services $(PYTEST) -m slow

test-all: test test-slow

# The suite on PostgreSQL: every test that opens the database.
test-postgres: .venv/.dev
	TEST_ON_POSTGRES=1 .ci/services $(PYTEST)

# Only the slow tests that install a wheel and a git URL into new environments.
test-install: .venv/.dev
	$(BIN)/pytest tests/portal/test_install.py

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/djlint --check --lint --quiet templates
	@for file in static/css/*.css; do $(CSS_BEAUTIFY) $$file | diff -u $$file - || exit 1; done
	@for file in static/js/*.js; do $(JS_BEAUTIFY) $$file | diff -u $$file - || exit 1; done
	@! LC_ALL=C.UTF-8 grep -rnE '^.{121}' templates static/css static/js || (echo "These lines are too long."; false)
	$(BIN)/mypy
	$(BIN)/lint-imports

format: .venv/.dev
	$(BIN)/ruff check --fix --exit-zero --quiet .
	$(BIN)/ruff format .
	-$(BIN)/djlint --reformat --quiet templates
	$(CSS_BEAUTIFY) --quiet --replace static/css/*.css
	$(JS_BEAUTIFY) --replace static/js/*.js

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
