// The one lexer for PL/SQL text that has no tree: the scan, the splitting of scripts, identities and the hosts use it.
// It finds the names, strings and comments that the grammar finds (a test holds the two together), and unlike the
// grammar it never fails: a string or a comment that is left open takes the rest of the text.
import type { Span } from "../source/span.js";
import { nameKey } from "./names.js";

/** A `word` is a name, quoted or not, or a run of digits. A `symbol` is one character, or `=>`. */
export type TokenKind = "word" | "string" | "symbol" | "comment" | "end";

const [LINE_FEED, RETURN, DOUBLE_QUOTE, DOLLAR, AMPERSAND, QUOTE, STAR] = [10, 13, 34, 36, 38, 39, 42];
const [DASH, SLASH, EQUALS, GREATER, LOWER_N, LOWER_Q, BRACE, TO_LOWER] = [45, 47, 61, 62, 110, 113, 123, 32];

const [BLANK, LETTER] = [1, 2];
const ASCII_CLASSES = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  // DOS editors end a file with Ctrl-Z.
  return /\s/.test(character) || code === 0x1a ? BLANK : /[\w$#]/.test(character) ? LETTER : 0;
});

/** Everything beyond ASCII is a letter, but for the spaces that editors slip in. */
function classOf(code: number): number {
  if (code < 128) return ASCII_CLASSES[code] as number;
  if (code === 0xa0 || (code >= 0x2000 && code <= 0x200b) || code === 0x3000 || code === 0xfeff) return BLANK;
  return code > 0xa0 ? LETTER : 0;
}

export const isBlank = (code: number): boolean => classOf(code) === BLANK;
export const isLetter = (code: number): boolean => classOf(code) === LETTER;
const isLineBreak = (code: number): boolean => code === LINE_FEED || code === RETURN;

const PLACEHOLDER = /&&?\w+\.?|\$\{[^}\n]{0,99}\}/y;
// A name may hold line breaks. Allowing only a few, and then no semicolon, keeps a stray quote from hiding much.
const QUOTED_NAME = /"(?:[^"\n]*|[^"\n;]*(?:\n[^"\n;]*){1,3})"/y;
const REST_OF_LINE = /[^\r\n]*/y;
const CLOSING: Record<string, string | undefined> = { "[": "]", "{": "}", "(": ")", "<": ">" };

/** Where the match ends, or `start` if there is none. */
function past(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : start;
}

/** The names of the substitution variables in a word or a string, in capitals: `1` for `&1`, `TOTAL` for `${total}`. */
export function placeholdersIn(text: string): string[] {
  if (!text.includes("&") && !text.includes("${")) return [];
  const found = text.match(new RegExp(PLACEHOLDER.source, "g")) ?? [];
  return found.map((written) => written.replace(/^&+|^\$\{|[.}]$/g, "").toUpperCase());
}

/** Stands on one token at a time, and makes no object for it. */
export class Lexer implements Span {
  kind: TokenKind = "end";
  start = 0;
  end = 0;
  /** Where the token before this one ends. */
  previousEnd = 0;
  /** For a string: what lies between its quotes, or between the delimiters of `q'[…]'`. */
  contentStart = 0;
  contentEnd = 0;
  /** For a string: it is `q'[…]'`, in which `''` is two quotes. */
  isRaw = false;

  /** It starts on the first token at or after `from`. */
  constructor(
    readonly text: string,
    from = 0,
    private readonly keepsComments = false,
  ) {
    this.moveTo(from);
  }

  /** For a word, what Oracle compares; otherwise the text. */
  get key(): string {
    const written = this.text.slice(this.start, this.end);
    return this.kind === "word" ? nameKey(written) : written;
  }

  get isDone(): boolean {
    return this.kind === "end";
  }

  get isQuotedName(): boolean {
    return this.kind === "word" && this.text.charCodeAt(this.start) === DOUBLE_QUOTE;
  }

  /** For a string or a comment: the text ends before it is closed. */
  get isOpen(): boolean {
    return this.kind !== "word" && this.kind !== "symbol" && this.contentEnd === this.text.length;
  }

  /** Whether the token is this symbol, or this unquoted word in any case. Give a word in capitals. */
  is(key: string): boolean {
    const { text, start } = this;
    if (this.end - start !== key.length) return false;
    for (let at = 0; at < key.length; at++) {
      const code = text.charCodeAt(start + at);
      if ((code >= 97 && code <= 122 ? code - TO_LOWER : code) !== key.charCodeAt(at)) return false;
    }
    return true;
  }

  /** Passes as many of these tokens as come, and says whether all did. */
  take(...keys: string[]): boolean {
    for (const key of keys) {
      if (!this.is(key)) return false;
      this.next();
    }
    return true;
  }

  next(): void {
    this.moveTo(this.end);
  }

  /** Stops on the next such token, or at the end. */
  skipTo(key: string): void {
    while (!this.isDone && !this.is(key)) this.next();
  }

  /** Goes on after the line on which the token before this one ends. */
  skipLine(): void {
    this.moveTo(past(REST_OF_LINE, this.text, this.previousEnd));
  }

  /** Goes to the first token at or after `offset`. */
  moveTo(offset: number): void {
    const { text } = this;
    this.previousEnd = this.end = Math.min(offset, text.length);
    do {
      let at = this.end;
      while (at < text.length && classOf(text.charCodeAt(at)) === BLANK) at++;
      this.start = at;
      this.kind = at < text.length ? this.read(at) : "end";
    } while (this.kind === "comment" && !this.keepsComments);
    if (this.kind === "end") this.end = this.start;
  }

  private read(start: number): TokenKind {
    const { text } = this;
    const first = text.charCodeAt(start);
    const second = text.charCodeAt(start + 1);
    if (first === QUOTE) return this.readString(start);
    if (first === DASH && second === DASH) {
      this.end = past(REST_OF_LINE, text, start);
      this.contentEnd = -1;
      return "comment";
    }
    if (first === SLASH && second === STAR) {
      this.readUpTo("*/", start + 2);
      return "comment";
    }
    const afterN = (first | TO_LOWER) === LOWER_N ? start + 1 : start;
    if (text.charCodeAt(afterN) === QUOTE) return this.readString(afterN);
    if ((text.charCodeAt(afterN) | TO_LOWER) === LOWER_Q && text.charCodeAt(afterN + 1) === QUOTE) {
      const opening = text.charAt(afterN + 2);
      if (opening.trim() !== "") {
        this.readUpTo(`${CLOSING[opening] ?? opening}'`, afterN + 3);
        this.isRaw = true;
        return "string";
      }
    }
    this.end = first === DOUBLE_QUOTE ? past(QUOTED_NAME, text, start) : this.endOfWord(start);
    if (this.end > start) return "word";
    this.end = start + (first === EQUALS && second === GREATER ? 2 : 1);
    return "symbol";
  }

  /** A substitution variable, such as `&owner.` or `${schema}`, is a part of the word that it touches. */
  private endOfWord(start: number): number {
    const { text } = this;
    let at = start;
    while (at < text.length) {
      const code = text.charCodeAt(at);
      const mayStartPlaceholder = code === AMPERSAND || (code === DOLLAR && text.charCodeAt(at + 1) === BRACE);
      const end = mayStartPlaceholder ? past(PLACEHOLDER, text, at) : at;
      if (end > at) at = end;
      else if (classOf(code) === LETTER) at++;
      else break;
    }
    return at;
  }

  private readString(quote: number): TokenKind {
    do this.readUpTo("'", this.end > quote ? this.end + 1 : quote + 1);
    while (this.text.charCodeAt(this.end) === QUOTE);
    this.contentStart = quote + 1;
    this.isRaw = false;
    return "string";
  }

  private readUpTo(closing: string, from: number): void {
    const { text } = this;
    const found = text.indexOf(closing, from);
    this.contentStart = from;
    this.contentEnd = found < 0 ? text.length : found;
    this.end = found < 0 ? text.length : found + closing.length;
  }
}

/** Whether only blanks stand before `offset` on its line. */
export function startsLine(text: string, offset: number): boolean {
  let at = offset - 1;
  while (at >= 0 && isBlank(text.charCodeAt(at)) && !isLineBreak(text.charCodeAt(at))) at--;
  return at < 0 || isLineBreak(text.charCodeAt(at));
}

/** Whether only blanks stand from `offset` to the end of its line. */
export function endsLine(text: string, offset: number): boolean {
  let at = offset;
  while (at < text.length && isBlank(text.charCodeAt(at)) && !isLineBreak(text.charCodeAt(at))) at++;
  return at >= text.length || isLineBreak(text.charCodeAt(at));
}

/** A slash alone on its line ends a command. SQL*Plus takes it so even inside a string or a comment. */
export function isLoneSlash(text: string, offset: number): boolean {
  return text.charCodeAt(offset) === SLASH && endsLine(text, offset + 1) && startsLine(text, offset);
}

/** The first at or after `from`, or else the end of the text. */
export function nextLoneSlash(text: string, from: number): number {
  let at = text.indexOf("/", from);
  while (at >= 0 && !isLoneSlash(text, at)) at = text.indexOf("/", at + 1);
  return at < 0 ? text.length : at;
}
