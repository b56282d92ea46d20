// The escapes inside PL/SQL's strings.

export const DOUBLED_QUOTE = /''/g;
/** In the argument of `unistr`. */
export const UNISTR_ESCAPE = /''|\\\\|\\[\da-f]{4}/gi;

/** What a match of either pattern stands for. */
export function unescape(escape: string): string {
  return escape.length === 2 ? escape.charAt(0) : String.fromCharCode(parseInt(escape.slice(1), 16));
}
