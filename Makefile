PYTHON ?= python3
BIN := .venv/bin
BENCH_VENV ?= .venv-bench
PLATFORMS_VENV ?= .venv-platforms
PROGRAMS ?= 28000
SOURCE := __init__.py backends dialects driver frontends passes semantics support synthesis

export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: install demo test check bench fuzz platforms reference

.venv/installed: pyproject.toml
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@

# Python may be told not to write bytecode, and compiling it takes longer than a small program does.
install: .venv/installed
	@$(BIN)/python -m compileall -q $(SOURCE)

demo: install
	$(BIN)/qopt examples/qunity/grover.qunity -t qasm3
	$(BIN)/qopt examples/qunity/grover.qunity -t stats --gate-set cx
	$(BIN)/qopt-run examples/qunity/grover.qunity

test: install
	$(BIN)/lit --succinct --verbose tests/filecheck
	$(BIN)/pytest --quiet --numprocesses auto

check: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/pyright

# Qualtran brings more than a hundred packages, so it stays apart.
$(BENCH_VENV)/installed: pyproject.toml
	test -x $(BENCH_VENV)/bin/python || $(PYTHON) -m venv $(BENCH_VENV)
	$(BENCH_VENV)/bin/python -m pip install --quiet --editable '.[bench]'
	touch $@

bench: install $(BENCH_VENV)/installed
	QDK_PYTHON_TELEMETRY=none $(BIN)/python -m benchmarks --qualtran $(BENCH_VENV)/bin/python $(ARGS)

fuzz: install
	cd tests && ../$(BIN)/python -m fuzz --programs $(PROGRAMS)

# The platforms' packages are large and pin their own dependencies, so they stay apart.
$(PLATFORMS_VENV)/installed: pyproject.toml
	test -x $(PLATFORMS_VENV)/bin/python || $(PYTHON) -m venv $(PLATFORMS_VENV)
	$(PLATFORMS_VENV)/bin/python -m pip install --quiet --editable '.[platforms]'
	touch $@

platforms: $(PLATFORMS_VENV)/installed
	cd tests && QDK_PYTHON_TELEMETRY=none $(abspath $(PLATFORMS_VENV))/bin/python -m platforms $(ONLY)

reference: install
	$(BIN)/python docs/generate_reference.py
