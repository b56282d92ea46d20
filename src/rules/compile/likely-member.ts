import { compareText, countLeading, remember } from "../../base/collections.js";
import { nearest } from "../../base/wording.js";

const NEIGHBOURS = 32;
const TOLERANCE = 0.25;

const reversed = (name: string): string => Array.from(name).reverse().join("");
const sortings = new WeakMap<readonly string[], [forwards: string[], backwards: string[]]>();

function around(sorted: string[], name: string): string[] {
  const at = countLeading(sorted, (other) => compareText(other, name) < 0);
  return sorted.slice(Math.max(0, at - NEIGHBOURS), at + NEIGHBOURS);
}

/**
 * The member that `name` is a misspelling of. A slip leaves the start or the end of a name as it was, so in a long list
 * only the neighbours in those two orders are compared, and a file full of slips costs linear time.
 */
export function likelyMember(name: string, members: readonly string[]): string | undefined {
  if (members.length <= 4 * NEIGHBOURS) return nearest(name, members, TOLERANCE);
  const [forwards, backwards] = remember(sortings, members, (): [string[], string[]] => [
    members.toSorted(compareText),
    members.map(reversed).sort(compareText),
  ]);
  return nearest(name, [...around(forwards, name), ...around(backwards, reversed(name)).map(reversed)], TOLERANCE);
}
