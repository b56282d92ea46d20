import {
  anyKeyword,
  ARROW,
  asName,
  CLOSE,
  COMMA,
  commaList,
  DOT,
  keyword,
  OPEN,
  operator,
  parenthesized,
  separated,
} from "./helpers.js";

const PRECEDENCE = {
  branch: 1,
  or: 2,
  and: 3,
  not: 4,
  comparison: 5,
  sum: 6,
  product: 7,
  sign: 8,
  power: 9,
  postfix: 10,
};

const SIGN = /[-+]/;
const COMPARISON = /[=<>]|[<>]\s*=|<\s*>|[!^~]\s*=/;
const VECTOR_DISTANCE = /<[-=#]>/;
const INTERVAL_FIELD = keyword("year|month|day|hour|minute|second");

/** Built-ins whose arguments have a syntax of their own. They are read as SQL is. */
const SQL_SYNTAX_FUNCTION = keyword(
  [
    "trim|extract|translate|chr|validate_conversion|(to_|from_)?vector(_distance|_serialize)?",
    "json(_(array|object|value|query|exists|serialize|scalar|mergepatch|transform|equal|arrayagg|objectagg))?",
    "xml(agg|attributes|cast|colattval|element|exists|forest|parse|pi|query|root|serialize)",
  ].join("|"),
);

const left = ($) => field("left", $._expression);
const right = ($) => field("right", $._expression);
const infix = ($, precedence, token) => prec.left(precedence, seq(left($), operator($, token), right($)));
const predicate = ($, rest) => prec.left(PRECEDENCE.comparison, seq(left($), rest));
const negated = ($) => optional(field("not", alias(keyword("not"), $.keyword)));
const property = ($, word) => field("property", alias(keyword(word), $.keyword));

export const expressions = {
  _expression: ($) =>
    choice(
      $._head,
      $.reference,
      $._literal,
      $.parenthesized,
      $.subquery,
      $.construction,
      $.case_expression,
      $.logical,
      $.negation,
      $.comparison,
      $.test,
      $.between,
      $.membership,
      $.concatenation,
      $.arithmetic,
      $.signed,
      $.other_operation,
      $.unreadable,
    ),

  _literal: ($) =>
    choice($.number, seq($.number, DOT), $.string, $.q_string, $.boolean, $.null, $.inquiry, $.datetime_literal),
  datetime_literal: ($) =>
    choice(
      seq(anyKeyword("date", "timestamp"), field("value", $.string)),
      seq(keyword("interval"), field("value", $.string), $._interval_fields),
    ),
  _interval_fields: ($) => prec.right(separated(seq(INTERVAL_FIELD, optional($.sql_group)), keyword("to"))),

  _head: ($) =>
    choice(
      $._name,
      $.bind_variable,
      asName($, "date", "timestamp", "interval", "new", "values|indices|pairs"),
      alias(SQL_SYNTAX_FUNCTION, $.identifier),
    ),

  // Calls, indexes and fields look alike; only name resolution can tell them apart.
  reference: ($) =>
    choice(
      seq($._head, repeat1($._step)),
      seq($.parenthesized, DOT, $._name, repeat($._step)),
      prec(1, seq(alias(SQL_SYNTAX_FUNCTION, $.identifier), alias($.sql_group, $.sql_arguments), repeat($._step))),
    ),
  _step: ($) => choice(seq(DOT, $._name), $.arguments, $.attribute, $.database_link),

  arguments: ($) => parenthesized(optional(commaList(choice($._value, $.named_argument, $.indexed_element)))),
  _value: ($) => choice($._expression, $.conversion, $.query),
  named_argument: ($) =>
    seq(field("name", $._expression), choice(ARROW, field("arrow", $.wrong_arrow)), field("value", $._expression)),
  wrong_arrow: () => "->",
  conversion: ($) =>
    seq(
      field("value", $._expression),
      choice(seq(keyword("as"), field("type", $.type_name), optional($._on_conversion_error)), $._on_conversion_error),
    ),
  _on_conversion_error: ($) => seq(keyword("default"), field("default", $._expression), keyword("on conversion error")),

  /** The choices of a qualified expression, other than a single name or index. */
  indexed_element: ($) =>
    seq(
      choice(
        field("index", $.range),
        field("index", seq(choice($._expression, $.range), repeat1(seq(/\|/, choice($._expression, $.range))))),
        seq(
          field("iterator", $.iterator),
          optional(choice(keyword("sequence"), seq(keyword("index"), field("index", $._expression)))),
        ),
      ),
      ARROW,
      field("value", $._expression),
    ),

  parenthesized: ($) => seq(OPEN, choice($._expression, $.conversion), repeat(seq(COMMA, $._expression)), CLOSE),
  construction: ($) => prec.right(seq(keyword("new"), field("value", $._cursor_name))),

  case_expression: ($) =>
    seq(
      keyword("case"),
      optional(field("selector", $._expression)),
      repeat1(seq($._when_clause, field("value", $._expression))),
      optional(seq(keyword("else"), field("otherwise", $._expression))),
      keyword("end"),
    ),
  _when_clause: ($) =>
    seq(keyword("when"), commaList(field("condition", choice($._expression, $.partial_test))), keyword("then")),
  /** As in `case n when > 5 then`. */
  partial_test: ($) => choice($._comparison, $._test, $._between, $._membership),

  logical: ($) => choice(infix($, PRECEDENCE.or, keyword("or")), infix($, PRECEDENCE.and, keyword("and"))),
  negation: ($) => prec(PRECEDENCE.not, seq(keyword("not"), field("operand", $._expression))),

  comparison: ($) =>
    choice(
      predicate($, $._comparison),
      infix($, PRECEDENCE.comparison, keyword("escape")),
      infix($, PRECEDENCE.comparison, keyword("overlaps")),
      predicate($, seq(negated($), operator($, keyword("member|submultiset")), optional(keyword("of")), right($))),
    ),
  _comparison: ($) =>
    prec.left(
      PRECEDENCE.comparison,
      choice(seq(operator($, COMPARISON), right($)), seq(negated($), operator($, keyword("like[c24]?")), right($))),
    ),

  test: ($) => predicate($, $._test),
  _test: ($) => prec.left(PRECEDENCE.comparison, seq(keyword("is"), negated($), $._property)),
  _property: ($) =>
    prec.right(
      choice(
        property($, "null"),
        property($, "true|false"),
        property($, "nan|infinite|empty|dangling"),
        seq(keyword("a"), property($, "set")),
        seq(property($, "of"), optional(keyword("type")), field("types", alias($.sql_group, $.type_list))),
        seq(
          property($, "json"),
          repeat(choice(keyword("strict|lax|with|without|unique|keys|format|json|object|array|scalar"), $.sql_group)),
        ),
      ),
    ),

  between: ($) => predicate($, $._between),
  _between: ($) =>
    prec.left(
      PRECEDENCE.comparison,
      seq(negated($), keyword("between"), field("low", $._expression), keyword("and"), field("high", $._expression)),
    ),

  membership: ($) => predicate($, $._membership),
  _membership: ($) => prec.left(PRECEDENCE.comparison, seq(negated($), keyword("in"), right($))),

  concatenation: ($) => prec.left(PRECEDENCE.sum, seq(left($), /\|\s*\|/, right($))),
  arithmetic: ($) =>
    choice(
      infix($, PRECEDENCE.sum, SIGN),
      infix($, PRECEDENCE.product, /[*/]/),
      infix($, PRECEDENCE.product, keyword("mod|rem")),
      infix($, PRECEDENCE.power, /\*\*/),
    ),
  signed: ($) => prec(PRECEDENCE.sign, seq(operator($, SIGN), field("operand", $._expression))),

  other_operation: ($) =>
    choice(
      // `$if … $then 9 $else 1 $end`: one value or the other.
      prec.right(PRECEDENCE.branch, seq(left($), field("operator", $.else_directive), optional(right($)))),
      prec.left(
        PRECEDENCE.sum,
        seq(
          left($),
          keyword("multiset"),
          operator($, keyword("union|intersect|minus|except")),
          optional(keyword("all|distinct")),
          right($),
        ),
      ),
      infix($, PRECEDENCE.sum, VECTOR_DISTANCE),
      infix($, PRECEDENCE.postfix, keyword("collate")),
      prec.left(PRECEDENCE.postfix, seq(left($), operator($, keyword("at")), keyword("time zone"), right($))),
      prec.left(PRECEDENCE.postfix, seq(left($), operator($, keyword("at")), keyword("local"))),
      prec.left(PRECEDENCE.postfix, seq(field("left", $.parenthesized), $._interval_fields)),
    ),
};
