// What the report says where resolution gave up at one of our limits. Silence would pass for a clean result.
import { code } from "../base/escaping.js";
import { LIMITS } from "../base/limits.js";
import type { Routine } from "../model/facts.js";
import { spell } from "../syntax/names.js";

const unchecked = (name: string, excess: string): string => `${code(name)} ${excess}, so its uses are not checked`;

export const PAST_LIMIT = {
  typeSteps: `a chain of %TYPE or subtypes is longer than the limit of ${LIMITS.typeSteps} steps, so its type is not checked`,
  synonymSteps: (key: string): string =>
    unchecked(spell(key), `leads through more than the limit of ${LIMITS.synonymSteps} synonyms`),
  supertypes: (name: string): string =>
    unchecked(name, `inherits through more than the limit of ${LIMITS.supertypes} types`),
  distinctCopies: (name: string): string =>
    unchecked(name, `has more than the limit of ${LIMITS.distinctCopies} differing copies`),
  overloads: (name: string): string => unchecked(name, `has more than the limit of ${LIMITS.overloads} overloads`),
  parameters: (name: string): string => unchecked(name, `has more than the limit of ${LIMITS.parameters} parameters`),
};

/** Nothing where a call with so many arguments can be bound. */
export function excessOf(overloads: readonly { routine: Routine }[], argumentCount: number): string | undefined {
  const name = overloads[0]?.routine.text ?? "";
  if (overloads.length > LIMITS.overloads) return PAST_LIMIT.overloads(name);
  const isTooWide =
    argumentCount > LIMITS.parameters || overloads.some(({ routine }) => routine.parameters.length > LIMITS.parameters);
  return isTooWide ? PAST_LIMIT.parameters(name) : undefined;
}
