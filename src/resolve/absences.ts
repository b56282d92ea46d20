// Tells a name that nothing defines any more from one whose definition is merely out of sight.
import { groupBy } from "../base/collections.js";
import { ownerOf } from "../catalog/owners.js";
import type { Schema } from "./names/schema.js";

export interface Absence {
  name: string;
  /** Another schema has an object of that name. */
  elsewhere: boolean;
}

/** The parts of a dotted name that may be a stored object. In `a.b`, either may, unless `a` is known as a schema. */
export function objectNamesIn([first = "", second]: readonly string[], schema: Schema): string[] {
  if (second === undefined) return [first];
  return schema.isKnown(first, second) ? [second] : [first, second];
}

/** Nothing where a definition is left that the code may mean. */
export function absenceOf(name: string, schema: Schema): Absence | undefined {
  const found = schema.find(name, undefined, false);
  if (found === undefined || found === "not-declared") return { name, elsewhere: false };
  const isOwned = typeof found === "object" && found.origin === "repository" && ownerOf(found) !== undefined;
  return isOwned ? { name, elsewhere: true } : undefined;
}

/** One for each name, from what was found at several places and under several choices of copies. */
export function mergedAbsences(absences: readonly Absence[]): Absence[] {
  return Array.from(
    groupBy(absences, ({ name }) => name),
    ([name, all]) => ({ name, elsewhere: all.some(({ elsewhere }) => elsewhere) }),
  );
}
