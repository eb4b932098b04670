# Immediate stops of the server: see tests/property/torture.py. SEED and KILLS choose which.
source tests/lib.sh

export TORTURED_SERVER=$TEST_FOLDER/tortured
server_create "$TORTURED_SERVER"
server_start "$TORTURED_SERVER"
DATABASE_URL=$(server_url "$TORTURED_SERVER")
python3 -B "$TEST_ROOT/tests/property/torture.py" server "${SEED:-1}" "${KILLS:-3}"
