// Ties each character of a YAML scalar's value to its place in the file.
import type { Scalar } from "yaml";
import { MappedText } from "../../syntax/mapped-text.js";
import type { Entry } from "./entries.js";

const ESCAPES: Partial<Record<Scalar.Type, RegExp>> = {
  QUOTE_DOUBLE: /\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|[^])/g,
  QUOTE_SINGLE: /''/g,
};
/** In a plain scalar, a name in quotes could hold a ` #`, which starts a comment. */
const DOUBLE_QUOTES: Partial<Record<Scalar.Type, string | null>> = { QUOTE_DOUBLE: '\\"', PLAIN: null };
const SPACE = /\s/;

/** Only as exact as `scalarText` needs it: one character for each of the value, and any space for a space. */
function unescape(escape: string): string {
  if (escape.length > 2) return String.fromCodePoint(Math.min(parseInt(escape.slice(2), 16), 0x10ffff));
  return /[ntrvf_LP]/.test(escape) ? " " : escape.charAt(1);
}

/** Indentation and folding change nothing but white space, so the other characters of value and file go in step. */
function aligned(value: string, written: MappedText): MappedText {
  const code = new MappedText();
  let at = 0;
  for (let index = 0; index < value.length; index++) {
    const character = value.charAt(index);
    if (SPACE.test(character)) {
      const offset = written.endOf(at);
      code.add(character, { start: offset, end: offset });
      continue;
    }
    while (SPACE.test(written.text.charAt(at))) at++;
    code.add(character, { start: written.startOf(at), end: written.endOf(++at) });
  }
  return code;
}

export function scalarText(
  file: string,
  { type = "PLAIN", range, source = "" }: Scalar,
): Pick<Entry, "text" | "traits"> {
  const [start = 0, end = 0] = range ?? [];
  const text = (): MappedText => {
    const quotes = Number(type.startsWith("QUOTE"));
    // A block starts below its header, which may hold a comment.
    const first = type.startsWith("BLOCK") ? file.indexOf("\n", start) + 1 || end : start + quotes;
    return aligned(
      source,
      new MappedText().addFrom(file, { start: first, end: end - quotes }, ESCAPES[type], unescape),
    );
  };
  return { text, traits: { doubleQuote: DOUBLE_QUOTES[type] } };
}
