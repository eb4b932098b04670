/* From monitor.dsl to its rules. */
#include "config/compile.h"
#include "base/text.h"
#include "config/gather.h"
#include "config/monitor/sections.h"
#include "config/value.h"
#include "lang/monitor/grammar.h"

static void write_alert(Context *context, const MonitorLine *line, Span span, JsonWriter *json) {
    const Period *rate = &line->rate;
    const char *unit = line->amount.unit;
    if (rate->unit != NULL && unit != NULL && !text_equal(unit, "requests")) {
        context_error(context, PARSE072, span, "a threshold in %s is not a rate", unit)->hint =
            "For the time over which it is measured, write `in 5 minutes`.";
    }
    if (rate->unit != NULL) {
        unit = text_equal(rate->count, "1")
                   ? arena_format(context->arena, "per %s", rate->unit)
                   : arena_format(context->arena, "per %s %ss", rate->count, rate->unit);
    }
    json_put_string(json, "metric", line->name.key);
    json_begin_object(json, "condition");
    json_put_string(json, "operator", line->comparison);
    json_put_raw(json, "threshold", line->amount.number);
    json_put_optional(json, "unit", unit);
    value_put_period(json, "window", &line->window);
    json_end_object(json);
}

static void add_line(Gathering *gathering, const Section *section, const MonitorLine *line,
                     Span span, RuleList *rules) {
    Arena *arena = gathering->context->arena;
    const char *model = section->model != NULL ? section->model->name : NULL;
    JsonWriter json = value_begin(arena);
    MonitorSection kind = MONITOR_DASHBOARD;
    switch (section->heading.start) {
    case MONITOR_TOKEN_START_METRIC:
        json_put_string(&json, "scope",
                        model != NULL ? model
                                      : arena_format(arena, "all %s", section->heading.label));
        gather_add(gathering,
                   (Contribution){&monitor_layout.sections[MONITOR_METRICS], value_end(&json),
                                  "metrics", gather_text(arena, line->name.key), true, span});
        return;
    case MONITOR_TOKEN_START_ALERT:
        kind = MONITOR_ALERTS;
        json_put_optional(&json, "model", model);
        write_alert(gathering->context, line, span, &json);
        break;
    case MONITOR_TOKEN_START_SETTING:
        kind = MONITOR_SETTINGS;
        json_put_string(&json, "name", line->name.key);
        json_put_string(&json, "value", line->value);
        if (line->amount.number != NULL) {
            json_put_raw(&json, "amount", line->amount.number);
            json_put_optional(&json, "unit", line->amount.unit);
        }
        break;
    default:
        json_put_string(&json, "metric", line->name.key);
    }
    config_add_rule(arena, rules, &monitor_layout.sections[kind], value_end(&json), span);
}

void monitor_compile(Context *context, const Source *source, const Names *names, RuleList *rules) {
    Parser *parser = parser_new(context, &monitor_grammar, NULL);
    Gathering gathering = {context, .by_head = {.arena = context->arena}};
    Sections sections = sections_read(context, source, names, parser, MONITOR_TOKEN_START_HEADING);
    VECTOR_EACH(section, sections) {
        VECTOR_EACH(item, section->lines->items) {
            const MonitorLine *line = parser_read(parser, *item, section->heading.start);
            if (line != NULL) {
                add_line(&gathering, section, line, *item, rules);
            }
        }
    }
    gather_finish(&gathering, rules);
}
