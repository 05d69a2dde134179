#!/usr/bin/env bash
# Builds an sdist and a wheel from it, and uses the wheel from outside the checkout:
# alone, and beside tsml-eval in an environment of its own.
# Usage: wheel_check.sh PYTHON_WITH_BUILD
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
"$1" -m build --outdir "$scratch" . > "$scratch/build.log" 2>&1 || { cat "$scratch/build.log"; exit 1; }
cp scripts/smoke.py scripts/tsml_eval_check.py "$scratch"
cd "$scratch"
"$1" -m venv venv
venv/bin/pip install --quiet ./*.whl
venv/bin/python smoke.py
"$1" -m venv suite
suite/bin/pip install --quiet ./*.whl tsml-eval
suite/bin/python tsml_eval_check.py
