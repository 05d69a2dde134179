#!/usr/bin/env bash
# Runs tests under AddressSanitizer and UndefinedBehaviorSanitizer, on the widest
# instruction set and on the baseline. All the C++ is instrumented, the sweep and the views alike.
# Usage: sanitize.sh BIN_FOLDER TEST...
set -euo pipefail
bin=$1
shift

# A copy, so that the checkout keeps its ordinary extensions.
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
cp -r aeon_lvq benchmarks tests setup.py pyproject.toml README.md LICENSE "$copy"
cd "$copy"
find . -name '*.so' -delete

export AEON_LVQ_CXXFLAGS="-O1 -g1 -fno-wrapv -fsanitize=address,undefined -fno-sanitize-recover=all"
"$bin/python" setup.py --quiet build_ext --inplace

# Python itself is not instrumented, and never frees all that it allocates.
LD_PRELOAD="$(c++ -print-file-name=libasan.so) $(c++ -print-file-name=libstdc++.so)"
export LD_PRELOAD ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1 PYTHONMALLOC=malloc
export PYTHONPATH=$copy
"$bin/python" -c "import aeon_lvq._kernels.aligner as k; assert k.__file__.startswith('$copy')"
# The tests against the peers would spend minutes in numba's compiler.
tests=("$bin/python" -m pytest -q --capture=sys -p no:cacheprovider -k "not aeon and not tslearn" "$@")
AEON_LVQ_SIMD=baseline "${tests[@]}" > baseline.log 2>&1 &
baseline=$!
failed=0
AEON_LVQ_SIMD="" "${tests[@]}" || failed=1
wait "$baseline" || failed=1
cat baseline.log
exit "$failed"
