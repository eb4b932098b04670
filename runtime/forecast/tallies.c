/* Turns counts into what a dry run says. */
#include "migrate/sql/scaffolding.h"
#include "runtime/apply/refusal.h"
#include "runtime/forecast/query.h"

void tally_unforeseen(Forecaster *forecaster) {
    if (forecaster->is_rollback && VECTOR_LAST(forecaster->refusals).unforeseen.source == NULL) {
        VECTOR_LAST(forecaster->refusals).unforeseen = forecaster->statement->span;
    }
}

void tally_add(Forecaster *forecaster, Verdict verdict, long rows, const char *message) {
    if (forecaster->forecast == NULL) {
        return;
    }
    VECTOR_EACH(known, forecaster->forecast->tallies) {
        if (text_equal(known->message, message)) {
            return;
        }
    }
    PUSH(forecaster->forecast->tallies, (Tally){verdict, rows, message, false});
    if (verdict == VERDICT_UNSURE) {
        tally_unforeseen(forecaster);
    }
}

void tally_gap(Forecaster *forecaster, const char *reason, const char *what) {
    tally_add(forecaster, VERDICT_UNSURE, -1, SQL("not counted (%s): %s", reason, what));
}

static bool is_doubtful(const Forecaster *forecaster, const Count *count) {
    return forecaster->is_unsure || forecaster->may_not_count || count->provenance.is_doubtful;
}

bool tally_count(Forecaster *forecaster, Verdict verdict, const Count *count, const char *what) {
    if (count->gap != NULL && count->provenance.is_stored) {
        tally_gap(forecaster, count->gap, what);
    }
    if (count->rows <= 0 && count->error == NULL) {
        return false;
    }
    /* A loss cannot be counted past a row that raises an error, and that has been reported. */
    if (verdict == VERDICT_LOSES && count->rows < 0) {
        tally_gap(forecaster, count->error, what);
        return false;
    }
    bool is_unsure = verdict == VERDICT_FAILS && is_doubtful(forecaster, count);
    tally_add(forecaster, is_unsure ? VERDICT_UNSURE : verdict, count->rows,
              SQL("%s would %s: %s%s%s",
                  count->rows > 0 ? text_counted(forecaster->arena, (size_t)count->rows, "row")
                                  : "at least 1 row",
                  verdict == VERDICT_LOSES ? "lose data" : "fail",
                  scaffolding_strip(forecaster->arena, what),
                  count->error != NULL ? SQL(" (%s)", count->error) : "",
                  !is_unsure                  ? ""
                  : forecaster->may_not_count ? ", if the code gets there and does not catch it"
                                              : ", unless the SQL before this mends them"));
    return true;
}

void tally_existence(Forecaster *forecaster, const char *noun, const char *label, bool exists) {
    if (!forecaster->is_unsure && !forecaster->is_in_code &&
        (exists || !forecaster->has_unknown_tables)) {
        tally_add(forecaster, VERDICT_FAILS, -1,
                  SQL("the %s %s %s", noun, label, exists ? "exists already" : "does not exist"));
        VECTOR_LAST(forecaster->forecast->tallies).is_about_schema = true;
    }
}

void tally_refusal(Forecaster *forecaster, LossKind kind, const char *label, const Count *count) {
    if (!forecaster->is_rollback || count->rows <= 0) {
        return;
    }
    Refusal *refusal = &VECTOR_LAST(forecaster->refusals);
    if (!is_doubtful(forecaster, count)) {
        loss_add(forecaster->arena, &refusal->losses, (Loss){kind, label, count->rows, false});
    } else {
        tally_unforeseen(forecaster);
    }
}

void forecast_report_refusals(Forecaster *forecaster) {
    Context *context = forecaster->database->context;
    VECTOR_EACH(refusal, forecaster->refusals) {
        refusal_report_losses(context, refusal->migration, &refusal->losses);
        if (refusal->unforeseen.source != NULL) {
            refusal_note_unforeseen(context, refusal->migration, refusal->unforeseen);
        }
    }
}
