/* One line of ddl.dsl. */
%define api.prefix {ddl_}
%define api.token.prefix {DDL_TOKEN_}
%define api.pure full
%define api.token.raw
%define api.value.type union
%define api.location.type {Span}
%define parse.error custom
%define parse.lac full
%locations
%expect 0
%param {Parser *parser}

%code requires {
#include "lang/ddl/line.h"
#include "lang/parser.h"
}
%code provides { extern const Grammar ddl_grammar; }
%code {
#include "lang/ddl/actions.h"
#include "lang/grammar.h"
GRAMMAR_DECLARE
#define PUSH(list, ...) VECTOR_PUSH(parser_arena(parser), list, __VA_ARGS__)
#define LINE(...) ddl_line(parser, &(DdlLine){__VA_ARGS__})
#define OPTION(...) ((Option){.kind = __VA_ARGS__})
}

%token START_HEADING START_MODEL START_ENUM START_LOOKUP START_VIEW START_EXTENSION
%token WORD "a name" NUMBER "a number" STRING "a string" SQL "SQL in backticks"
%token COMMA "," COLON ":" OPEN "(" CLOSE ")" EQUALS "="
%token ACTION "action" ALWAYS "always" AND "and" ARRAY "array" AS "as" ASCENDING "ascending"
%token AUTO "auto" BELONGS "belongs" BIG "big" BINARY "binary" BOOLEAN "boolean" BY "by"
%token CASCADE "cascade" CHECK "check" COLLATED "collated" COMPUTED "computed"
%token CONSTRAINT "constraint" CONVERTED "converted" DATE "date" DECIMAL "decimal"
%token DEFAULT "default" DELETE "delete" DESCENDING "descending" DESCRIBED "described"
%token DURATION "duration" ENUM "enum" EXTENSIONS "extensions" FALSE "false" FILLED "filled"
%token FLAGS "flags" FLOAT "float" FROM "from" HAS "has" IDENTIFIED "identified"
%token IDENTITY "identity" IN "in" INCREMENT "increment" INDEX "index" INDEXED "indexed"
%token JSON "json" LIST "list" LOCAL "local" LONG "long" LOOKUP "lookup" MANY "many"
%token MATERIALIZED "materialized" MOVED "moved" NAMED "named" NO "no" NOTHING "nothing"
%token NOW "now" NULL_WORD "null" NUMBER_WORD "number" OF "of" ON "on" QUERY "query"
%token RANDOM "random" REAL "real" RENAMED "renamed" REQUIRED "required" RESTRICT "restrict"
%token SCHEMA "schema" SEQUENCE "sequence" SET "set" SMALL "small" STORED "stored" TEXT "text"
%token TIME "time" TIMESTAMP "timestamp" TO "to" TRUE "true" UNIQUE "unique" UPDATE "update"
%token UUID "uuid" VIEW "view" WHERE "where" WITH "with"

%type <DdlLine *> heading model_item view_item entry property member relation constraint index
%type <Name> name target role
%type <NameList> sources
%type <DdlText> sql string
%type <DdlType> type element
%type <DdlTypeKind> plain_type key_type
%type <DdlValue> value
%type <DdlValueKind> value_kind
%type <DdlKey> key
%type <DdlColumn> column
%type <DdlColumnList> columns column_list
%type <Option> option mark shared_option property_option
%type <Options> options option_list marks
%type <int> action unique

%%

line
  : START_HEADING heading     { $2->span = @2; parser_accept(parser, $2); }
  | START_MODEL model_item    { $2->span = @2; parser_accept(parser, $2); }
  | START_VIEW view_item      { $2->span = @2; parser_accept(parser, $2); }
  | START_ENUM entry          { $2->span = @2; parser_accept(parser, $2); }
  | START_ENUM property       { $2->span = @2; parser_accept(parser, $2); }
  | START_LOOKUP property     { $2->span = @2; parser_accept(parser, $2); }
  | START_LOOKUP name "=" NUMBER options
    { parser_accept(parser, LINE(LINE_ENTRY, .name = $2, .number = {parser_text(parser, @4), @4},
                                 .options = $5, .span = @$)); }
  | START_EXTENSION name      { parser_accept(parser, LINE(LINE_ENTRY, .name = $2)); }
  ;

heading
  : "extensions"               { $$ = LINE(.kind = LINE_EXTENSIONS); }
  | name                       { $$ = LINE(LINE_DECLARATION, DECLARED_MODEL, .name = $1); }
  | name "has"                 { $$ = LINE(LINE_DECLARATION, DECLARED_MODEL, .name = $1); }
  | "enum" name                { $$ = LINE(LINE_DECLARATION, DECLARED_ENUM, .name = $2); }
  | "lookup" name              { $$ = LINE(LINE_DECLARATION, DECLARED_LOOKUP, .name = $2); }
  | "view" name                { $$ = LINE(LINE_DECLARATION, DECLARED_VIEW, .name = $2); }
  | "materialized" "view" name { $$ = LINE(LINE_DECLARATION, DECLARED_VIEW, true, .name = $3); }
  ;

model_item
  : member
  | property
  | constraint options            { $$ = $1; $$->options = $2; }
  | "identified" "by" key options { $$ = LINE(LINE_KEY, .key = $3, .options = $4); }
  ;

view_item
  : property
  | index options   { $$ = $1; $$->options = $2; }
  | "from" sources  { $$ = LINE(LINE_SOURCES, .sources = $2); }
  | "query" ":" sql { $$ = ddl_property(parser, OPTION(OPTION_QUERY, .text = $3), @$); }
  ;

entry: name options { $$ = LINE(LINE_ENTRY, .name = $1, .options = $2); } ;

property: property_option { $$ = ddl_property(parser, $1, @1); } ;

property_option
  : shared_option
  | "stored" "in" "schema" name  { $$ = OPTION(OPTION_STORED_IN, .name = $4); }
  | "moved" "from" "schema" name { $$ = OPTION(OPTION_MOVED, .name = $4); }
  ;

member
  : "has" name "as" marks type options
    { $$ = LINE(LINE_MEMBER, .name = $2, .type = $5, .options = ddl_join(parser, $4, $6)); }
  | relation role options { $$ = $1; $$->name = $2; $$->options = $3; }
  ;

relation
  : "belongs" "to" target { $$ = LINE(LINE_MEMBER, .link = LINK_BELONGS_TO, .target = $3); }
  | "has" "many" target   { $$ = LINE(LINE_MEMBER, .link = LINK_HAS_MANY, .target = $3); }
  | "many" target         { $$ = LINE(LINE_MEMBER, .link = LINK_HAS_MANY, .target = $2); }
  | "has" "flags" target  { $$ = LINE(LINE_MEMBER, .link = LINK_FLAGS, .target = $3); }
  ;

role: %empty { $$ = (Name){0}; } | "as" name { $$ = $2; } ;

target: name { $$ = $1; if (!ddl_knows_model(parser, $1)) YYABORT; } ;

sources
  : target                  { $$ = (NameList){0}; PUSH($$, $1); }
  | sources separator target { $$ = $1; PUSH($$, $3); }
  ;

type
  : element             { $$ = $1; $$.span = @$; }
  | "list" "of" element { $$ = $3; $$.is_list = true; $$.span = @$; }
  ;

element
  : plain_type               { $$ = (DdlType){.kind = $1}; }
  | "text" "(" NUMBER ")"    { $$ = ddl_sized(parser, DDL_TYPE_TEXT, @3, NO_SPAN); }
  | "decimal" "(" NUMBER ")" { $$ = ddl_sized(parser, DDL_TYPE_DECIMAL, @3, NO_SPAN); }
  | "decimal" "(" NUMBER "," NUMBER ")" { $$ = ddl_sized(parser, DDL_TYPE_DECIMAL, @3, @5); }
  | sql                      { $$ = (DdlType){DDL_TYPE_SQL, .sql = $1}; }
  | name                     { if (!ddl_named_type(parser, $1, &$$)) YYABORT; }
  ;

plain_type
  : "text"              { $$ = DDL_TYPE_TEXT; }
  | "long" "text"       { $$ = DDL_TYPE_LONG_TEXT; }
  | key_type
  | "decimal"           { $$ = DDL_TYPE_DECIMAL; }
  | "float"             { $$ = DDL_TYPE_FLOAT; }
  | "real"              { $$ = DDL_TYPE_REAL; }
  | "boolean"           { $$ = DDL_TYPE_BOOLEAN; }
  | "timestamp"         { $$ = DDL_TYPE_TIMESTAMP; }
  | "local" "timestamp" { $$ = DDL_TYPE_LOCAL_TIMESTAMP; }
  | "date"              { $$ = DDL_TYPE_DATE; }
  | "time"              { $$ = DDL_TYPE_TIME; }
  | "duration"          { $$ = DDL_TYPE_DURATION; }
  | "json"              { $$ = DDL_TYPE_JSON; }
  | "binary"            { $$ = DDL_TYPE_BINARY; }
  ;

key_type
  : "number"         { $$ = DDL_TYPE_NUMBER; }
  | "small" "number" { $$ = DDL_TYPE_SMALL_NUMBER; }
  | "big" "number"   { $$ = DDL_TYPE_BIG_NUMBER; }
  | "uuid"           { $$ = DDL_TYPE_UUID; }
  ;

key
  : key_type  { $$ = (DdlKey){DDL_KEY_IMPLICIT, .type = $1}; }
  | "nothing" { $$ = (DdlKey){.kind = DDL_KEY_NOTHING}; }
  | columns   { $$ = (DdlKey){DDL_KEY_COLUMNS, .columns = $1}; }
  ;

constraint
  : index
  | "unique" "on" columns
    { $$ = LINE(LINE_CONSTRAINT, .constraint = {DDL_CONSTRAINT_UNIQUE, .columns = $3}); }
  | "check" name ":" sql
    { $$ = LINE(LINE_CONSTRAINT, .constraint = {DDL_CONSTRAINT_CHECK, .name = $2, .sql = $4}); }
  | "constraint" name ":" sql
    { $$ = LINE(LINE_CONSTRAINT, .constraint = {DDL_CONSTRAINT_RAW, .name = $2, .sql = $4}); }
  ;

index
  : unique "on" columns
    { $$ = LINE(LINE_CONSTRAINT, .constraint = {DDL_CONSTRAINT_INDEX, $1, .columns = $3}); }
  | unique name ":" sql
    { $$ = LINE(LINE_CONSTRAINT, .constraint = {DDL_CONSTRAINT_RAW_INDEX, $1, $2, .sql = $4}); }
  ;

unique: "index" { $$ = false; } | "unique" "index" { $$ = true; } ;

columns: "(" column_list ")" { $$ = $2; } ;

column_list
  : column                 { $$ = (DdlColumnList){0}; PUSH($$, $1); }
  | column_list "," column { $$ = $1; PUSH($$, $3); }
  ;

column
  : name              { $$ = (DdlColumn){.name = $1}; }
  | name "ascending"  { $$ = (DdlColumn){.name = $1}; }
  | name "descending" { $$ = (DdlColumn){.name = $1, .is_descending = true}; }
  ;

marks
  : %empty          { $$ = (Options){0}; }
  | marks separator { $$ = $1; }
  | marks mark      { $$ = ddl_option(parser, $1, $2, @2, @2); }
  ;

options: option_list | option_list separators { $$ = $1; } ;

option_list
  : %empty                        { $$ = (Options){0}; }
  | option_list option            { $$ = ddl_option(parser, $1, $2, @2, @2); }
  | option_list separators option { $$ = ddl_option(parser, $1, $3, @2, @3); }
  ;

separators: separator | separators separator ;
separator: "," | "and" ;

mark
  : "unique"   { $$ = OPTION(OPTION_UNIQUE); }
  | "required" { $$ = OPTION(OPTION_REQUIRED); }
  | "indexed"  { $$ = OPTION(OPTION_INDEXED); }
  ;

shared_option
  : "renamed" "from" name   { $$ = OPTION(OPTION_RENAMED, .name = $3); }
  | "stored" "as" name      { $$ = OPTION(OPTION_STORED_AS, .name = $3); }
  | "described" "as" string { $$ = OPTION(OPTION_DESCRIBED, .text = $3); }
  ;

option
  : mark
  | shared_option
  | "default" value         { $$ = OPTION(OPTION_DEFAULT, .value = $2); }
  | "no" "default"          { $$ = OPTION(OPTION_DEFAULT, .value = {DDL_VALUE_NO_DEFAULT, .span = @$}); }
  | "no" "index"            { $$ = OPTION(OPTION_NO_INDEX); }
  | "filled" "with" value   { $$ = OPTION(OPTION_FILLED, .value = $3); }
  | "converted" "by" sql    { $$ = OPTION(OPTION_CONVERTED, .text = $3); }
  | "computed" "by" sql     { $$ = OPTION(OPTION_COMPUTED, .text = $3); }
  | "auto" "increment"      { $$ = OPTION(OPTION_GENERATION, .choice = DDL_GENERATION_AUTO_INCREMENT); }
  | "identity"              { $$ = OPTION(OPTION_GENERATION, .choice = DDL_GENERATION_IDENTITY); }
  | "always" "identity"     { $$ = OPTION(OPTION_GENERATION, .choice = DDL_GENERATION_ALWAYS_IDENTITY); }
  | "collated" "as" string  { $$ = OPTION(OPTION_COLLATED, .text = $3); }
  | "on" "delete" action    { $$ = OPTION(OPTION_ON_DELETE, .choice = $3); }
  | "on" "update" action    { $$ = OPTION(OPTION_ON_UPDATE, .choice = $3); }
  | "stored" "as" "array"   { $$ = OPTION(OPTION_ARRAY); }
  | "named" name            { $$ = OPTION(OPTION_NAMED, .name = $2); }
  | "index" "named" name    { $$ = OPTION(OPTION_INDEX_NAMED, .name = $3); }
  | "sequence" "named" name { $$ = OPTION(OPTION_SEQUENCE_NAMED, .name = $3); }
  | "where" sql             { $$ = OPTION(OPTION_WHERE, .text = $2); }
  ;

action
  : "cascade"       { $$ = DDL_ACTION_CASCADE; }
  | "restrict"      { $$ = DDL_ACTION_RESTRICT; }
  | "set" "null"    { $$ = DDL_ACTION_SET_NULL; }
  | "set" "default" { $$ = DDL_ACTION_SET_DEFAULT; }
  | "no" "action"   { $$ = DDL_ACTION_NO_ACTION; }
  ;

value
  : value_kind { $$ = (DdlValue){$1, parser_name(parser, @1).key, .span = @1}; }
  | NUMBER     { $$ = (DdlValue){DDL_VALUE_NUMBER, parser_text(parser, @1), .span = @1}; }
  | string     { $$ = (DdlValue){DDL_VALUE_STRING, $1.text, .span = @1}; }
  | sql        { $$ = (DdlValue){DDL_VALUE_SQL, $1.text, .span = @1}; }
  ;

value_kind
  : "true"          { $$ = DDL_VALUE_BOOLEAN; }
  | "false"         { $$ = DDL_VALUE_BOOLEAN; }
  | "now"           { $$ = DDL_VALUE_NOW; }
  | "random" "uuid" { $$ = DDL_VALUE_RANDOM_UUID; }
  | words           { $$ = DDL_VALUE_NAME; }
  ;

sql: SQL { $$ = (DdlText){parser_sql(parser, @1), @1}; } ;
string: STRING { $$ = (DdlText){parser_string(parser, @1), @1}; } ;
name: words { $$ = parser_name(parser, @1); } | STRING { $$ = parser_name(parser, @1); } ;
words: WORD | words WORD | words NUMBER ;

%%

GRAMMAR_DEFINE(ddl_grammar)
