// What the spelling of a literal tells.
import type { Span } from "../source/span.js";
import { Lexer } from "./lexer.js";

/** The grammar leaves a bare trailing dot out of the number. */
export function numberTypeAt(text: string, { start, end }: Span): string {
  if (text[end] === "." && text[end + 1] !== ".") return "NUMBER";
  const written = text.slice(start, end);
  if (/^\d+$/.test(written) && Number(written) < 2 ** 31) return "PLS_INTEGER";
  return /f$/i.test(written) ? "BINARY_FLOAT" : /d$/i.test(written) ? "BINARY_DOUBLE" : "NUMBER";
}

export function datetimeType(literal: string): string {
  if (/^date/i.test(literal)) return "DATE";
  if (/^interval/i.test(literal))
    return /'[^']*(?:year|month)[^']*$/i.test(literal) ? "INTERVAL YEAR TO MONTH" : "INTERVAL DAY TO SECOND";
  return /:[\d.]+\s*[-+a-z][^']*'$/i.test(literal) ? "TIMESTAMP WITH TIME ZONE" : "TIMESTAMP";
}

export function stringTypeAt(text: string, start: number): string {
  return text[start] === "n" || text[start] === "N" ? "NCHAR" : "CHAR";
}

/** The inside of the string at `start`. Unless it `isRaw`, two quotes in it stand for one. */
export function contentOf(text: string, start: number): Span & { isRaw: boolean } {
  const { contentStart, contentEnd, isRaw } = new Lexer(text, start);
  return { start: contentStart, end: contentEnd, isRaw };
}

/** Whether a string has a letter, and is neither a number nor a placeholder that something may fill in. */
export function isNeverANumber(literal: string): boolean {
  const content = /^n?'(.*)'$/is.exec(literal)?.[1] ?? "";
  return (
    /\p{L}/u.test(content) &&
    !/[&$#%{<]|[\^~!@`|?]\w|^\s*[-+]?(?:[\d.,]+(?:e[-+]?\d+)?[fd]?|inf(?:inity)?|nan)\s*$/i.test(content)
  );
}
