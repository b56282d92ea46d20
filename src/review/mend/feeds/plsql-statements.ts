// Cuts PL/SQL into statements. The facts say where declarations start, and the tokens tell the rest.
import { countLeading } from "../../../collections.js";
import type { Span } from "../../../source/span.js";
import { type FileFacts, isRoutine } from "../../../syntax/facts.js";
import { wordSet } from "../../../syntax/names.js";
import { type Token, tokens } from "../../../syntax/tokens.js";
import { without } from "./swaps.js";

export type Declared = "parameter" | "cursor" | "routine" | "variable";

export const CONDITIONS = wordSet("IF ELSIF WHEN CASE WHILE");
const OPENERS = wordSet("BEGIN DECLARE");
const BY_THEMSELVES = wordSet("BEGIN DECLARE ELSE LOOP EXCEPTION /");
const HEADING_ENDS = wordSet("THEN LOOP");
/** SQL*Plus ends these at the end of their line, with no semicolon. */
const LINE_COMMANDS = wordSet("EXEC DEFINE DEF VAR VARIABLE SET");
const PROSE = wordSet("PROMPT PRO REM REMARK");

/** Without the lines of prose that a script prints, where an apostrophe opens no string. */
export function tokensIn(text: string, { start, end }: Span): Token[] {
  const code = text.slice(start, end);
  const found: Token[] = [];
  for (let from = 0; from >= 0;) {
    const rest = tokens(code, from);
    from = -1;
    for (const token of rest) {
      if (PROSE.has(token.key) && (code[token.start - 1] ?? "\n") === "\n") {
        from = code.indexOf("\n", token.start);
        break;
      }
      token.start += start;
      found.push(token);
    }
  }
  return found;
}

/** The code inside a string, each token at its place in the file. */
export function tokensInside({ text, start }: Token): Token[] {
  const quote = text.indexOf("'");
  const isPlain = !text.slice(0, quote).toUpperCase().includes("Q");
  const [from, to] = isPlain ? [quote + 1, -1] : [quote + 2, -2];
  const code = isPlain ? text.slice(from, to).replaceAll("''", "' ") : text.slice(from, to);
  return Array.from(tokens(code), (token) => ({ ...token, start: token.start + start + from }));
}

/** For a call that carries code in its strings: the tokens inside them, for each named argument apart. */
export function stringsOfArguments(call: readonly Token[]): Token[][] {
  const lists: Token[][] = [[]];
  for (const token of call) {
    if (token.key === "=>") lists.push([]);
    else if (token.kind === "string") for (const inner of tokensInside(token)) lists.at(-1)?.push(inner);
  }
  return lists;
}

/** By the offset of its name. */
export function declarationsIn({ units, scopes }: FileFacts): Map<number, Declared> {
  const all = [...units, ...scopes].flatMap(({ declarations }) => declarations);
  const declared = new Map<number, Declared>(all.map(({ start }) => [start, "variable"]));
  for (const { kind, start, parameters } of all.filter(isRoutine)) {
    declared.set(start, kind === "cursor" ? "cursor" : "routine");
    for (const parameter of parameters) declared.set(parameter.start, "parameter");
  }
  return declared;
}

export function splitStatements(text: string, all: readonly Token[], declared: Map<number, Declared>): Token[][] {
  const statements: Token[][] = [];
  let current: Token[] = [];
  let [depth, cases] = [0, 0];
  const close = (): void => {
    if (current.length > 0) statements.push(current);
    current = [];
    depth = cases = 0;
  };
  for (const [at, token] of all.entries()) {
    const { key, start } = token;
    const [opener, previous] = [current[0], current.at(-1)];
    const kind = opener && declared.get(opener.start);
    const isLineCommand =
      opener && (LINE_COMMANDS.has(opener.key) || (opener.key === "EXECUTE" && current[1]?.key !== "IMMEDIATE"));
    const endsLine = isLineCommand && previous?.key !== "-" && text.slice(previous?.start, start).includes("\n");
    const startsDeclaration = declared.has(start) && kind !== "cursor" && previous?.key !== "FOR";
    const endsParameter = kind === "parameter" && depth === 0 && (key === "," || key === ")");
    const startsCommand = key === "EXEC" && previous?.key !== ".";
    if (endsLine || startsDeclaration || endsParameter || startsCommand || OPENERS.has(key)) close();
    current.push(token);
    const first = (current[0] as Token).key;
    depth += Number(key === "(") - Number(key === ")");
    if (current.length > 1) cases += Number(key === "CASE") - Number(key === "END");
    const endsHeading = (CONDITIONS.has(first) || first === "FOR") && HEADING_ENDS.has(key) && cases <= 0;
    const endsLabel = first === "<" && key === ">" && all[at + 1]?.key !== ">";
    if (key === ";" || BY_THEMSELVES.has(first) || endsHeading || endsLabel) close();
  }
  close();
  return statements;
}

/** A stretch of the file whose variables are its own: a routine with those nested in it, a trigger, a block. */
export interface Region {
  start: number;
  routine: string[];
  /** What it declares is seen by all of its package. */
  isShared?: true;
}

/** Returns a function from an offset to its region. */
export function regionsIn({ units }: FileFacts, statements: readonly Token[][]): (offset: number) => Region {
  const top: Region = { start: -1, routine: [] };
  const inUnits = units.flatMap(({ start, name, kind, declarations }): Region[] => [
    { start, routine: [name] },
    ...declarations.map((member): Region => {
      if (!isRoutine(member) || member.kind === "cursor")
        return { start: member.start, routine: [name], isShared: true };
      return { start: member.start, routine: kind === "standalone" ? [name] : [name, member.name] };
    }),
  ]);
  const blocks = statements.flatMap(([first]) => (first?.key === "/" ? [{ ...top, start: first.start }] : []));
  const regions = [...inUnits, ...blocks].sort((a, b) => a.start - b.start);
  return (offset) => regions[countLeading(regions, ({ start }) => start <= offset) - 1] ?? top;
}

/** For two revisions of a file, the members of their units that the other lacks. Most of a large package is as it was. */
export function unsharedSpans(files: { source: { text: string }; facts: FileFacts }[]): Span[][] {
  const members = files.map(({ source: { text }, facts: { units } }) => {
    const starts = [0, ...units.flatMap(({ declarations }) => declarations.map(({ start }) => start))].sort(
      (a, b) => a - b,
    );
    return starts.map((start, at) => {
      const end = starts[at + 1] ?? text.length;
      return { start, end, text: text.slice(start, end) };
    });
  });
  return members.map((own, side) => without(own, members[1 - side] ?? [], ({ text }) => text));
}
