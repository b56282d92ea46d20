// Syntax in one statement that Oracle rejects, and that the grammar, which is lenient inside SQL, might not.
import { wordSet } from "../../syntax/names.js";
import type { Token } from "../../syntax/tokens.js";

const BEFORE_VALUE = wordSet("( , =");
const isDigit = (character: string): boolean => character >= "0" && character <= "9";

function isForeignAt(keys: string[], at: number): boolean {
  const [key = "", next = "", third = ""] = keys.slice(at, at + 3);
  // The binds of other drivers: `@name`, `%s` and `$1`.
  if (BEFORE_VALUE.has(key)) return next === "@" || next === "%" || (next.startsWith("$") && isDigit(next.charAt(1)));
  switch (key) {
    case "`":
    case "ILIKE":
      return true;
    case ":":
      return next === ":" && third.charAt(0) >= "A" && third.charAt(0) <= "Z";
    case "SELECT":
      return at === 0 && next === "TOP" && (third === "(" || isDigit(third.charAt(0)));
    case "NOW":
    case "GETDATE":
      return next === "(" && third === ")";
    case "ON":
      return next === "CONFLICT" || (next === "DUPLICATE" && third === "KEY");
    default:
      return false;
  }
}

export function isForAnotherDatabase(all: Token[]): boolean {
  const keys = all.map(({ kind, key, text }) => (kind === "string" || text.startsWith('"') ? "''" : key));
  const has = (first: string, isNext: (key: string) => boolean): boolean =>
    keys.some((key, at) => key === first && isNext(keys[at + 1] ?? ""));
  const hasLimit = has("LIMIT", (next) => next === "?" || next === ":" || isDigit(next.charAt(0)));
  return keys.some((_, at) => isForeignAt(keys, at)) || (hasLimit && !has("BULK", (next) => next === "COLLECT"));
}
