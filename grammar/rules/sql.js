import { anyKeyword, ARROW, asName, COMMA, DOT, keyword, parenthesized } from "./helpers.js";

/**
 * Here SQL is only tokens and balanced brackets: SQL has hundreds of keywords that are also names, and the parse tables
 * allow no conflicts. src/syntax/sql/ reads those tokens as clauses, and makes the nodes that ../sql-nodes.js describes.
 */
export const sql = {
  query: ($) =>
    choice(
      seq(asName($, "select"), $._sql),
      seq(asName($, "with"), repeat($.routine), $._sql),
      seq(choice($.subquery, $.parenthesized), asName($, "union|intersect|minus|except", "order"), $._sql),
    ),
  subquery: ($) => parenthesized(field("query", $.query)),

  dml_statement: ($) =>
    choice(
      seq(asName($, "insert", "update"), $._sql),
      seq(asName($, "merge"), asName($, "into"), $._sql),
      seq(asName($, "delete"), $._name, optional($._sql)),
      prec(1, seq(asName($, "delete"), parenthesized($.query), optional($._sql))),
    ),

  _transaction_control: ($) =>
    choice($.commit_statement, $.rollback_statement, $.savepoint_statement, alias($._other_control, $.other_sql)),
  commit_statement: ($) => prec(1, seq(keyword("commit"), optional(seq($.identifier, optional($._sql))))),
  rollback_statement: ($) => prec(1, seq(keyword("rollback"), optional(seq($.identifier, optional($._sql))))),
  savepoint_statement: ($) => prec(1, seq(keyword("savepoint"), field("name", $._name))),
  _other_control: ($) => prec(1, seq(anyKeyword("set transaction|constraints?|role", "lock table"), $._sql)),

  _sql: ($) => prec.right(repeat1(choice($._sql_token, $._with))),
  // The semicolons inside WITH FUNCTION do not end the statement.
  _with: ($) => prec.right(seq(asName($, "with"), repeat($.routine))),

  _sql_token: ($) =>
    choice(
      $._name,
      $.bind_variable,
      $.sql_group,
      $.number,
      $.string,
      $.q_string,
      $.inquiry,
      $.database_link,
      alias($._sql_operator, $.operator),
      alias(ARROW, $.operator),
      alias(COMMA, $.comma),
      alias(DOT, $.dot),
    ),
  _sql_operator: () => token(choice("||", "->", ..."-+*/<>=!^~|:%[]{}$#&\\@")),

  sql_group: ($) => parenthesized(optional($._sql)),
};
