# Random series of edits with --online: see tests/property/online_series.py. SEED and SERIES choose which.
source tests/lib.sh

python3 -B "$TEST_ROOT/tests/property/online_series.py" postgres "${SEED:-1}" "${SERIES:-8}"
