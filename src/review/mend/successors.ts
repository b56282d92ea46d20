// Picks the overload of the head that has taken over from the routine which a call reached in the base. Mends and
// doubts both start from it. Unlike the API table, which must show some pairing, it gives no answer in a tie.
import { bestBy } from "../../base/collections.js";
import type { Parameter } from "../../model/facts.js";
import type { Signature } from "../../resolve/names/entities.js";
import type { DeclaredRoutine } from "../diff/declarations.js";
import type { ItemDiff } from "../diff/item-diff.js";
import { headingOf, typeOfParameter } from "../diff/parameters.js";

export interface Successor {
  signature: Signature;
  /** For each argument, the parameter that should receive it. */
  parameters: Parameter[];
}

/**
 * `reached` are the parameters of `old` that a call gave values to. `before` and `after` are the routine's overloads.
 * Nothing unless one of `after` is surely meant.
 */
export function successorOf(
  items: ItemDiff,
  old: DeclaredRoutine,
  reached: readonly Parameter[],
  before: readonly DeclaredRoutine[],
  after: readonly Signature[],
): Successor | undefined {
  const known = new Set(before.map(({ routine }) => headingOf(routine)));
  const unchanged = after.filter(({ routine }) => headingOf(routine) === headingOf(old.routine));
  const changed = after.filter(({ routine }) => routine.kind === old.routine.kind && !known.has(headingOf(routine)));
  const candidates = (unchanged.length > 0 ? unchanged : changed).map((signature) => {
    const counterparts = items.counterparts(old, signature);
    const alike = [...counterparts].filter(([was, now]) => now && typeOfParameter(was) === typeOfParameter(now));
    const renamed = alike.filter(([was, now]) => was.name !== now?.name);
    const unmatched = signature.routine.parameters.length - alike.length;
    return { signature, counterparts, likeness: 4 * alike.length - renamed.length - unmatched };
  });
  const [best, rival] = bestBy(candidates, ({ likeness }) => likeness);
  if (!best || rival) return undefined;
  // Among overloads, one with other types is another routine, however alike its names are.
  const isSameParameter = (was: Parameter, now?: Parameter): now is Parameter =>
    now !== undefined && (before.length + after.length === 2 || typeOfParameter(was) === typeOfParameter(now));
  const parameters = reached.flatMap((was) => {
    const now = best.counterparts.get(was);
    return isSameParameter(was, now) ? [now] : [];
  });
  return parameters.length === reached.length ? { signature: best.signature, parameters } : undefined;
}
