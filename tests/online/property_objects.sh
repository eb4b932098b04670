# Random series of edits with --online, also to functions, triggers, policies, types and partitions.
source tests/lib.sh

export APP_ROLE=${TEST_NAME}_app
sql "CREATE ROLE $APP_ROLE"
python3 -B "$TEST_ROOT/tests/property/online_series.py" objects "${SEED:-1}" "${SERIES:-2}"
