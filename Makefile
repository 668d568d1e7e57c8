PYTHON ?= python3
BIN := .venv/bin
BASE ?= main

.PHONY: report test test-quick compare lint docs install

# Most of a first run goes to compiling, which two workers share.
report: install
	$(BIN)/qddpas bench quick --workers 2

# The tests start hundreds of processes, which would each compile the source where bytecode is not written.
test: install
	$(BIN)/python -m compileall -q qddpas harness reports estimates solvers generators problems
	$(BIN)/pytest -n 2 --dist worksteal

test-quick: install
	$(BIN)/pytest -n 2 --dist worksteal -m "not slow"

# BENCH is taken to the letter, since a regular expression may hold a dollar sign.
compare: export PATTERN := $(value BENCH)
compare: install
	$(BIN)/python -m benchmarks.compare '$(BASE)' --bench="$$PATTERN"

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# A warning, such as a broken link, fails it. It starts afresh, since the references follow the code.
docs: install
	rm -rf build/site
	$(BIN)/sphinx-build --quiet --fail-on-warning --conf-dir docs/site --doctree-dir build/doctrees --fresh-env . build/site
	@echo build/site/index.html

install: .venv/installed

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -c constraints.txt -e ".[cp-sat,didp,cluster,dev]"
	touch $@
