// Questions about a piece of PL/SQL that has no tree: a line, an argument, or text that may start inside a string.
import type { Span } from "../source/span.js";
import { isLetter, Lexer } from "./lexer.js";
import { wordSet } from "./names.js";

const EXECUTE = wordSet("EXEC EXECU EXECUT EXECUTE");
const BRANCH_WORDS = wordSet("ELSE ELSIF WHEN");

/** Every run of letters and digits, in strings and comments too. */
export function* rawWords(text: string): Generator<Span, undefined> {
  for (let start = 0; start < text.length; start++) {
    let end = start;
    while (end < text.length && isLetter(text.charCodeAt(end))) end++;
    if (end > start) yield { start, end };
    start = end;
  }
}

/** The raw words that a parenthesis follows, as it does the name in a call. */
export function wordsBeforeParenthesis(text: string): string[] {
  return [...rawWords(text)].flatMap(({ start, end }) =>
    nextCharacter(text, end) === "(" ? text.slice(start, end) : [],
  );
}

/** The raw words with no dot beside them, as a table's alias has none where it is declared. */
export function undottedWords(text: string): string[] {
  return [...rawWords(text)].flatMap(({ start, end }) =>
    text[start - 1] === "." || text[end] === "." ? [] : text.slice(start, end),
  );
}

function nextCharacter(text: string, from: number): string {
  let at = from;
  while (at < text.length && text.charAt(at).trim() === "") at++;
  return text.charAt(at);
}

/** Whether the span begins or ends a part of a routine's name: it follows a dot or CALL, or a dot or `(` follows it. */
export function isInCalledName(text: string, { start, end }: Span): boolean {
  const before = text.slice(Math.max(0, start - 14), start);
  return /(?:\.|\bcall\s{1,9})$/i.test(before) || [".", "("].includes(nextCharacter(text, end));
}

/** The last part of a name such as `r.id` or `:new.id`. Nothing for any other text, or where a part is quoted. */
export function lastPartOfName(text: string): string | undefined {
  const lexer = new Lexer(text, 0, true);
  const isBind = lexer.take(":");
  const parts: string[] = [];
  do {
    if (lexer.kind !== "word" || lexer.isQuotedName) return undefined;
    parts.push(lexer.key);
    lexer.next();
  } while (lexer.take("."));
  return lexer.isDone && parts.length > Number(isBind) ? parts.at(-1) : undefined;
}

export function hasComment(text: string): boolean {
  const lexer = new Lexer(text, 0, true);
  while (!lexer.isDone && lexer.kind !== "comment") lexer.next();
  return !lexer.isDone;
}

export function isBlankOrLineComment(line: string): boolean {
  const { isDone, start } = new Lexer(line, 0, true);
  return isDone || line.startsWith("--", start);
}

export function startsBranch(line: string): boolean {
  return BRANCH_WORDS.has(new Lexer(line, 0, true).key);
}

/** SQL*Plus's EXECUTE, which ends with its line. */
export function startsExecCommand(line: string): boolean {
  const lexer = new Lexer(line, 0, true);
  if (!EXECUTE.has(lexer.key)) return false;
  lexer.next();
  return !lexer.is("IMMEDIATE");
}

/** SQL*Plus joins a line that ends in one hyphen to the next, whatever the hyphen stands in. */
export function isContinued(line: string): boolean {
  const trimmed = line.trimEnd();
  return trimmed.endsWith("-") && !trimmed.endsWith("--");
}

/** The text without the keyword of loops such as `for i in reverse 1 .. n`, in comments too. */
export function withoutReverseOfLoops(text: string): string {
  return text.replace(/reverse(?=\s+\w+\s*\.\.)/gi, "");
}

/** Cuts at each line's end and at each mark that may open or close a string or a comment. The encoding may be unknown. */
export function splitAtDelimiters(text: string): string[] {
  return text.split(/[\r\n']|--|\/\*|\*\//);
}

/** Finds `name.` and `"name".` wherever they stand, as a tool does that fills in a schema before Oracle sees the text. */
export function qualifierPattern(name: RegExp): RegExp {
  return new RegExp(String.raw`("?)(?:${name.source})\1\.`, `${name.flags}g`);
}
