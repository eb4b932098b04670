#include "cli/forecast.h"

#include "base/file.h"
#include "base/source.h"
#include "base/text.h"
#include "cli/output.h"

static const char *size_text(Arena *arena, long bytes) {
    static const char *const units[] = {"kB", "MB", "GB", "TB"};
    size_t unit = 0;
    double size = (double)bytes / 1024;
    for (; size >= 1024 && unit + 1 < COUNT_OF(units); unit++) {
        size /= 1024;
    }
    return arena_format(arena, "%.*f %s", unit > 0 ? 1 : 0, size, units[unit]);
}

static void show_tallies(Invocation *invocation, const Migration *migration,
                         const SqlStatement *statement, const Tallies *tallies) {
    static const char *const verdicts[] = {
        [VERDICT_FAILS] = "fails", [VERDICT_LOSES] = "loses", [VERDICT_UNSURE] = "unknown"};
    JsonWriter *json = &invocation->json;
    json_begin_array(json, "counts");
    VECTOR_EACH(tally, *tallies) {
        output_result(invocation, "    %s\n", tally->message);
        json_begin_object(json, NULL);
        json_put_string(json, "verdict", verdicts[tally->verdict]);
        if (tally->rows >= 0) {
            json_put_integer(json, "rows", tally->rows);
        }
        json_put_string(json, "message", tally->message);
        json_end_object(json);
        if (tally->verdict == VERDICT_FAILS) {
            context_error(invocation->context, CHECK008, statement->span,
                          "%s cannot be applied: %s", migration->id, tally->message)
                ->hint = "Change the database first, or mend the rows in a data.sql.";
        }
    }
    json_end_array(json);
}

void cli_forecast(Invocation *invocation, Forecaster *forecaster, const Migration *migration,
                  const SqlStatements *statements) {
    Arena *arena = invocation->context->arena;
    JsonWriter *json = &invocation->json;
    bool has_heading = false;
    json_begin_array(json, "statements");
    VECTOR_EACH(statement, *statements) {
        Forecast forecast = forecast_statement(forecaster, migration, statement);
        bool is_shown = forecast.table != NULL || forecast.tallies.count > 0;
        size_t line = is_shown || invocation->is_json
                          ? source_locate(statement->span.source, statement->span.start).line
                          : 0;
        json_begin_object(json, NULL);
        json_put_string(json, "file", statement->span.source->path);
        json_put_integer(json, "line", (int64_t)line);
        json_put_string(json, "lock", forecast.lock);
        json_put_boolean(json, "scans", forecast.scans);
        json_put_boolean(json, "rewrites", forecast.rewrites);
        if (is_shown) {
            output_result(invocation, "%s- %s:%zu", has_heading ? "" : "\nAgainst the database:\n",
                          path_name(statement->span.source->path), line);
            has_heading = true;
        }
        if (forecast.table != NULL) {
            json_put_string(json, "table", forecast.table);
            json_put_integer(json, "tableBytes", forecast.bytes);
            output_result(invocation, ": %s lock on %s (%s%s); %s",
                          forecast.lock != NULL ? forecast.lock : "no", forecast.table,
                          size_text(arena, forecast.bytes),
                          forecast.rows > 0
                              ? arena_format(arena, ", about %s",
                                             text_counted(arena, (size_t)forecast.rows, "row"))
                              : "",
                          forecast.rewrites ? "rewrites the table"
                          : forecast.scans  ? "scans the table"
                                            : "no scan");
        }
        output_result(invocation, "%s", is_shown ? "\n" : "");
        show_tallies(invocation, migration, statement, &forecast.tallies);
        json_end_object(json);
    }
    json_end_array(json);
}
