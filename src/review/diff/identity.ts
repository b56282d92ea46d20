// What makes a finding the same finding after a push. Posted comments store these values, so they must not change.
import { createHash } from "node:crypto";
import type { Span } from "../../source/span.js";
import { Lexer } from "../../syntax/lexer.js";
import { nameKey } from "../../syntax/names.js";

/**
 * The tokens as the stored formats spell them. There `n'it''s'` is the three keys `N`, `'it'` and `'s'`, a Unicode space
 * other than U+00A0 is a letter, and Ctrl-Z is a symbol.
 */
function* storedKeys(code: string): Generator<string> {
  // Each stand-in is a letter or a symbol to the lexer. Like a space, U+1680 cannot delimit a `q` string.
  const masked = code
    .replace(/[\u2000-\u200a\u3000]/g, "\u1680")
    .replaceAll("\u200b", "\u200c")
    .replaceAll("\x1a", "\x1b");
  for (const lexer = new Lexer(masked); !lexer.isDone; lexer.next()) {
    const written = code.slice(lexer.start, lexer.end);
    if (lexer.kind === "word") yield nameKey(written);
    else if (lexer.kind === "symbol" || lexer.isRaw) yield written;
    else for (const [part] of written.matchAll(/^n|'[^']*'?/gi)) yield part.startsWith("'") ? part : "N";
  }
}

/** The code without its layout, comments, letter case and argument names. `formerNames` turns new names back into old. */
export function essenceOf(text: string, { start, end }: Span, formerNames?: ReadonlyMap<string, string>): string {
  const keys: string[] = [];
  for (const key of storedKeys(text.slice(start, end))) {
    if (key === "=>") keys.pop();
    else keys.push((keys.at(-1) === "." ? undefined : formerNames?.get(key)) ?? key);
  }
  return keys.join(" ");
}

export function identityOf(...parts: string[]): string {
  return createHash("sha256").update(JSON.stringify(parts)).digest("hex").slice(0, 16);
}
