/* One line of validation.dsl. */
%define api.prefix {validation_}
%define api.token.prefix {VALIDATION_TOKEN_}
%define api.pure full
%define api.token.raw
%define api.value.type union
%define api.location.type {Span}
%define parse.error custom
%define parse.lac full
%locations
%expect 0
%param {Parser *parser}

%code requires { #include "lang/validation/line.h" }
%code provides { extern const Grammar validation_grammar; }
%code {
#include "lang/grammar.h"
GRAMMAR_DECLARE
#define PUSH(list, ...) VECTOR_PUSH(parser_arena(parser), list, __VA_ARGS__)
#define HEADING(kind, ...) SECTIONS_ACCEPT(parser, Heading, .start = VALIDATION_TOKEN_##kind, __VA_ARGS__)
#define LINE(...) SECTIONS_ACCEPT(parser, ValidationLine, __VA_ARGS__)
}

%token START_HEADING START_FIELD START_CROSS_FIELD START_RATE_LIMIT START_BUSINESS_RULE
%token WORD "a name" NUMBER "a number" STRING "a string" VALUE "a value" COMMA ","
%token AFTER "after" ALL "all" ALPHANUMERIC "alphanumeric" AND "and" AT "at" BE "be"
%token BEFORE "before" BETWEEN "between" BUSINESS "business" CAN "can" CHARACTER "character"
%token CHARACTERS "characters" CODE "code" CONTAIN "contain" CROSS "cross"
%token CROSS_FIELD "cross-field" CURRENCY "currency" CUSTOM "custom" DASHES "dashes"
%token DATABASE "database" EMAIL "email" EMPTY "empty" ENFORCED "enforced" EXIST "exist"
%token FIELD "field" FORMAT "format" FUTURE "future" IF "if" IN "in" LEAST "least"
%token LIMITING "limiting" LOWERCASE "lowercase" MATCH "match" MOST "most" MUST "must" NOT "not"
%token NOW "now" OF "of" ONE "one" ONLY "only" OR "or" PAST "past" PER "per" PROVIDED "provided"
%token RATE "rate" RULES "rules" THE "the" TIMES "times" UNIQUE "unique" URL "url" UUID "uuid"
%token VALID "valid" VALIDATE "validate" VALIDATION "validation" WHEN "when" WITHIN "within"

%type <Name> name counted
%type <NameList> names one_name
%type <Check> check bounds
%type <const char *> format number
%type <Operand> operand
%type <Operator> order
%type <Period> period
%type <ValidationLine> rule

%%

line
  : START_HEADING heading
  | START_FIELD rule { sections_accept(parser, &$2, sizeof $2); }
  | START_CROSS_FIELD rule { sections_accept(parser, &$2, sizeof $2); }
  | START_RATE_LIMIT name "can" name "at" "most" number counted "per" period
    { LINE(.subject = $2, .action = $4, .limit = $7, .counted = $8, .period = $10); }
  ;

heading
  : "validate" name                { HEADING(START_FIELD, .model_name = $2); }
  | cross_field "validation"       { HEADING(START_CROSS_FIELD, .label = NULL); }
  | "rate" "limiting" "validation" { HEADING(START_RATE_LIMIT, .label = NULL); }
  | "custom" "business" "rules"    { HEADING(START_BUSINESS_RULE, .label = NULL); }
  ;

cross_field: "cross-field" | "cross" "field" ;

rule
  : name "must" check { $$ = (ValidationLine){.subject = $1, .check = $3}; $$.check.span = @3; }
  | rule "if" "provided"               { $$ = $1; $$.is_optional = true; }
  | rule "when" "provided"             { $$ = $1; $$.is_optional = true; }
  | rule "when" VALUE                  { $$ = $1; $$.condition = @3; }
  | rule "," operand
    { $$ = $1; PUSH($$.check.values, $3); if ($$.check.kind != CHECK_ONE_OF) YYABORT; }
  | rule "," "enforced" "in" "database" { $$ = $1; $$.is_enforced = true; }
  ;

check
  : "be" format              { $$ = (Check){CHECK_FORMAT, .text = $2}; }
  | "be" bounds              { $$ = $2; }
  | "be" bounds characters   { $$ = $2; $$.kind = CHECK_LENGTH; }
  | "be" "one" "of" operand  { $$ = (Check){.kind = CHECK_ONE_OF}; PUSH($$.values, $4); }
  | "be" "unique"            { $$ = (Check){.kind = CHECK_UNIQUE}; }
  | "be" "unique" "within" all one_name { $$ = (Check){CHECK_UNIQUE, .names = $5}; }
  | "be" "empty"             { $$ = (Check){.kind = CHECK_EMPTY}; }
  | "be" order one_name      { $$ = (Check){CHECK_ORDER, .order = $2, .names = $3}; }
  | "be" order "now"         { $$ = (Check){CHECK_ORDER, .order = $2}; }
  | "be" "in" "the" "past"   { $$ = (Check){CHECK_ORDER, .order = OPERATOR_BEFORE}; }
  | "be" "in" "the" "future" { $$ = (Check){CHECK_ORDER, .order = OPERATOR_AFTER}; }
  | "be" "in" "the" "past" "or" "now"   { $$ = (Check){CHECK_ORDER, .order = OPERATOR_NOT_AFTER}; }
  | "be" "in" "the" "future" "or" "now" { $$ = (Check){CHECK_ORDER, .order = OPERATOR_NOT_BEFORE}; }
  | "exist"                  { $$ = (Check){.kind = CHECK_REQUIRED}; }
  | "not" "be" "empty"       { $$ = (Check){.kind = CHECK_REQUIRED}; }
  | "match" STRING           { $$ = (Check){CHECK_PATTERN, .text = parser_string(parser, @2)}; }
  | "contain" names          { $$ = (Check){CHECK_CONTAINS, .names = $2}; }
  | "not" "contain" names    { $$ = (Check){CHECK_CONTENT, .names = $3}; }
  | "not" "be" "in" one_name { $$ = (Check){CHECK_NOT_IN_LIST, .names = $4}; }
  ;

all: %empty | "all" ;
characters: "characters" | "character" ;
order: "before" { $$ = OPERATOR_BEFORE; } | "after" { $$ = OPERATOR_AFTER; } ;

bounds
  : "between" number "and" number { $$ = (Check){CHECK_RANGE, .minimum = $2, .maximum = $4}; }
  | "at" "least" number           { $$ = (Check){CHECK_RANGE, .minimum = $3}; }
  | "at" "most" number            { $$ = (Check){CHECK_RANGE, .maximum = $3}; }
  ;

format
  : "valid" "email"           { $$ = "email"; }
  | "valid" "email" "format"  { $$ = "email"; }
  | "valid" "url"             { $$ = "url"; }
  | "valid" "uuid"            { $$ = "uuid"; }
  | "valid" "currency" "code" { $$ = "currencyCode"; }
  | "alphanumeric"            { $$ = "alphanumeric"; }
  | "alphanumeric" "only"     { $$ = "alphanumeric"; }
  | "alphanumeric" "and" "dashes" "only"             { $$ = "alphanumericAndDashes"; }
  | "lowercase" "alphanumeric" "and" "dashes" "only" { $$ = "lowercaseAlphanumericAndDashes"; }
  ;

operand
  : STRING { $$ = (Operand){OPERAND_STRING, .text = parser_string(parser, @1), .span = @1}; }
  | number { $$ = (Operand){OPERAND_NUMBER, .text = $1, .span = @1}; }
  ;

counted: name | "times" { $$ = (Name){0}; } ;

period
  : WORD        { if (!sections_period(parser, NO_SPAN, @1, &$$)) YYABORT; }
  | NUMBER WORD { if (!sections_period(parser, @1, @2, &$$)) YYABORT; }
  ;

number: NUMBER { $$ = sections_number(parser, @1); } ;
one_name: name { $$ = (NameList){0}; PUSH($$, $1); } ;
names: one_name | names "and" name { $$ = $1; PUSH($$, $3); } ;
name: words { $$ = parser_name(parser, @1); } | STRING { $$ = parser_name(parser, @1); } ;
words: WORD | words WORD | words NUMBER ;

%%

GRAMMAR_DEFINE(validation_grammar)
