import {
  anyKeyword,
  asName,
  COMMA,
  commaList,
  DOT,
  IS,
  keyword,
  parenthesized,
  SEMICOLON,
  separated,
} from "./helpers.js";

const METHOD_MODIFIERS = ["overriding", "final", "instantiable", "map", "order"];

/** Stored program units. Each may stand without CREATE, as in a dump of ALL_SOURCE. */
export const units = {
  _unit: ($) => choice($.package, $.package_body, $.type, $.type_body, $.trigger, $.routine, $.wrapped_unit),

  // AUTHID, ACCESSIBLE BY, DETERMINISTIC and their kin change no call, so any words pass that start no declaration.
  _options: ($) =>
    repeat1(seq(separated(field("option", alias($._option_word, $.option)), DOT), optional($._option_value))),
  _option_word: ($) => choice(reserved("declarations", $.identifier), $._quoted_identifier),
  _option_value: ($) => choice($.string, $.sql_group, /=/),

  package: ($) => seq(keyword("package"), $._object_name, optional($._options), IS, optional($._declarations), $._end),

  package_body: ($) =>
    seq(
      keyword("package body"),
      $._object_name,
      optional($._options),
      IS,
      optional($._declarations),
      optional(field("body", $.body)),
      $._end,
    ),

  _end: ($) => seq(keyword("end"), optional(field("end_name", alias($._end_name, $.end_name))), SEMICOLON),
  _end_name: ($) => choice(reserved("structure", $.identifier), $._quoted_identifier),

  wrapped_unit: ($) =>
    seq(
      choice(anyKeyword("package", "package body", "type", "type body"), $._routine_kind),
      $._object_name,
      keyword("wrapped"),
      $._text_until_terminator,
    ),

  type: ($) =>
    seq(
      keyword("type"),
      $._object_name,
      optional($._options),
      optional(
        choice(
          seq(IS, field("definition", $.collection_definition)),
          seq(choice(seq(IS, keyword("object|opaque"), optional($._type_options)), $._supertype), $._type_rest),
        ),
      ),
      $._sql_terminator,
    ),
  _type_options: ($) => repeat1(choice(separated(field("option", alias($._name, $.option)), DOT), $.string)),
  _type_rest: ($) =>
    seq(parenthesized(optional(commaList(field("declaration", $._type_member)))), optional($._type_options)),
  _supertype: ($) => seq(keyword("under"), field("supertype", $.qualified_name)),

  _type_member: ($) =>
    choice(
      alias($._attribute, $.field),
      alias($._method_heading, $.routine),
      alias($._pragma_text, $.pragma),
      $.unreadable,
    ),
  _attribute: ($) =>
    seq(
      field("name", choice($._name, asName($, ...METHOD_MODIFIERS, "member", "static", "constructor"))),
      field("type", $.type_name),
      optional(seq(keyword("external name"), $.string)),
    ),

  _method_prefix: ($) => seq(repeat(field("modifier", $.method_modifier)), field("method_kind", $.method_kind)),
  method_modifier: ($) =>
    seq(
      optional(field("not", alias(keyword("not"), $.keyword))),
      field("name", choice(...METHOD_MODIFIERS.map((word) => alias(keyword(word), $.keyword)))),
    ),
  method_kind: () => anyKeyword("member", "static", "constructor"),
  _method_heading: ($) =>
    seq($._method_prefix, $._routine_heading, optional(seq(IS, field("external", $.call_specification)))),
  _method: ($) => seq($._method_prefix, $._routine_heading, $._routine_rest),

  type_body: ($) =>
    seq(
      keyword("type body"),
      $._object_name,
      optional($._options),
      IS,
      repeat(choice(field("declaration", $._declaration_in_type_body), COMMA)),
      $._end,
    ),
  _declaration_in_type_body: ($) => choice(alias($._method, $.routine), $.routine, $.pragma, $.unreadable),

  trigger: ($) =>
    seq(
      keyword("trigger"),
      $._object_name,
      optional(field("heading", $.trigger_heading)),
      choice(field("action", $.block), seq(field("action", $.call_command), $._sql_terminator), $._compound_trigger),
    ),
  trigger_heading: ($) => repeat1(choice($._name, $.sql_group, alias(DOT, $.dot), alias(COMMA, $.comma))),
  _compound_trigger: ($) =>
    seq(keyword("compound trigger"), optional($._declarations), repeat(field("action", $.timing_point)), $._end),
  timing_point: ($) =>
    seq(
      $._timing,
      IS,
      optional($._declarations),
      field("body", $.body),
      keyword("end"),
      optional($._timing),
      SEMICOLON,
    ),
  _timing: () => seq(anyKeyword("before", "after", "instead of"), anyKeyword("statement", "each row")),
};
