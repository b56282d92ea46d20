import {
  anyKeyword,
  asName,
  ASSIGN,
  commaList,
  DOT,
  IS,
  keyword,
  parenthesized,
  RANGE,
  SEMICOLON,
  separated,
} from "./helpers.js";
import { PLACEHOLDER } from "./tokens.js";

const marker = ($, name, word = name) => field(name, alias(keyword(word), $.keyword));
const nullability = ($) => choice(seq(marker($, "not_null", "not"), keyword("null")), keyword("null"));
const option = ($, token) => field("option", alias(token, $.option));
const name = ($) => field("name", $._name);
const type = ($) => field("type", $.type_name);

export const declarations = {
  _declarations: ($) => repeat1(field("declaration", $._declaration)),

  _declaration: ($) => choice($.variable, $.type_declaration, $.subtype, $.cursor, $.routine, $.pragma, $.unreadable),

  variable: ($) =>
    seq(
      field(
        "name",
        choice(
          reserved("structure", $.identifier),
          alias($._quoted_identifier, $.identifier),
          asName($, "language", "external", "mle", "before", "after", "instead"),
        ),
      ),
      optional(marker($, "constant")),
      type($),
      optional($._range),
      optional(nullability($)),
      optional($._default),
      SEMICOLON,
    ),
  _default: ($) => seq(choice(ASSIGN, keyword("default")), field("default", $._expression)),

  type_name: ($) =>
    prec.right(
      seq(
        optional(marker($, "ref")),
        separated(name($), DOT),
        optional(field("link", $.database_link)),
        optional(field("attribute", $.attribute)),
        repeat($._type_suffix),
      ),
    ),
  _type_suffix: ($) =>
    choice(
      field("size", alias($.sql_group, $.sql_arguments)),
      marker($, "word", "precision|varying|raw|local|time|zone|year|month|day|second|to|char|large"),
      marker($, "word", "character"),
      marker($, "word", "object"),
      marker($, "word", "with"),
      seq(
        keyword("character set"),
        separated(field("character_set", alias($._name, $.option)), DOT),
        optional(field("character_set", alias($.attribute, $.option))),
      ),
    ),
  attribute: () => /%\s*[A-Za-z_]+/,

  type_declaration: ($) =>
    seq(
      keyword("type"),
      name($),
      IS,
      field("definition", choice($.record_definition, $.collection_definition, $.ref_cursor_definition)),
      SEMICOLON,
    ),
  record_definition: ($) => seq(keyword("record"), parenthesized(commaList(field("field", $.field)))),
  field: ($) => seq(name($), type($), optional(nullability($)), optional($._default), optional($._range)),
  collection_definition: ($) =>
    prec.right(
      seq(
        choice(
          keyword("table"),
          seq(anyKeyword("varray", "array", "varying array"), field("size", alias($.sql_group, $.sql_arguments))),
        ),
        keyword("of"),
        choice($._element_type, seq(parenthesized($._element_type), optional(keyword("not persistable")))),
        optional(seq(keyword("index by"), field("index", $.type_name), optional($._range))),
      ),
    ),
  _element_type: ($) => prec.right(seq(type($), optional(seq(keyword("not"), anyKeyword("null", "persistable"))))),
  ref_cursor_definition: ($) => seq(keyword("ref cursor"), optional(field("returns", $.return_type))),

  subtype: ($) =>
    seq(keyword("subtype"), name($), IS, type($), optional($._range), optional(nullability($)), SEMICOLON),
  _range: ($) => seq(keyword("range"), field("low", $.bound), RANGE, field("high", $.bound)),
  // Less than an expression, which would take the NOT of NOT NULL for its own.
  bound: ($) =>
    repeat1(
      choice(
        $._name,
        $.number,
        $.inquiry,
        $.sql_group,
        alias(DOT, $.dot),
        ...[/[-+]/, /[*/]/, /\*\*/].map((token) => alias(token, $.operator)),
      ),
    ),

  cursor: ($) =>
    seq(
      keyword("cursor"),
      name($),
      optional(field("parameters", $.parameters)),
      optional(field("returns", $.return_type)),
      optional(seq(keyword("is"), field("query", choice($.query, $.subquery, $.parenthesized)))),
      SEMICOLON,
    ),

  pragma: ($) => seq($._pragma_text, SEMICOLON),
  _pragma_text: ($) =>
    seq(
      keyword("pragma"),
      field("name", $.identifier),
      optional(field("arguments", alias($.sql_group, $.sql_arguments))),
    ),

  routine: ($) => seq($._routine_heading, $._routine_rest),
  _routine_kind: ($) => choice(marker($, "kind", "procedure"), marker($, "kind", "function")),
  _routine_heading: ($) =>
    seq(
      $._routine_kind,
      $._object_name,
      choice(
        seq(
          optional(field("parameters", $.parameters)),
          optional(field("returns", $.return_type)),
          repeat($._routine_option),
        ),
        field("parameters", $.unreadable),
      ),
    ),
  // With any word allowed here, a heading that lacks its semicolon would swallow the next declaration unnoticed.
  _routine_option: ($) =>
    choice(
      option($, keyword("deterministic|shard_enable|pipelined|aggregate")),
      option($, new RegExp(PLACEHOLDER)),
      prec.right(seq(option($, keyword("parallel_enable|result_cache|relies_on|sql_macro")), optional($.sql_group))),
      seq(anyKeyword("row", "table"), option($, keyword("polymorphic"))),
      seq(option($, keyword("using")), $.qualified_name),
      seq(choice(keyword("authid"), keyword("default collation"), seq(keyword("sharing"), /=/)), option($, $._name)),
      seq(option($, keyword("accessible")), keyword("by"), $.sql_group),
      seq(anyKeyword("cluster", "order"), option($, $._name), keyword("by"), $.sql_group),
      seq(option($, keyword("external")), optional(keyword("variable")), keyword("name"), $.string),
    ),
  _routine_rest: ($) =>
    choice(
      SEMICOLON,
      seq(
        IS,
        choice(
          seq(field("external", $.call_specification), SEMICOLON),
          seq(optional($._declarations), field("body", $.body), $._end),
        ),
      ),
    ),

  return_type: ($) => seq(keyword("return"), choice(type($), keyword("self as result"))),

  parameters: ($) => parenthesized(optional(commaList(field("parameter", $.parameter)))),
  parameter: ($) =>
    seq(
      name($),
      optional($._mode),
      optional(marker($, "nocopy")),
      choice(type($), field("ellipsis", $.ellipsis)),
      optional(field("ellipsis", $.ellipsis)),
      optional($._default),
    ),
  _mode: ($) => choice(seq(marker($, "in"), optional(marker($, "out"))), marker($, "out")),
  ellipsis: () => "...",

  call_specification: ($) =>
    seq(
      choice(
        seq(keyword("language"), anyKeyword("java", "c")),
        seq(keyword("external"), anyKeyword("name", "library", "language", "parameters")),
        keyword("mle module"),
        seq(keyword("mle language"), alias($.identifier, $.option), optional(keyword("pure")), $._inline_code),
      ),
      repeat(choice(alias($._name, $.option), $.string, $.q_string, $.sql_group, DOT)),
    ),
};
