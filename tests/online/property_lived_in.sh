# Random series of edits with --online, in the lived-in database. SEED and SERIES choose which.
source tests/lib.sh
# shellcheck source=tests/harness/lived_in.sh
source "$TEST_ROOT/tests/harness/lived_in.sh"

lived_in_database
export TEST_OWN_URL OWNER_ROLE APP_ROLE
python3 -B "$TEST_ROOT/tests/property/online_series.py" lived-in "${SEED:-1}" "${SERIES:-4}"
