import { anyKeyword, asName, ASSIGN, commaList, keyword, parenthesized, RANGE, SEMICOLON } from "./helpers.js";

const STATEMENT_WORDS = ["open", "close", "execute", "pipe", "merge", "set", "lock", "forall", "savepoint"];

const endName = ($) => optional(field("end_name", alias($._name, $.end_name)));
const leaving = ($, word) =>
  prec(
    1,
    seq(
      keyword(word),
      optional(field("label", $._name)),
      optional(seq(keyword("when"), field("condition", $._expression))),
    ),
  );

export const statements = {
  block: ($) => seq(optional(seq(keyword("declare"), optional($._declarations))), field("body", $.body), $._end),
  body: ($) =>
    seq(
      keyword("begin"),
      optional($._statements),
      optional(seq(keyword("exception"), repeat(field("handler", $.handler)))),
    ),
  handler: ($) => seq(keyword("when"), field("exception", $._expression), keyword("then"), optional($._statements)),

  _statements: ($) => repeat1(field("statement", $._statement)),
  _statement: ($) =>
    choice(
      $.label,
      $.block,
      $.pragma,
      $.unreadable,
      seq(
        choice(
          $.assignment,
          $.call_statement,
          $.if_statement,
          $.case_statement,
          $.loop_statement,
          $.forall_statement,
          $.open_statement,
          $.fetch_statement,
          $.close_statement,
          $.execute_immediate,
          $.null_statement,
          $.return_statement,
          $.exit_statement,
          $.continue_statement,
          $.goto_statement,
          $.raise_statement,
          $.pipe_row_statement,
          $.query,
          $.dml_statement,
          $._transaction_control,
        ),
        SEMICOLON,
      ),
    ),

  label: ($) => seq(/<</, field("name", $._name), />>/),

  _target: ($) => choice($._target_head, alias($._target_chain, $.reference)),
  _target_head: ($) =>
    choice(
      reserved("structure", $.identifier),
      alias($._quoted_identifier, $.identifier),
      $.bind_variable,
      asName($, ...STATEMENT_WORDS, "delete", "continue", "exit", "raise", "commit", "rollback"),
    ),
  _target_chain: ($) => seq(choice($._target_head, $.parenthesized), repeat1($._step)),

  assignment: ($) => seq(field("target", $._target), ASSIGN, field("value", $._expression)),
  call_statement: ($) => field("call", $._target),

  if_statement: ($) =>
    seq(
      keyword("if"),
      field("branch", $.branch),
      repeat(seq(keyword("elsif"), field("branch", $.branch))),
      optional(field("otherwise", $.else_branch)),
      keyword("end if"),
      endName($),
    ),
  branch: ($) => seq(field("condition", $._expression), keyword("then"), optional($._statements)),
  else_branch: ($) => seq(keyword("else"), optional($._statements)),

  case_statement: ($) =>
    seq(
      keyword("case"),
      optional(field("selector", $._expression)),
      repeat1(field("branch", $.case_branch)),
      optional(field("otherwise", $.else_branch)),
      keyword("end case"),
      endName($),
    ),
  case_branch: ($) => seq($._when_clause, optional($._statements)),

  loop_statement: ($) =>
    seq(
      optional(choice(seq(keyword("while"), field("condition", $._expression)), field("iterator", $.iterator))),
      keyword("loop"),
      optional($._statements),
      keyword("end loop"),
      endName($),
    ),
  iterator: ($) =>
    seq(
      keyword("for"),
      choice(seq(commaList(field("iterand", $.iterand)), keyword("in"), commaList($._iteration)), $.unreadable),
    ),
  iterand: ($) => seq(field("name", $._name), optional(keyword("(im)?mutable")), optional(field("type", $.type_name))),
  _iteration: ($) =>
    seq(
      optional(field("reverse", alias(keyword("reverse"), $.keyword))),
      field("source", choice($.range, $.traversal, $._expression, parenthesized($.execute_immediate))),
      optional(seq(keyword("while"), field("condition", $._expression))),
      optional(seq(keyword("when"), field("filter", $._expression))),
    ),
  range: ($) =>
    seq(
      field("low", $._expression),
      RANGE,
      field("high", $._expression),
      optional(seq(keyword("by"), field("step", $._expression))),
    ),
  traversal: ($) =>
    seq(
      choice(
        seq(field("manner", alias(keyword("values|indices|pairs"), $.keyword)), keyword("of")),
        field("manner", alias(keyword("repeat"), $.keyword)),
      ),
      field("source", choice($._expression, parenthesized($.execute_immediate))),
    ),

  forall_statement: ($) =>
    seq(
      keyword("forall"),
      field("name", $._name),
      keyword("in"),
      field("source", choice($.range, $.traversal)),
      optional(seq(field("saves_exceptions", alias(keyword("save"), $.keyword)), keyword("exceptions"))),
      field("statement", choice($.dml_statement, $.execute_immediate)),
    ),

  open_statement: ($) =>
    seq(
      keyword("open"),
      field("cursor", $._cursor_name),
      optional(
        seq(
          keyword("for"),
          choice(
            field("source", $.query),
            seq(field("source", $._expression), optional(field("using", $.using_clause))),
          ),
        ),
      ),
    ),
  fetch_statement: ($) =>
    seq(
      keyword("fetch"),
      field("cursor", $._expression),
      field("into", $.into_clause),
      optional(seq(keyword("limit"), field("limit", $._expression))),
    ),
  close_statement: ($) => seq(keyword("close"), field("cursor", $._cursor_name)),
  _cursor_name: ($) => choice($._name, $.bind_variable, alias($._cursor_chain, $.reference)),
  _cursor_chain: ($) => seq(choice($._name, $.bind_variable), repeat1($._step)),

  execute_immediate: ($) =>
    seq(
      keyword("execute immediate"),
      field("source", $._expression),
      repeat(
        choice(
          field("using", $.using_clause),
          field("into", $.into_clause),
          seq(anyKeyword("return", "returning"), field("returning", $.into_clause)),
        ),
      ),
    ),
  into_clause: ($) =>
    seq(
      optional(seq(field("bulk", alias(keyword("bulk"), $.keyword)), keyword("collect"))),
      keyword("into"),
      commaList(field("target", $._expression)),
    ),
  using_clause: ($) => seq(keyword("using"), commaList(field("argument", $.bind_argument))),
  bind_argument: ($) => seq(optional($._mode), field("value", $._expression)),

  null_statement: () => prec(1, keyword("null")),
  return_statement: ($) => prec(1, seq(keyword("return"), optional(field("value", $._expression)))),
  exit_statement: ($) => leaving($, "exit"),
  continue_statement: ($) => leaving($, "continue"),
  goto_statement: ($) => prec(1, seq(keyword("goto"), field("label", $._name))),
  raise_statement: ($) => prec(1, seq(keyword("raise"), optional(field("exception", $._cursor_name)))),
  pipe_row_statement: ($) => prec(1, seq(keyword("pipe row"), field("value", $.parenthesized))),
};
