PYTHON ?= python3
BIN := .venv/bin

.PHONY: compiled demo test test-long mutants lint docs bench atlas release

demo: .venv/.base
	$(BIN)/necc minfield combination:6,4 -w 2

# Where this is set, each of the many processes that the tests start would translate the source anew.
unexport PYTHONDONTWRITEBYTECODE

test: compiled
	$(BIN)/pytest -q -n auto --dist worksteal

test-long: compiled
	$(BIN)/pytest -q -n auto --dist worksteal --hypothesis-profile long

# The installation compiles everything. After an edit, this keeps each test process from compiling the same.
compiled: .venv/.dev
	$(BIN)/python -m necc_proof.precompile

mutants: .venv/.mutants
	rm -rf mutants
	$(BIN)/mutmut run $(if $(ONLY),'$(ONLY)')
	$(BIN)/mutmut results | sed '/not checked/d'

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# Any warning fails the build: a broken link, a page that the contents lack, or an undocumented public name.
docs: .venv/.docs
	rm -rf build/docs
	PATH="$(abspath $(BIN)):$$PATH" sphinx-build --quiet --fail-on-warning docs build/docs
	@echo "Open build/docs/index.html"

bench: compiled
	@missed=0; for script in tests/benchmarks/bench_*.py; do \
		echo "== $$script, at $$(date +%T)"; \
		$(BIN)/python -m tests.benchmarks.$$(basename $$script .py) || missed=1; done; exit $$missed

atlas: .venv/.dev
	$(BIN)/python docs/make_atlas.py

release: lint test docs
	$(BIN)/python -m tests.releases

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/.base: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/.dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@ .venv/.base .venv/.docs

.venv/.docs: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[docs]'
	touch $@ .venv/.base

.venv/.mutants: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[mutants]'
	touch $@ .venv/.base
