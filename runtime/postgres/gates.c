/* Connections that only stand in the queue for a lock, so that no new transaction gets it.
 * runtime/apply/locking.h says what for. Nothing depends on them, so a failure is passed over. */
#include "migrate/sql/quote.h"
#include "runtime/postgres/connection.h"

/* Whether it is connected, and done with its last statement. */
static bool is_ready(PGconn *gate) {
    if (gate == NULL || !PQconsumeInput(gate)) {
        return false;
    }
    while (!PQisBusy(gate)) {
        PGresult *result = PQgetResult(gate);
        if (result == NULL) {
            return true;
        }
        PQclear(result);
    }
    return false;
}

void gates_queue(Database *database, const Strings *locks, long milliseconds) {
    Connection *connection = (Connection *)database;
    size_t count = locks->count < MOST_GATES ? locks->count : MOST_GATES;
    if (count == 0) {
        gates_close(connection);
    }
    while (connection->gate_count < count) {
        connection->gates[connection->gate_count++] = connection_dial(connection);
    }
    for (size_t index = 0; index < count; index++) {
        const char *body = SQL("BEGIN SET LOCAL lock_timeout = %ld; %s; "
                               "EXCEPTION WHEN lock_not_available THEN NULL; END",
                               milliseconds, locks->items[index]);
        const char *tag = quote_dollar_tag(database->context->arena, body);
        if (is_ready(connection->gates[index])) {
            PQsendQuery(connection->gates[index], SQL("DO %s%s%s", tag, body, tag));
            PQflush(connection->gates[index]);
        }
    }
}

void gates_close(Connection *connection) {
    while (connection->gate_count > 0) {
        PQfinish(connection->gates[--connection->gate_count]);
    }
}
