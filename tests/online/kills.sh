# Kills of the runner under load: see tests/load/kills.py. SEED, KILLS and CHANGES choose which.
source tests/lib.sh
# shellcheck source=tests/harness/pooler.sh
source "$TEST_ROOT/tests/harness/pooler.sh"

export BANK=${TEST_NAME}_main
start_pooler 2 "${BANK}_owner"
# Each change takes some seconds to set up, so the short run has only one.
[[ -n ${KILLS:-} ]] || : "${CHANGES:=wider-key}"
python3 -B "$TEST_ROOT/tests/load/kills.py" "${SEED:-1}" "${KILLS:-4}" "${CHANGES:-}"
