# Each target does its own set-up in .venv. It needs Rust, and Python 3.11 or later.
PYTHON ?= python3
BIN := .venv/bin
ACTIVATE := . $(BIN)/activate &&
SOURCES := Cargo.toml Cargo.lock pyproject.toml $(shell find src -name '*.rs')

.PHONY: demo test test-lowest lint docs notebooks wheel-test benchmark

demo: .venv/built
	$(BIN)/hypercut demo

test: .venv/built .venv/dev
	cargo test --locked
	$(BIN)/pytest

test-lowest:
	PYTHON=$(PYTHON) bash .ci/test-lowest

lint: .venv/built .venv/dev
	cargo fmt --check
	$(ACTIVATE) cargo clippy --locked --all-targets --all-features -- -D warnings
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/python -m mypy.stubtest hypercut._core

docs: .venv/built .venv/docs
	rm -rf site
	$(BIN)/sphinx-build --quiet --fail-on-warning --conf-dir docs/site --doctree-dir site/doctrees . site/html

notebooks: .venv/built .venv/dev
	$(BIN)/python notebooks/run.py

wheel-test: .venv/built
	$(ACTIVATE) bash .ci/wheel-test

benchmark: .venv/built .venv/benchmark
	$(BIN)/python benchmarks/run.py $(ARGS)

.venv/created:
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet 'pip>=25.1' 'maturin>=1.9,<2'
	touch $@

.venv/built: .venv/created $(SOURCES)
	$(ACTIVATE) python -m pip install --quiet --no-build-isolation --editable .
	touch $@

.venv/dev .venv/docs .venv/benchmark: .venv/created pyproject.toml
	$(BIN)/python -m pip install --quiet --group $(@F)
	touch $@
