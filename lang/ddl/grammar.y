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
/* Marks a phrase that the first release lacked. lang/ddl/editions.h says why. */
#define NEWER(span) do { if (!ddl_takes_newer(parser, span)) YYABORT; } while (0)
}
%initial-action { ddl_start_reading(parser); }

%token START_HEADING START_MODEL START_ENUM START_LOOKUP START_VIEW START_EXTENSION
%token START_DOMAIN START_COMPOSITE START_SEQUENCE START_SCHEMA START_INCLUDE
%token WORD "a name" NUMBER "a number" STRING "a string" SQL "SQL in backticks"
%token COMMA "," COLON ":" OPEN "(" CLOSE ")" EQUALS "=" DOT "."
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
%token AT "at" BASED "based" BETWEEN "between" CACHING "caching" CLUSTERED "clustered"
%token COMPRESSED "compressed" COUNTS "counts" CYCLING "cycling" DEFERRABLE "deferrable"
%token DEFERRED "deferred" DISTINCT "distinct" DOMAIN "domain" ELSEWHERE "elsewhere"
%token ENFORCED "enforced" EXTENDED "extended" EXTERNAL "external" FORCED "forced" FULL "full"
%token HASH "hash" HOLDS "holds" INCLUDE "include" INCLUDING "including" INHERIT "inherit"
%token INHERITS "inherits" INITIALLY "initially" LEAST "least" LZ4 "lz4" MAIN "main"
%token MANAGED "managed" MATCH "match" MOST "most" NEXT "next" NOT "not" NULLS "nulls" ONE "one"
%token OPTIONAL "optional" OVERLAPS "overlaps" OWNED "owned" PARTITION "partition"
%token PARTITIONED "partitioned" PARTITIONS "partitions" PERIOD "period" PGLZ "pglz" PLAIN "plain"
%token RANGE "range" REFERS "refers" REPLICA "replica" ROW "row" SCHEMAS "schemas"
%token SECURITY "security" STATISTICS "statistics" STORAGE "storage" TABLESPACE "tablespace"
%token TIMESTAMPS "timestamps" TYPE "type" UNLOGGED "unlogged" USING "using" UTC "utc"
%token BACK "back" COLUMN "column" INHERITED "inherited" VALID "valid" VIRTUAL "virtual"
%token WITHOUT "without"

/* `statistics 5 on` goes on with `column`. Before `on delete` it needs a comma. */
%precedence BEFORE_ON
%precedence "on"

%type <DdlLine *> heading model_item view_item entry property member relation constraint index
%type <DdlLine *> newer_heading newer_model_item domain_item composite_item sequence_item check
%type <Name> name target role partition_name
%type <NameList> sources
%type <DdlText> sql string number bounds
%type <DdlType> type element
%type <DdlTypeKind> plain_type key_type number_type
%type <DdlValue> value
%type <DdlValueKind> value_kind
%type <DdlKey> key
%type <DdlColumn> column referring_column
%type <DdlColumnList> columns column_list referring_columns referring_list referred_columns
%type <Option> option mark shared_option property_option schema_option newer_option counting
%type <Option> storage_option storage_property model_property
%type <Options> options option_list marks extension_options
%type <int> action clearing unique storage compression method

%%

line
  : START_HEADING heading     { $2->span = @2; parser_accept(parser, $2); }
  | START_MODEL model_item    { $2->span = @2; parser_accept(parser, $2); }
  | START_VIEW view_item      { $2->span = @2; parser_accept(parser, $2); }
  | START_ENUM entry          { $2->span = @2; parser_accept(parser, $2); }
  | START_ENUM property       { $2->span = @2; parser_accept(parser, $2); }
  | START_LOOKUP property     { $2->span = @2; parser_accept(parser, $2); }
  | START_LOOKUP name "=" NUMBER options
    { parser_accept(parser, LINE(LINE_ENTRY, .name = $2, .text = {parser_text(parser, @4), @4},
                                 .options = $5, .span = @$)); }
  | START_EXTENSION name      { parser_accept(parser, LINE(LINE_ENTRY, .name = $2, .span = @2)); }
  | START_EXTENSION name extension_options
    { parser_accept(parser, LINE(LINE_ENTRY, .name = $2, .options = $3, .span = @$)); }
  | START_SCHEMA entry             { $2->span = @2; parser_accept(parser, $2); }
  | START_DOMAIN domain_item       { $2->span = @2; parser_accept(parser, $2); }
  | START_COMPOSITE composite_item { $2->span = @2; parser_accept(parser, $2); }
  | START_SEQUENCE sequence_item   { $2->span = @2; parser_accept(parser, $2); }
  | START_INCLUDE string      { parser_accept(parser, LINE(LINE_PATTERN, .text = $2, .span = @2)); }
  ;

heading
  : "extensions"               { $$ = LINE(.kind = LINE_EXTENSIONS); }
  | name                       { $$ = LINE(LINE_DECLARATION, DECLARED_MODEL, .name = $1); }
  | name "has"                 { $$ = LINE(LINE_DECLARATION, DECLARED_MODEL, .name = $1); }
  | "enum" name                { $$ = LINE(LINE_DECLARATION, DECLARED_ENUM, .name = $2); }
  | "lookup" name              { $$ = LINE(LINE_DECLARATION, DECLARED_LOOKUP, .name = $2); }
  | "view" name                { $$ = LINE(LINE_DECLARATION, DECLARED_VIEW, .name = $2); }
  | "materialized" "view" name { $$ = LINE(LINE_DECLARATION, DECLARED_VIEW, true, .name = $3); }
  | newer_heading              { NEWER(@1); $$ = $1; }
  ;

newer_heading
  : "include"       { $$ = LINE(.kind = LINE_INCLUDE); }
  | "schemas"       { $$ = LINE(.kind = LINE_SCHEMAS); }
  | "domain" name   { $$ = LINE(LINE_DECLARATION, DECLARED_DOMAIN, .name = $2); }
  | "type" name     { $$ = LINE(LINE_DECLARATION, DECLARED_COMPOSITE, .name = $2); }
  | "sequence" name { $$ = LINE(LINE_DECLARATION, DECLARED_SEQUENCE, .name = $2); }
  ;

model_item
  : member
  | property
  | constraint options            { $$ = $1; $$->options = $2; }
  | "identified" "by" key options { $$ = LINE(LINE_KEY, .key = $3, .options = $4); }
  | newer_model_item              { NEWER(@1); $$ = $1; }
  ;

newer_model_item
  : model_property   { $$ = ddl_property(parser, $1, @1); }
  | storage_property { $$ = ddl_property(parser, $1, @1); }
  | "has" "one" target role
    { $$ = LINE(LINE_MEMBER, .link = LINK_HAS_ONE, .target = $3, .name = $4); }
  | "of" "type" name                       { $$ = LINE(LINE_ROW_TYPE, .name = $3); }
  | "inherits" "from" sources              { $$ = LINE(LINE_PARENTS, .sources = $3); }
  | "partition" "of" target ":" bounds     { $$ = LINE(LINE_PARTITION_OF, .target = $3, .text = $5); }
  | "partition" partition_name ":" bounds options
    { $$ = LINE(LINE_PARTITION, .name = $2, .text = $4, .options = $5); }
  | referring_columns "refers" "to" target referred_columns options
    { $$ = LINE(LINE_CONSTRAINT, .target = $4, .options = $6,
                .constraint = {DDL_CONSTRAINT_REFERENCE, .columns = $1, .reference.columns = $5}); }
  ;

model_property
  : "has" "timestamps"                   { $$ = OPTION(OPTION_TIMESTAMPS); }
  | "unlogged"                           { $$ = OPTION(OPTION_UNLOGGED); }
  | "partitions" "managed" "elsewhere"   { $$ = OPTION(OPTION_ELSEWHERE); }
  | "partitioned" "by" method columns    { $$ = OPTION(OPTION_PARTITIONED, .choice = $3, .columns = $4); }
  | "partitioned" "by" sql
    { $$ = OPTION(OPTION_PARTITIONED, .choice = DDL_PARTITIONED_BY_SQL, .text = $3); }
  | "replica" "identity" "full"          { $$ = OPTION(OPTION_REPLICA, .choice = DDL_REPLICA_FULL); }
  | "replica" "identity" "nothing"       { $$ = OPTION(OPTION_REPLICA, .choice = DDL_REPLICA_NOTHING); }
  | "replica" "identity" "index" name
    { $$ = OPTION(OPTION_REPLICA, .choice = DDL_REPLICA_INDEX, .name = $4); }
  | "row" "security"          { $$ = OPTION(OPTION_ROW_SECURITY, .choice = DDL_ROW_SECURITY_ON); }
  | "row" "security" "forced" { $$ = OPTION(OPTION_ROW_SECURITY, .choice = DDL_ROW_SECURITY_FORCED); }
  ;

storage_property
  : storage_option
  | "stored" "using" name { $$ = OPTION(OPTION_USING, .name = $3); }
  | "clustered" "on" name { $$ = OPTION(OPTION_CLUSTERED, .name = $3); }
  ;

storage_option
  : "stored" "with" sql             { $$ = OPTION(OPTION_STORED_WITH, .text = $3); }
  | "stored" "in" "tablespace" name { $$ = OPTION(OPTION_TABLESPACE, .name = $4); }
  ;

method
  : "range" { $$ = DDL_PARTITIONED_BY_RANGE; }
  | "list"  { $$ = DDL_PARTITIONED_BY_LIST; }
  | "hash"  { $$ = DDL_PARTITIONED_BY_HASH; }
  ;

bounds: sql | "default" { $$ = (DdlText){.span = @1}; } ;

/* `partition of Evnts: default` is a misspelt parent, not a partition called "of Evnts". */
partition_name
  : name    { $$ = $1; if (ddl_starts_with_of($1)) YYABORT; }
  | numeral { $$ = parser_name(parser, @1); }
  ;

numeral: NUMBER | numeral NUMBER | numeral WORD ;

domain_item
  : property
  | check options { $$ = $1; $$->options = $2; }
  | "based" "on" marks type options
    { NEWER(@$); $$ = LINE(LINE_BASE, .type = $4, .options = ddl_join(parser, $3, $5)); }
  ;

composite_item
  : property
  | "holds" "nothing" { $$ = LINE(.kind = LINE_NO_ATTRIBUTES); }
  | "holds" name "as" type options
    { NEWER(@$); $$ = LINE(LINE_MEMBER, .name = $2, .type = $4, .options = $5); }
  ;

sequence_item
  : property
  | "unlogged"       { $$ = ddl_property(parser, OPTION(OPTION_UNLOGGED), @1); }
  | "counts" options { $$ = LINE(LINE_COUNTS, .options = $2); }
  | "counts" "as" number_type options { $$ = LINE(LINE_COUNTS, .type = {$3}, .options = $4); }
  | "owned" "by" target "." name      { $$ = LINE(LINE_OWNER, .target = $3, .name = $5); }
  ;

extension_options
  : option options            { NEWER(@1); $$ = ddl_join(parser, ddl_option(parser, (Options){0}, $1, @1, @1), $2); }
  | separators option options { NEWER(@2); $$ = ddl_join(parser, ddl_option(parser, (Options){0}, $2, @1, @2), $3); }
  ;

view_item
  : property
  | storage_property { NEWER(@1); $$ = ddl_property(parser, $1, @1); }
  | "default" "of" name ":" sql { NEWER(@$); $$ = LINE(LINE_VIEW_DEFAULT, .name = $3, .text = $5); }
  | "column" name options { NEWER(@$); $$ = LINE(LINE_VIEW_COLUMN, .name = $2, .options = $3); }
  | index options   { $$ = $1; $$->options = $2; }
  | "from" sources  { $$ = LINE(LINE_SOURCES, .sources = $2); }
  | "query" ":" sql { $$ = ddl_property(parser, OPTION(OPTION_QUERY, .text = $3), @$); }
  ;

entry: name options { $$ = LINE(LINE_ENTRY, .name = $1, .options = $2); } ;

property: property_option { $$ = ddl_property(parser, $1, @1); } ;

property_option: shared_option | schema_option ;

schema_option
  : "stored" "in" "schema" name  { $$ = OPTION(OPTION_STORED_IN, .name = $4); }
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

key_type: number_type | "uuid" { $$ = DDL_TYPE_UUID; } ;

number_type
  : "number"         { $$ = DDL_TYPE_NUMBER; }
  | "small" "number" { $$ = DDL_TYPE_SMALL_NUMBER; }
  | "big" "number"   { $$ = DDL_TYPE_BIG_NUMBER; }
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
  | check
  | "constraint" name ":" sql
    { $$ = LINE(LINE_CONSTRAINT, .constraint = {DDL_CONSTRAINT_RAW, .name = $2, .sql = $4}); }
  ;

check
  : "check" name ":" sql
    { $$ = LINE(LINE_CONSTRAINT, .constraint = {DDL_CONSTRAINT_CHECK, .name = $2, .sql = $4}); }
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
  | name "without" "overlaps" { $$ = ddl_period(parser, $1, @$); if ($1.is_exact) NEWER(@$); }
  ;

referring_columns: "(" referring_list ")" { $$ = $2; } ;
referred_columns: %empty { $$ = (DdlColumnList){0}; } | referring_columns ;

referring_list
  : referring_column                    { $$ = (DdlColumnList){0}; PUSH($$, $1); }
  | referring_list "," referring_column { $$ = $1; PUSH($$, $3); }
  ;

referring_column
  : name          { $$ = (DdlColumn){.name = $1}; }
  | "period" name { $$ = ddl_period(parser, $2, @$); }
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
  | newer_option            { NEWER(@1); $$ = $1; }
  ;

newer_option
  : counting
  | schema_option
  | storage_option
  | "optional"                      { $$ = OPTION(OPTION_OPTIONAL); }
  | "inherited"                     { $$ = OPTION(OPTION_INHERITED); }
  | "converted" "back" "by" sql     { $$ = OPTION(OPTION_CONVERTED_BACK, .text = $4); }
  | "virtual"                       { $$ = OPTION(OPTION_VIRTUAL); }
  | "default" "next" "of" STRING    { $$ = OPTION(OPTION_DEFAULT, .value = {DDL_VALUE_NEXT, .span = @$, .name = parser_name(parser, @4)}); }
  | "by" "constraint" name          { $$ = OPTION(OPTION_NOT_NULL_NAMED, .name = $3); }
  | "collated" "as" string "." string { $$ = OPTION(OPTION_COLLATED, .text = $5, .second = $3); }
  | "storage" storage               { $$ = OPTION(OPTION_STORAGE, .choice = $2); }
  | "compressed" "with" compression { $$ = OPTION(OPTION_COMPRESSED, .choice = $3); }
  | "statistics" number %prec BEFORE_ON { $$ = OPTION(OPTION_STATISTICS, .text = $2); }
  | "statistics" number "on" "column" number
    { $$ = OPTION(OPTION_INDEX_STATISTICS, .text = $2, .second = $5); }
  | "deferrable"                    { $$ = OPTION(OPTION_DEFERRABLE); }
  | "initially" "deferred"          { $$ = OPTION(OPTION_DEFERRED); }
  | "not" "valid"                   { $$ = OPTION(OPTION_NOT_VALID); }
  | "not" "enforced"                { $$ = OPTION(OPTION_NOT_ENFORCED); }
  | "no" "inherit"                  { $$ = OPTION(OPTION_NO_INHERIT); }
  | "match" "full"                  { $$ = OPTION(OPTION_MATCH_FULL); }
  | "nulls" "not" "distinct"        { $$ = OPTION(OPTION_NULLS_NOT_DISTINCT); }
  | "including" columns             { $$ = OPTION(OPTION_INCLUDING, .columns = $2); }
  | "on" "delete" clearing columns  { $$ = OPTION(OPTION_ON_DELETE, .choice = $3, .columns = $4); }
  | "constraint" "described" "as" string { $$ = OPTION(OPTION_CONSTRAINT_DESCRIBED, .text = $4); }
  | "index" "described" "as" string { $$ = OPTION(OPTION_INDEX_DESCRIBED, .text = $4); }
  ;

counting
  : "from" number                 { $$ = OPTION(OPTION_START, .text = $2); }
  | "by" number                   { $$ = OPTION(OPTION_STEP, .text = $2); }
  | "between" number "and" number { $$ = OPTION(OPTION_BETWEEN, .text = $2, .second = $4); }
  | "at" "least" number           { $$ = OPTION(OPTION_LEAST, .text = $3); }
  | "at" "most" number            { $$ = OPTION(OPTION_MOST, .text = $3); }
  | "caching" number              { $$ = OPTION(OPTION_CACHING, .text = $2); }
  | "cycling"                     { $$ = OPTION(OPTION_CYCLING); }
  ;

storage
  : "plain"    { $$ = DDL_STORAGE_PLAIN; }
  | "main"     { $$ = DDL_STORAGE_MAIN; }
  | "external" { $$ = DDL_STORAGE_EXTERNAL; }
  | "extended" { $$ = DDL_STORAGE_EXTENDED; }
  ;

compression: "pglz" { $$ = DDL_COMPRESSION_PGLZ; } | "lz4" { $$ = DDL_COMPRESSION_LZ4; } ;

clearing
  : "set" "null"    { $$ = DDL_ACTION_SET_NULL; }
  | "set" "default" { $$ = DDL_ACTION_SET_DEFAULT; }
  ;

action
  : "cascade"       { $$ = DDL_ACTION_CASCADE; }
  | "restrict"      { $$ = DDL_ACTION_RESTRICT; }
  | clearing
  | "no" "action"   { $$ = DDL_ACTION_NO_ACTION; }
  ;

value
  : value_kind { $$ = ddl_word_value($1, parser_name(parser, @1)); }
  | NUMBER     { $$ = (DdlValue){DDL_VALUE_NUMBER, parser_text(parser, @1), .span = @1}; }
  | string     { $$ = (DdlValue){DDL_VALUE_STRING, $1.text, .span = @1}; }
  | sql        { $$ = (DdlValue){DDL_VALUE_SQL, $1.text, .span = @1}; }
  ;

value_kind
  : "true"          { $$ = DDL_VALUE_BOOLEAN; }
  | "false"         { $$ = DDL_VALUE_BOOLEAN; }
  | "now"           { $$ = DDL_VALUE_NOW; }
  | "now" "in" "utc" { $$ = DDL_VALUE_NOW_IN_UTC; }
  | "random" "uuid" { $$ = DDL_VALUE_RANDOM_UUID; }
  | words           { $$ = DDL_VALUE_NAME; }
  ;

sql: SQL { $$ = (DdlText){parser_sql(parser, @1), @1}; } ;
number: NUMBER { $$ = (DdlText){parser_text(parser, @1), @1}; } ;
string: STRING { $$ = (DdlText){parser_string(parser, @1), @1}; } ;
name: words { $$ = parser_name(parser, @1); } | STRING { $$ = parser_name(parser, @1); } ;
words: WORD | words WORD | words NUMBER ;

%%

GRAMMAR_DEFINE(ddl_grammar)
