// The look-up of a name among the declarations of one scope.
import { groupBy } from "../base/collections.js";
import type { Declaration } from "./facts.js";

const FEW = 12;

const indexes = new WeakMap<Declaration[], Map<string, Declaration[]>>();

const NONE: Declaration[] = [];

const nameOf = ({ name }: Declaration): string => name;

/** Runs for every name in every scope, so it allocates nothing on a miss. */
export function declarationsNamed(declarations: Declaration[], name: string): Declaration[] {
  if (declarations.length <= FEW) {
    let found = NONE;
    for (let at = 0; at < declarations.length; at++) {
      const declaration = declarations[at] as Declaration;
      if (declaration.name === name) found = found === NONE ? [declaration] : [...found, declaration];
    }
    return found;
  }
  let index = indexes.get(declarations);
  if (!index) indexes.set(declarations, (index = groupBy(declarations, nameOf)));
  return index.get(name) ?? NONE;
}
