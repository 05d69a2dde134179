# Each target sets up what it needs, in an environment of its own.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
COMPILED := $(shell find aeon_lvq -name '*.pyx' -o -name '*.pxd' -o -name '*.h' -o -name '*.cpp')
PYTEST := $(BIN)/pytest -q -n auto --dist worksteal -rfEs
# The tests of the vector code, which run on every instruction set.
KERNEL_TESTS := tests/kernels tests/test_distances.py tests/test_bands.py \
	tests/test_subsequences.py tests/classification/test_rules.py \
	tests/elastic/test_features.py tests/elastic/test_classifier.py

.PHONY: demo test test-slow test-all lint docs benchmark sanitize neon windows wheel-check clean

demo: $(VENV)/.demo $(VENV)/.compiled
	$(BIN)/python examples/demo.py

test: $(VENV)/.dev $(VENV)/.compiled
	$(PYTEST) -m 'not slow'
	AEON_LVQ_SIMD=baseline $(PYTEST) -m 'not slow' $(KERNEL_TESTS)

test-slow: $(VENV)/.dev $(VENV)/.compiled
	$(PYTEST) -m slow
	AEON_LVQ_SIMD=baseline $(PYTEST) -m slow $(KERNEL_TESTS)
	AEON_LVQ_SIMD=baseline $(PYTEST) tests/elastic tests/storage/test_old_files.py \
		$(addprefix --ignore=,$(KERNEL_TESTS))
	if grep -qs avx512dq /proc/cpuinfo; then \
		AEON_LVQ_SIMD=avx2 $(PYTEST) tests/kernels tests/test_distances.py; fi

test-all: test test-slow

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# This runs the notebooks too. It starts afresh, as Sphinx cannot see what the pages depend on.
docs: $(VENV)/.dev $(VENV)/.compiled
	rm -rf build/docs docs/generated
	PATH="$(abspath $(BIN)):$$PATH" $(BIN)/sphinx-build --quiet --fail-on-warning docs build/docs

benchmark: $(VENV)/.dev $(VENV)/.compiled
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
	rm -rf build dist docs/generated $(VENV) *.egg-info demo.png
	find aeon_lvq -name '*.so' -delete

$(VENV)/.tools:
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet 'Cython>=3.1' 'setuptools>=77'
	touch $@

# Installing compiles too, but setup.py keeps its objects, so nothing is compiled twice.
$(VENV)/.demo: EXTRA = benchmark
$(VENV)/.dev: EXTRA = dev
$(VENV)/.demo $(VENV)/.dev: pyproject.toml | $(VENV)/.tools
	$(BIN)/python -m pip install --quiet --no-build-isolation --editable '.[$(EXTRA)]'
	touch $@ $(VENV)/.compiled

$(VENV)/.compiled: setup.py $(COMPILED) | $(VENV)/.tools
	$(BIN)/python setup.py --quiet build_ext --inplace
	touch $@
