import { distance } from "fastest-levenshtein";
import { bestBy } from "./collections.js";

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** "a", "a and b", "a, b and c". */
export function listed(items: readonly string[], conjunction = "and"): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1) ?? ""}`;
}

/** The one option that `word` is most likely a misspelling of. `tolerance` is the share of letters that may differ. */
export function nearest(word: string, options: readonly string[], tolerance = 0.4): string | undefined {
  const edits = (option: string): number => distance(word.toUpperCase(), option.toUpperCase());
  const sharedStart = (option: string): number =>
    Array.from(option.toUpperCase()).findIndex((letter, at) => letter !== word[at]?.toUpperCase());
  const [best, rival] = bestBy(
    bestBy([...new Set(options)], (option) => -edits(option)),
    (option) => Number(sharedStart(option) > word.length / 2),
  );
  if (best === undefined || rival !== undefined) return undefined;
  return edits(best) <= Math.max(1, Math.max(word.length, best.length) * tolerance) ? best : undefined;
}
