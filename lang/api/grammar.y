/* One line of api.dsl. */
%define api.prefix {api_}
%define api.token.prefix {API_TOKEN_}
%define api.pure full
%define api.token.raw
%define api.value.type union
%define api.location.type {Span}
%define parse.error custom
%define parse.lac full
%locations
%expect 0
%param {Parser *parser}

%code requires { #include "lang/api/line.h" }
%code provides { extern const Grammar api_grammar; }
%code {
#include "lang/grammar.h"
GRAMMAR_DECLARE
#define PUSH(list, ...) VECTOR_PUSH(parser_arena(parser), list, __VA_ARGS__)
#define HEADING(kind, ...) SECTIONS_ACCEPT(parser, Heading, .start = API_TOKEN_##kind, __VA_ARGS__)
#define LINE(...) SECTIONS_ACCEPT(parser, ApiLine, __VA_ARGS__)
}

%token START_HEADING START_RATE_LIMIT START_CORS START_RESPONSE START_PAGINATION START_FILTER
%token START_VERSIONING START_HEADER START_COMPRESSION START_SIZE_LIMIT
%token WORD "a name" NUMBER "a number" STRING "a string" VALUE "a value"
%token REST "the rest of the line" COMMA "," COLON ":"
%token ADDRESS "address" AGE "age" ALLOW "allow" ALLOWED "allowed" API "api" AS "as" ASC "asc"
%token ASCENDING "ascending" BODY "body" BOOLEAN "boolean" COMPRESSION "compression"
%token CONTAINS "contains" CORS "cors" CREDENTIALS "credentials" DATE "date" DEFAULT "default"
%token DESC "desc" DESCENDING "descending" ENABLE "enable" ENDS "ends" ENVELOPE "envelope"
%token ERROR "error" EXPOSE "expose" FALSE "false" FIELDS "fields" FILE_WORD "file" FOR "for"
%token FORMAT "format" FORMATS "formats" HEADER "header" HEADERS "headers" IP "ip" KEY "key"
%token LARGER "larger" LIMIT "limit" LIMITS "limits" MAX "max" METHODS "methods"
%token NUMBER_WORD "number" ORIGINS "origins" PAGINATION "pagination" PARAMETERS "parameters"
%token PARAMS "params" PER "per" QUERY "query" RANGE "range" RATE "rate" REQUEST "request"
%token RESPONSE "response" RESPONSES "responses" SECURITY "security" SIZE "size" SORT "sort"
%token STARTS "starts" SUCCESS "success" SUPPORTED "supported" TEXT "text" THAN "than"
%token TRUE "true" UPLOAD "upload" USER "user" VERSION "version" VERSIONING "versioning"
%token WITH "with"

%type <Name> name model value unit
%type <NameList> names values
%type <const char *> number scope filter direction switch
%type <Period> period

%%

line
  : START_HEADING heading
  | START_RATE_LIMIT number name "per" period "per" scope
    { LINE($7, .text = $2, .name = $3, .period = $5); }
  | START_CORS cors
  | START_RESPONSE name { LINE(.name = $2); }
  | START_RESPONSE name holds REST { LINE(.name = $2, .text = parser_prose(parser, @4)); }
  | START_PAGINATION pagination
  | START_FILTER name "as" filter { LINE($4, .name = $2); }
  | START_VERSIONING versioning
  | START_HEADER WORD ":" REST
    { LINE(.name = parser_name(parser, @2), .text = parser_text(parser, @4)); }
  | START_COMPRESSION compression
  | START_SIZE_LIMIT size_limit
  ;

heading
  : "rate" limit model              { HEADING(START_RATE_LIMIT, .model_name = $3); }
  | "cors"                          { HEADING(START_CORS, .label = "cors"); }
  | "response" "envelope"           { HEADING(START_RESPONSE, .label = "envelope"); }
  | "success" "response"            { HEADING(START_RESPONSE, .label = "success"); }
  | "error" "response"              { HEADING(START_RESPONSE, .label = "error"); }
  | "pagination" model              { HEADING(START_PAGINATION, $2, "pagination"); }
  | "query" "parameters" "for" name { HEADING(START_FILTER, .model_name = $4); }
  | "api" "versioning"              { HEADING(START_VERSIONING, .label = "versioning"); }
  | "security" "headers"            { HEADING(START_HEADER, .label = NULL); }
  | "response" "compression"        { HEADING(START_COMPRESSION, .label = "compression"); }
  | "request" "size" limit          { HEADING(START_SIZE_LIMIT, .label = "sizeLimits"); }
  ;

limit: "limit" | "limits" ;
model: %empty { $$ = (Name){0}; } | "for" name { $$ = $2; } ;
holds: "contains" | "with" ;

scope
  : "user"         { $$ = "user"; }
  | "ip"           { $$ = "ip"; }
  | "ip" "address" { $$ = "ip"; }
  | "api" "key"    { $$ = "apiKey"; }
  ;

cors
  : "allow" "origins" ":" values     { LINE("allowOrigins", API_ORIGINS, .values = $4); }
  | "allow" "methods" ":" values     { LINE("allowMethods", API_METHODS, .values = $4); }
  | "allow" "headers" ":" values     { LINE("allowHeaders", API_HEADERS, .values = $4); }
  | "expose" "headers" ":" values    { LINE("exposeHeaders", API_HEADERS, .values = $4); }
  | "allow" "credentials" ":" switch { LINE("allowCredentials", API_SWITCH, .text = $4); }
  | "max" "age" ":" number           { LINE("maxAge", API_COUNT, .text = $4); }
  ;

pagination
  : "default" "limit" ":" number        { LINE("defaultLimit", API_COUNT, .text = $4); }
  | "max" "limit" ":" number            { LINE("maxLimit", API_COUNT, .text = $4); }
  | "default" "sort" ":" name direction { LINE("defaultSort", API_SORT, $4, .text = $5); }
  | "allowed" "sort" "fields" ":" names { LINE("allowedSortFields", API_FIELDS, .values = $5); }
  ;

direction
  : %empty       { $$ = "ascending"; }
  | "ascending"  { $$ = "ascending"; }
  | "asc"        { $$ = "ascending"; }
  | "descending" { $$ = "descending"; }
  | "desc"       { $$ = "descending"; }
  ;

filter
  : "boolean"              { $$ = "boolean"; }
  | "number"               { $$ = "number"; }
  | "text"                 { $$ = "text"; }
  | "date" "range"         { $$ = "dateRange"; }
  | "number" "range"       { $$ = "numberRange"; }
  | "text" "contains"      { $$ = "textContains"; }
  | "text" "starts" "with" { $$ = "textStartsWith"; }
  | "text" "ends" "with"   { $$ = "textEndsWith"; }
  ;

versioning
  : "version" "format" ":" value  { LINE("format", API_TEXT, .name = $4); }
  | "header" ":" value            { LINE("header", API_HEADER, .name = $3); }
  | "default" "version" ":" value { LINE("defaultVersion", API_TEXT, .name = $4); }
  ;

compression
  : "enable" "for" "responses" "larger" "than" number unit
    { LINE("minBytes", API_BYTES, $7, .text = $6); }
  | "supported" "formats" ":" values { LINE("formats", API_FORMATS, .values = $4); }
  ;

size_limit
  : "max" "body" "size" ":" number unit   { LINE("maxBodyBytes", API_BYTES, $6, .text = $5); }
  | "max" "file" "upload" ":" number unit { LINE("maxUploadBytes", API_BYTES, $6, .text = $5); }
  | "max" "query" "params" ":" number     { LINE("maxQueryParams", API_COUNT, .text = $5); }
  ;

switch: "true" { $$ = "true"; } | "false" { $$ = "false"; } ;
unit: WORD { $$ = parser_name(parser, @1); } ;
number: NUMBER { $$ = sections_number(parser, @1); } ;

period
  : WORD        { if (!sections_period(parser, NO_SPAN, @1, &$$)) YYABORT; }
  | NUMBER WORD { if (!sections_period(parser, @1, @2, &$$)) YYABORT; }
  ;

value
  : VALUE  { $$ = (Name){.text = parser_text(parser, @1), .span = @1}; }
  | STRING { $$ = parser_name(parser, @1); }
  ;

values: value { $$ = (NameList){0}; PUSH($$, $1); } | values "," value { $$ = $1; PUSH($$, $3); } ;
names: name { $$ = (NameList){0}; PUSH($$, $1); } | names "," name { $$ = $1; PUSH($$, $3); } ;
name: words { $$ = parser_name(parser, @1); } | STRING { $$ = parser_name(parser, @1); } ;
words: WORD | words WORD | words NUMBER ;

%%

GRAMMAR_DEFINE(api_grammar)
