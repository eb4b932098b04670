/* One line of monitor.dsl. */
%define api.prefix {monitor_}
%define api.token.prefix {MONITOR_TOKEN_}
%define api.pure full
%define api.token.raw
%define api.value.type union
%define api.location.type {Span}
%define parse.error custom
%define parse.lac full
%locations
%expect 0
%param {Parser *parser}

%code requires { #include "lang/monitor/line.h" }
%code provides { extern const Grammar monitor_grammar; }
%code {
#include "lang/grammar.h"
GRAMMAR_DECLARE
#define PUSH(list, ...) VECTOR_PUSH(parser_arena(parser), list, __VA_ARGS__)
#define HEADING(kind, ...) SECTIONS_ACCEPT(parser, Heading, .start = MONITOR_TOKEN_##kind, __VA_ARGS__)
#define LINE(...) SECTIONS_ACCEPT(parser, MonitorLine, __VA_ARGS__)
}

%token START_HEADING START_METRIC START_ALERT START_SETTING START_DASHBOARD
%token WORD "a name" NUMBER "a number" STRING "a string" REST "the rest of the line"
%token COLON ":" PERCENT_SIGN "%"
%token ABOVE "above" ALERT "alert" ALL "all" BELOW "below" DASHBOARD "dashboard" EQUALS "equals"
%token EXCEED "exceed" EXCEEDS "exceeds" FOR "for" IN "in" IS "is" METRICS "metrics"
%token MILLISECONDS "milliseconds" MONITOR "monitor" MS "ms" PER "per" PERCENT "percent"
%token REQUESTS "requests" SECOND "second" SECONDS "seconds" TRACK "track" WHEN "when"

%type <Name> name prose
%type <const char *> comparison unit
%type <Amount> amount
%type <Period> period rate window

%%

line
  : START_HEADING heading
  | START_METRIC prose    { LINE(.name = $2); }
  | START_DASHBOARD prose { LINE(.name = $2); }
  | START_ALERT name comparison amount rate window { LINE($2, $3, $4, $5, .window = $6); }
  | START_SETTING name ":" amount { LINE($2, .amount = $4, .value = parser_prose(parser, @4)); }
  | START_SETTING name ":" REST   { LINE($2, .value = parser_prose(parser, @4)); }
  ;

heading
  : "track" "for" name       { HEADING(START_METRIC, .model_name = $3); }
  | "track" "for" "all" name { HEADING(START_METRIC, .label = $4.key); }
  | "alert" "when"           { HEADING(START_ALERT, .label = NULL); }
  | "alert" "for" name       { HEADING(START_ALERT, .model_name = $3); }
  | "monitor"                { HEADING(START_SETTING, .label = NULL); }
  | "dashboard" "metrics"    { HEADING(START_DASHBOARD, .label = NULL); }
  ;

comparison
  : "exceeds"    { $$ = "exceeds"; }
  | "exceed"     { $$ = "exceeds"; }
  | "is" "above" { $$ = "above"; }
  | "is" "below" { $$ = "below"; }
  | "equals"     { $$ = "equals"; }
  ;

amount: NUMBER unit { $$ = (Amount){sections_number(parser, @1), $2}; } ;

unit
  : %empty         { $$ = NULL; }
  | "%"            { $$ = "percent"; }
  | "percent"      { $$ = "percent"; }
  | "ms"           { $$ = "milliseconds"; }
  | "milliseconds" { $$ = "milliseconds"; }
  | "second"       { $$ = "seconds"; }
  | "seconds"      { $$ = "seconds"; }
  | "requests"     { $$ = "requests"; }
  ;

rate: %empty { $$ = (Period){0}; } | "per" period { $$ = $2; } ;
window: %empty { $$ = (Period){0}; } | "in" period { $$ = $2; } ;

period
  : WORD        { if (!sections_period(parser, NO_SPAN, @1, &$$)) YYABORT; }
  | NUMBER WORD { if (!sections_period(parser, @1, @2, &$$)) YYABORT; }
  ;

prose: name | REST { $$ = sections_prose(parser, @1); } ;
name: words { $$ = parser_name(parser, @1); } | STRING { $$ = parser_name(parser, @1); } ;
words: WORD | NUMBER | words WORD | words NUMBER ;

%%

GRAMMAR_DEFINE(monitor_grammar)
