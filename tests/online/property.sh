# Random series of edits: see tests/property/series.py. SEED and SERIES choose which.
source tests/lib.sh

python3 -B "$TEST_ROOT/tests/property/series.py" online "${SEED:-1}" "${SERIES:-12}"
