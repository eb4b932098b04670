# Kills at random moments: see tests/property/torture.py. SEED and KILLS choose which.
source tests/lib.sh

python3 -B "$TEST_ROOT/tests/property/torture.py" generate "${SEED:-1}" "${KILLS:-6}"
