// Reads argument lists and constant texts without a tree, since the scan needs them too.
import type { Span } from "../../source/span.js";
import { Scanner } from "./scanner.js";
import { implied, type Piece } from "./text-pieces.js";

export interface Value extends Span {
  /** Its text, if that is fully known. */
  pieces: Piece[] | undefined;
  /** The elements of a collection of texts. */
  items: Value[] | undefined;
  /** The last name, where it is only a name or a number: SOURCE_TYPE_PLSQL, TRUE, 2. */
  word: string | undefined;
}

export interface Arguments {
  positional: Value[];
  /** With the parameter's name in upper case. */
  named: [name: string, value: Value][];
}

/** The text that a variable holds, where that is known. */
export type Variables = (name: string) => Piece[] | undefined;

const DEEPEST_NESTING = 20;
const ATTRIBUTES = "WWV_FLOW_T_PLUGIN_ATTRIBUTES";

export function append(pieces: Piece[], more: readonly Piece[]): void {
  for (const piece of more) pieces.push(piece);
}

/** The lines of an export, with a line break after each but the last. */
function joined(lines: readonly Value[]): Piece[] | undefined {
  const pieces: Piece[] = [];
  for (const line of lines) {
    if (!line.pieces) return undefined;
    append(pieces, line.pieces);
    pieces.push(implied("\n", line.end - 1));
  }
  pieces.pop();
  return pieces;
}

/** The result of the functions with which exports and people put a text together. Plain brackets have no name. */
function textOfCall(name: string | undefined, { pieces, items, word }: Value, call: Span): Piece[] | undefined {
  switch (name) {
    case "CHR":
      return Number(word) < 1000
        ? [{ kind: "implied", start: call.start, end: call.end, text: String.fromCharCode(Number(word)) }]
        : undefined;
    case "UNISTR":
      return pieces?.every(({ kind }) => kind === "quoted")
        ? pieces.map(({ start, end, holder }) => ({ kind: "unistr", start, end, holder }))
        : undefined;
    case "JOIN":
    case "JOIN_CLOB":
      return items && joined(items);
    case "TO_CLOB":
    case "VARCHAR2_TO_CLOB":
    case undefined:
      return pieces;
    default:
      return undefined;
  }
}

export class ValueReader extends Scanner {
  private depth = 0;

  constructor(
    text: string,
    from: number,
    private readonly variables: Variables = () => undefined,
  ) {
    super(text, from);
  }

  /** Nothing if no list comes next. */
  arguments(): Arguments | undefined {
    if (!this.pass("(")) return undefined;
    const given: Arguments = { positional: [], named: [] };
    do {
      const value = this.value();
      if (value.word !== undefined && this.pass("=>")) given.named.push([value.word, this.value()]);
      else given.positional.push(value);
    } while (this.pass(","));
    this.pass(")");
    return given;
  }

  /** Reads up to the comma, bracket, semicolon or arrow that ends the value. */
  value(): Value {
    const value: Value = { start: this.start, end: this.start, pieces: undefined, items: undefined, word: undefined };
    if (this.depth++ < DEEPEST_NESTING) this.readConcatenation(value);
    this.depth--;
    if (this.skipRest()) value.pieces = value.items = value.word = undefined;
    value.end = this.previousEnd;
    return value;
  }

  private readConcatenation(value: Value): void {
    const pieces = this.term(value);
    let isKnown = true;
    while (this.pass("||")) {
      const more = this.term(value);
      if (pieces && more) append(pieces, more);
      else isKnown = false;
      value.items = value.word = undefined;
    }
    if (isKnown) value.pieces = pieces;
  }

  /** Returns whether there was any. */
  private skipRest(): boolean {
    const before = this.start;
    for (let open = 0; !this.isDone; this.next()) {
      const next = this.text[this.start];
      if (next === ";" || (open === 0 && (next === "," || next === ")" || this.sees("=>")))) break;
      open += next === "(" ? 1 : next === ")" ? -1 : 0;
    }
    return this.start > before;
  }

  /** Gives the term's text, and notes in `value` what else the term is. */
  private term(value: Value): Piece[] | undefined {
    const { start } = this;
    const literal = this.string();
    if (literal) return [literal];
    let name = this.word();
    while (name !== undefined && this.pass(".")) name = this.word();
    const given = this.arguments();
    if (!given) {
      value.word = name;
      if (name === "LF") return [{ kind: "implied", start, end: this.previousEnd, text: "\n" }];
      if (name === undefined || this.sees("=>")) return undefined;
      return name === "NULL" ? [] : this.variables(name);
    }
    const { positional, named } = given;
    const [first] = positional;
    if (name === "WWV_FLOW_T_VARCHAR2" || name === "APEX_T_VARCHAR2") value.items = positional;
    // The object that holds a plug-in's attributes is followed by `.to_clob`.
    if (name === ATTRIBUTES && this.pass(".") && this.word()) value.items = first?.items;
    const isAlone = first && positional.length === 1 && named.length === 0;
    return isAlone ? textOfCall(name, first, { start, end: this.previousEnd }) : undefined;
  }
}
