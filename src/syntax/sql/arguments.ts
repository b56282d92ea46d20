// The arguments of a call. Many built-ins take keywords among theirs, as in `trim(leading '0' from code)`; one table says
// what follows each such keyword, and the result is a `phrase`.
import { wordSet } from "../names.js";
import type { Node } from "../plsql/syntax-tree.js";
import { type Cursor, END, GROUP } from "./cursor.js";
import { expression, operand, startsValue } from "./expressions.js";
import { isName, name, typeName } from "./names.js";
import { addList, atCommaOrEnd, atEnd, type Boundary, opaque, orOpaque } from "./opaque.js";
import { orderBy, query, startsQuery } from "./queries.js";

type Follows = "nothing" | "value" | "type" | "values";

const KEYWORDS = new Map<string, Follows>(
  Object.entries({
    value: `FROM DEFAULT VALUE PASSING PATH USING IS : = KEY EVALNAME DOCUMENT CONTENT ENCODING VERSION TRUNCATE DISTINCT
      UNIQUE ALL LEADING TRAILING BOTH BETWEEN AND ROWS RANGE GROUPS SET INSERT REPLACE APPEND REMOVE RENAME KEEP WHERE
      NESTED MERGE MINUS UNION INTERSECT COPY PREPEND SORT INTO`,
    nothing: `ON CONVERSION ERROR NULL EMPTY ARRAY OBJECT WITH WITHOUT WRAPPER CONDITIONAL UNCONDITIONAL FORMAT JSON ABSENT
      STRICT LAX KEYS PRETTY ASCII OVERFLOW COUNT IGNORE RESPECT NULLS BY REF WELLFORMED NO INDENT SIZE HIDE SHOW DEFAULTS
      STANDALONE YES TRUE FALSE MISMATCH MISSING EXISTING EXTRA DATA CREATE ALLOW DISALLOW SCALARS OMIT QUOTES SCALAR
      STRING EXISTS FOR ORDINALITY SEQUENCE BYTE CHAR UNBOUNDED PRECEDING FOLLOWING CURRENT ROW EXCLUDE GROUP TIES OTHERS
      DENSE_RANK FIRST LAST NAME ENTITYESCAPING NOENTITYESCAPING SCHEMACHECK NOSCHEMACHECK CHAR_CS NCHAR_CS DETERMINISTIC
      COST MODEL AUTO ASC DESC ABS ORDERED TYPE YEAR MONTH DAY HOUR MINUTE SECOND TIMEZONE_HOUR TIMEZONE_MINUTE
      TIMEZONE_REGION TIMEZONE_ABBR TYPENAME SPARSE DENSE BOOLEAN TO NUMBER`,
    type: "RETURNING",
    values: "PARTITION",
  }).flatMap(([follows, words]) => [...wordSet(words)].map((word) => [word, follows as Follows] as const)),
);

/** The keywords that an argument can start with, by function. Elsewhere such a word is a name. */
const OPENINGS = new Map(
  Object.entries({
    TRIM: "LEADING TRAILING BOTH",
    EXTRACT: "YEAR MONTH DAY HOUR MINUTE SECOND TIMEZONE_HOUR TIMEZONE_MINUTE TIMEZONE_REGION TIMEZONE_ABBR",
    XMLELEMENT: "NAME EVALNAME ENTITYESCAPING NOENTITYESCAPING",
    XMLPI: "NAME EVALNAME",
    XMLATTRIBUTES: "ENTITYESCAPING NOENTITYESCAPING SCHEMACHECK NOSCHEMACHECK",
    XMLPARSE: "DOCUMENT CONTENT",
    XMLSERIALIZE: "DOCUMENT CONTENT",
    XMLNAMESPACES: "DEFAULT",
    XMLROOT: "VERSION STANDALONE",
    JSON_OBJECT: "KEY RETURNING",
    JSON_ARRAY: "RETURNING",
    JSON_OBJECTAGG: "KEY",
    JSON_TRANSFORM: "SET INSERT REPLACE APPEND REMOVE RENAME KEEP MERGE MINUS UNION INTERSECT COPY PREPEND SORT",
    APPROX_RANK: "PARTITION ORDER",
    JSON_TABLE: "COLUMNS",
    OVER: "PARTITION ORDER ROWS RANGE GROUPS",
    KEEP: "DENSE_RANK",
    FILTER: "WHERE",
  }).map(([called, words]) => [called, wordSet(words)]),
);
const QUANTIFIERS = wordSet("DISTINCT UNIQUE ALL");
const CONVERTS = wordSet("CAST TREAT XMLCAST VALIDATE_CONVERSION");
/** After these, the word before them is a name whatever the function. */
const AFTER_A_NAME = wordSet(`${END} , . || AS`);

function opensWithKeyword(cursor: Cursor, called: string): boolean {
  const { word } = cursor;
  if (QUANTIFIERS.has(word)) return true;
  if (OPENINGS.get(called)?.has(word) !== true || AFTER_A_NAME.has(cursor.peek())) return false;
  return called === "EXTRACT"
    ? cursor.peek() === "FROM"
    : word !== "KEY" || cursor.peek() !== "VALUE" || cursor.peek(2) === "VALUE";
}

/** A column of XMLTABLE or JSON_TABLE. */
function generatedColumn(cursor: Cursor): Node {
  const mark = cursor.open();
  if (cursor.word !== "NESTED") cursor.add("name", name(cursor));
  if (cursor.isWord && !/^(?:FOR|PATH|EXISTS|FORMAT|NESTED)$/.test(cursor.word)) cursor.add("type", typeName(cursor));
  if (!atCommaOrEnd(cursor)) cursor.add("options", phrase(cursor, ""));
  return cursor.close("column_definition", mark);
}

function addColumns(cursor: Cursor): void {
  const addAll = (inner: Cursor): void => addList(inner, "column", generatedColumn);
  if (cursor.word === GROUP) cursor.add("value", cursor.group("phrase", addAll));
  else addAll(cursor);
}

function addKeyword(cursor: Cursor, called: string): void {
  const { word } = cursor;
  if (word === "ORDER")
    return cursor.add(
      "order",
      orderBy(cursor, () => true),
    );
  // `on mismatch (extra data)`, `type (strict)`
  if (word === GROUP)
    return cursor.add(
      "value",
      cursor.group("phrase", (inner) => addList(inner, "value", (item) => phrase(item, called))),
    );
  if (cursor.skip("COLUMNS")) return addColumns(cursor);
  if (cursor.skip("AS")) {
    if (called === "XMLSERIALIZE") cursor.add("type", typeName(cursor));
    else if (cursor.word !== "EVALNAME") cursor.add("alias", cursor.take());
    return;
  }
  const follows = KEYWORDS.get(word) ?? cursor.fail();
  cursor.addToken("word");
  if (follows === "type" && !/^(?:CONTENT|SEQUENCE)$/.test(cursor.word)) cursor.add("type", typeName(cursor));
  if (follows === "values") {
    cursor.expect("BY");
    do cursor.add("value", expression(cursor));
    while (cursor.skip(","));
  }
  const isKeyword = /^(?:UNBOUNDED|NO|PATH|KEYS|CHAR_CS|NCHAR_CS)$/.test(cursor.word) && !atCommaOrEnd(cursor);
  const takesValue = follows === "value" || /^(?:NAME|REF|(?:NO)?(?:ENTITYESCAPING|SCHEMACHECK))$/.test(word);
  if (takesValue && !isKeyword && (startsValue(cursor) || cursor.word === "*"))
    cursor.add("value", operandOf(cursor, word));
}

/** In `rows between 1 preceding and …` and `set '$.a' = 1`, what follows the value is a keyword of the phrase. */
function operandOf(cursor: Cursor, keyword: string): Node {
  return keyword === "WHERE" || QUANTIFIERS.has(keyword) ? expression(cursor) : operand(cursor);
}

/** Keywords and their values, after `first` if that is given. */
export function phrase(cursor: Cursor, called: string, first?: Node, isBoundary: Boundary = atCommaOrEnd): Node {
  const mark = cursor.open(first, "value");
  // In `json_object('id':p_id)`, the colon and the name make one token.
  if (first !== undefined && cursor.tree.is(cursor.token, "bind_variable")) cursor.add("value", expression(cursor));
  while (!isBoundary(cursor)) addKeyword(cursor, called);
  return cursor.close("phrase", mark);
}

function conversion(cursor: Cursor, value: Node): Node {
  const mark = cursor.open(value, "value");
  if (cursor.skip("AS")) cursor.add("type", typeName(cursor));
  if (cursor.skip("DEFAULT")) {
    cursor.add("default", expression(cursor));
    for (const word of ["ON", "CONVERSION", "ERROR"]) cursor.expect(word);
  }
  return cursor.close("conversion", mark);
}

function argument(cursor: Cursor, called: string): Node {
  const next = cursor.peek();
  if (cursor.isWord && (next === "=>" || next === "->")) {
    const mark = cursor.open(cursor.take(), "name");
    if (next === "->") cursor.addToken("arrow", "wrong_arrow");
    else cursor.take();
    cursor.add("value", expression(cursor));
    return cursor.close("named_argument", mark);
  }
  if (opensWithKeyword(cursor, called)) return phrase(cursor, called);
  const value = expression(cursor);
  if (atCommaOrEnd(cursor)) return value;
  const isConverted =
    cursor.word === "AS" ? CONVERTS.has(called) : cursor.word === "DEFAULT" && called.startsWith("TO_");
  if (isConverted) return conversion(cursor, value);
  // XMLFOREST and its kin take an alias without AS.
  if (
    !called.startsWith("XML") ||
    !isName(cursor) ||
    (cursor.peek() !== "," && cursor.peek() !== END) ||
    KEYWORDS.has(cursor.word)
  )
    return phrase(cursor, called, value);
  const mark = cursor.open(value, "value");
  cursor.add("alias", cursor.take());
  return cursor.close("phrase", mark);
}

/** `called` is the function's name, if it stands alone. */
export function addArguments(cursor: Cursor, called: string): void {
  if (cursor.word === "SELECT" || cursor.word === "WITH") cursor.add("", query(cursor));
  else if (cursor.word !== END) {
    // In a syntax that we do not know, a comma may not end an argument.
    do cursor.add("", cursor.attempt((inner) => argument(inner, called), atCommaOrEnd) ?? opaque(cursor, atEnd));
    while (cursor.skip(","));
  }
}

export function argumentList(cursor: Cursor, called: string): Node {
  const { tree, token } = cursor;
  if (cursor.firstWordIn(token) === "+" && tree.next(tree.first(token)) === 0)
    return cursor.group("outer_join", (inner) => void inner.take());
  if (startsQuery(cursor, token)) return cursor.group("arguments", (inner) => inner.add("", query(inner)));
  return cursor.group("arguments", (inner) => addArguments(inner, called));
}

/** The bracket after OVER, KEEP, WITHIN GROUP or FILTER. */
export function window(cursor: Cursor, called: string): Node {
  const read = (inner: Cursor): Node => {
    // It may start with the name of another window.
    if (called === "OVER" && isName(inner) && !OPENINGS.get(called)?.has(inner.word)) inner.take();
    return inner.word === END ? 0 : phrase(inner, called, undefined, atEnd);
  };
  return cursor.group("phrase", (inner) => {
    const clauses = inner.word === END ? 0 : orOpaque(inner, read, atEnd);
    if (clauses) inner.add("value", clauses);
  });
}

function startsAnalyticClause(cursor: Cursor): boolean {
  const next = cursor.peek();
  switch (cursor.word) {
    case "OVER":
      return (
        next === GROUP || (cursor.tree.is(cursor.tokenAhead(), "identifier") && !/^(?:FROM|INTO|BULK)$/.test(next))
      );
    case "KEEP":
    case "FILTER":
      return next === GROUP;
    case "WITHIN":
      return next === "GROUP";
    case "IGNORE":
    case "RESPECT":
      return next === "NULLS";
    case "FROM":
      return (next === "FIRST" || next === "LAST") && /^(?:OVER|IGNORE|RESPECT)$/.test(cursor.peek(2));
    default:
      return false;
  }
}

export function withAnalyticClauses(cursor: Cursor, call: Node): Node {
  if (!startsAnalyticClause(cursor)) return call;
  const mark = cursor.open(call, "call");
  while (startsAnalyticClause(cursor)) {
    const { word } = cursor;
    cursor.take();
    if (cursor.word !== GROUP) cursor.take();
    if (cursor.word === GROUP) cursor.add("clause", window(cursor, word));
  }
  return cursor.close("analytic", mark);
}
