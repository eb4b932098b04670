# Random series of edits with --expand: see tests/property/expand_series.py. SEED and SERIES choose which.
source tests/lib.sh

python3 -B "$TEST_ROOT/tests/property/expand_series.py" postgres "${SEED:-1}" "${SERIES:-4}"
