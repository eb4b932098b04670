# Random series of edits to functions, triggers, policies, grants, types, sequences and partitions too.
source tests/lib.sh

export APP_ROLE=${TEST_NAME}_app
sql "CREATE ROLE $APP_ROLE"
python3 -B "$TEST_ROOT/tests/property/series.py" objects "${SEED:-1}" "${SERIES:-6}"
