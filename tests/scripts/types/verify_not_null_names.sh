# Without the postgres setting, a not-null constraint keeps its name through a rename. verify does not mind that.
source tests/lib.sh

ddl $'User[s]:\n- has name as text, required, default "a"'
run framework migrate generate
ddl $'User[s]:\n- has title as text, required, default "a", renamed from name'
run framework migrate generate
ddl $'User[s]:\n- has title as text, default "a"'
run framework migrate generate
run framework migrate verify
