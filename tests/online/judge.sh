# The judge of the kill test and the benchmark notices a lost write, a fired trigger and what is left over.
source tests/lib.sh

BANK=${TEST_NAME}_main python3 -B "$TEST_ROOT/tests/load/judge_test.py"
