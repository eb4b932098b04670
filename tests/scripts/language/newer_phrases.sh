# Each mistake in a type, a sequence, a partition or a key's options gets its code, its place and a
# way out, and no other error follows from it.
source tests/lib.sh

# STATUS | CODE | LINE:COLUMN | what the error holds | ddl.dsl
while IFS='|' read -r status code place text lines; do
    ddl "$(printf '%b' "$lines")"
    exits "$status" framework validate
    stderr_has "schema/ddl.dsl:$place: error[$code]" "$text" "hint: "
    same "$(grep -c 'error\[' "$STDERR")" 1 "the number of errors in: $lines"
done <<'CASES'
2|SCHEMA019|1:1|based on TYPE|Domain "email":\n- check at: `true`
2|PARSE014|3:3|such a line already|Domain Email:\n- based on text\n- based on number
6|PARSE007|2:18|`based on`|Domain Email:\n- based on text, unique
6|PARSE001|2:3|Did you mean `based`?|Domain Email:\n- basde on text
2|SCHEMA019|3:1|contains itself, through A|Domain A:\n- based on list of B\nType B:\n- holds a as A
2|PARSE015|4:12|Use an enum|Lookup Size:\n- small = 1\nDomain Fit:\n- based on Size
6|PARSE007|2:27|an attribute|Type Money:\n- holds amount as number, required
2|PARSE014|3:3|twice|Type Money:\n- holds amount as number\n- holds amount as text
2|SCHEMA019|2:3|does hold something|Type Money:\n- holds nothing\n- holds amount as number
2|PARSE015|4:14|a domain, not a model|Domain Email:\n- based on text\nShed:\n- belongs to Email
2|PARSE015|4:12|default next of Ticket|Sequence Ticket:\n- counts\nShed:\n- has a as Ticket
2|PARSE010|4:28|Did you mean `Ticket`?|Sequence Ticket:\n- counts\nShed:\n- has a as number, default next of Tickt
2|PARSE015|2:28|not a sequence|Shed:\n- has a as number, default next of Shed
6|PARSE006|2:15|9223372036854775807|Sequence Ticket:\n- counts from 9223372036854775808
6|PARSE006|2:13|whole number|Sequence Ticket:\n- counts by 0.5
2|PARSE014|2:27|gives this limit already|Sequence Ticket:\n- counts between 1 and 9, at most 5
2|PARSE011|3:17|no field `size`|Sequence Ticket:\n- counts\n- owned by Shed.size\nShed:
6|PARSE007|2:20|does not count|Shed:\n- has a as number, from 5
6|PARSE007|2:20|computed by|Shed:\n- has a as number, virtual
6|PARSE007|2:30|cannot be optional|Shed:\n- has a as number, required, optional
6|PARSE007|2:3|primary key|Shed:\n- has id as number, optional
6|PARSE007|2:20|not required|Shed:\n- has a as number, not valid
6|PARSE007|2:20|Add `unique`|Shed:\n- has a as number, deferrable
6|PARSE006|2:31|0 to 10000|Shed:\n- has a as number, statistics 10001
2|PARSE014|3:3|created_at|Shed:\n- has timestamps\n- has created at as date
2|PARSE016|2:3|belongs to Shed, unique|Shed:\n- has one Lock\nLock[s]:
2|PARSE016|2:3|several Locks may belong to one Shed|Shed:\n- has one Lock\nLock[s]:\n- belongs to Shed
2|PARSE011|2:25|no field `day`|Shed:\n- partitioned by range (day)
2|PARSE010|3:16|Did you mean `Shed`?|Shed:\nBarn:\n- partition of Shd: default
2|PARSE014|3:13|Declare a partition once|Shed:\n- partition a: default\n- partition a: default
2|SCHEMA014|3:1|its own ancestor, through Shed|Shed:\n- inherits from Barn\nBarn:\n- partition of Shed: default
2|PARSE014|3:23|twice|Shed:\nBarn:\n- inherits from Shed, Shed
2|SCHEMA014|4:3|inherits no column `a`|Shed:\nBarn:\n- inherits from Shed\n- has a as text, inherited
2|PARSE015|4:17|a view, not a model|View Shed:\n- query: `SELECT 1`\nBarn:\n- inherits from Shed
2|PARSE011|2:24|Barn has no field `a`|Shed:\n- (id) refers to Barn (a)\nBarn:
6|PARSE007|2:14|last of several|Shed:\n- unique on (id without overlaps)
6|PARSE007|2:19|`unique on`|Shed:\n- unique on (id), not valid
6|PARSE007|3:3|a plain view|View Shed:\n- query: `SELECT 1`\n- stored in tablespace spare
6|PARSE007|3:3|stores no columns|View Shed:\n- query: `SELECT 1 AS a`\n- column a, statistics 5
6|PARSE007|3:13|a view's column|Materialized view Shed:\n- query: `SELECT 1 AS a`\n- column a, unique
2|PARSE015|2:11|not a composite type|Shed:\n- of type Shed
2|PARSE014|3:3|other options|Extensions:\n- citext, stored in schema a\n- citext, stored in schema b
6|PARSE007|2:12|a schema|Schemas:\n- billing, stored in schema a
CASES

# Without a comma, the words after a name are part of it, as they always were.
ddl $'Shed:\n- has a as number\n- unique on (a), named one a deferrable'
run framework migrate generate
stderr_has "ddl.dsl:3:30: warning[PARSE007]" one_a_deferrable "put a comma before it"
file_has "$(last up.sql)" '"one_a_deferrable"'
file_lacks "$(last up.sql)" DEFERRABLE

ddl $'Include:\n- sql/audit.sql'
exits 6 framework validate
stderr_has "ddl.dsl:2:3" "expected a string"
