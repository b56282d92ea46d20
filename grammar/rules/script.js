import { anyKeyword, keyword, SEMICOLON, SHARING } from "./helpers.js";

const CREATE_OPTIONS = [
  "or replace",
  "(non)?editionable|editioning|(no)?force|no|public|materialized|unique|bitmap|multivalue",
  "global|private|temporary|sharded|duplicated|immutable|blockchain",
  "and (compile|resolve)",
];

const OTHER_SQL_VERBS =
  "drop|grant|revoke|comment|truncate|analyze|rename|purge|(no)?audit|explain|flashback|(dis)?associate|administer";

/** The top level of a file: what SQL*Plus, SQLcl or a migration tool would run. */
export const script = {
  script: ($) => repeat($._script_item),

  _script_item: ($) =>
    choice(
      $.terminator,
      SEMICOLON,
      $.sqlplus_command,
      $.exec_command,
      $.unknown_line,
      $.create_statement,
      $._unit,
      $.block,
      $.label,
      seq(
        choice(
          $.query,
          $.subquery,
          $.dml_statement,
          $.call_command,
          $.alter_statement,
          $.other_sql,
          $._transaction_control,
        ),
        $._sql_terminator,
      ),
    ),

  _sql_terminator: ($) => choice(SEMICOLON, $._sql_end),

  create_statement: ($) =>
    seq(
      keyword("create"),
      repeat(anyKeyword(...CREATE_OPTIONS)),
      field(
        "object",
        choice(
          $._unit,
          $.foreign_source,
          seq(choice($.table, $.view, $.index, $.synonym, $.other_object), $._sql_terminator),
        ),
      ),
    ),

  _object_name: ($) => seq(optional(keyword("if not exists")), field("name", $.qualified_name), optional(SHARING)),

  table: ($) => seq(keyword("table"), $._object_name, optional($._sql)),
  view: ($) => seq(keyword("view"), $._object_name, $._sql),
  index: ($) => seq(keyword("index"), $._sql),
  synonym: ($) =>
    seq(
      keyword("synonym"),
      $._object_name,
      optional($._options),
      keyword("for"),
      field("target", $.qualified_name),
      optional(field("link", $.database_link)),
    ),
  other_object: ($) => seq($.identifier, optional($._sql)),

  foreign_source: ($) => seq(anyKeyword("java", "mle"), $._text_until_terminator),

  call_command: ($) => seq(keyword("call"), field("call", $._target), optional(field("into", $.call_target))),
  call_target: ($) => seq(keyword("into"), $._sql),
  alter_statement: ($) => seq(keyword("alter"), $._sql),
  other_sql: ($) => seq(keyword(OTHER_SQL_VERBS), $._sql),
};
