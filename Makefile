# Each target sets up what it needs, in an environment of its own.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
COMPILED := $(shell find aeon_lvq -name '*.pyx' -o -name '*.pxd' -o -name '*.h' -o -name '*.cpp')
KERNEL_TESTS := tests/kernels tests/test_distances.py tests/test_bands.py \
	tests/test_subsequences.py tests/classification/test_rules.py \
	tests/elastic/test_features.py tests/elastic/test_classifier.py

.PHONY: demo test lint notebooks benchmark sanitize neon windows wheel-check clean

demo: $(VENV)/.built
	$(BIN)/python examples/demo.py

# The exported C does not depend on the instruction set, so it is tested once.
test: $(VENV)/.dev
	$(BIN)/pytest -q -n auto -rfEs
	AEON_LVQ_SIMD=baseline $(BIN)/pytest -q -n auto --ignore=tests/export
	if grep -qs avx512dq /proc/cpuinfo; then \
		AEON_LVQ_SIMD=avx2 $(BIN)/pytest -q -n auto tests/kernels tests/test_distances.py; fi

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# The committed outputs are left alone; the executed copies go to build/.
notebooks: $(VENV)/.dev
	PATH="$(abspath $(BIN)):$$PATH" $(BIN)/jupyter nbconvert --to notebook --execute \
		--output-dir build/notebooks notebooks/*.ipynb

benchmark: $(VENV)/.dev
	$(BIN)/python benchmarks/speed.py $(if $(DATA),--data $(DATA))

sanitize: $(VENV)/.dev
	scripts/sanitize.sh $(abspath $(BIN)) $(KERNEL_TESTS)

neon:
	scripts/neon.sh

windows:
	scripts/windows.sh

wheel-check: $(VENV)/.dev
	scripts/wheel_check.sh $(abspath $(BIN))/python

clean:
	rm -rf build dist $(VENV) *.egg-info demo.png
	find aeon_lvq -name '*.so' -delete

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.built: pyproject.toml setup.py $(COMPILED) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[benchmark]'
	touch $@

$(VENV)/.dev: pyproject.toml setup.py $(COMPILED) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@ $(VENV)/.built
