// What has become of the routine that a call reached before the change, and of its parameters.
import { bestBy, remember } from "../../collections.js";
import type { Signature } from "../../resolve/names/entities.js";
import type { Parameter, Routine } from "../../syntax/facts.js";
import { blurredNames, type Renamable, renamesBetween } from "../diff/renames.js";

export interface Successor {
  signature: Signature;
  /** For each argument, the parameter that should receive it. */
  parameters: Parameter[];
}

const typeOf = ({ mode, type }: Parameter): string => `${mode} ${type?.path.join(".") ?? ""} ${type?.anchor ?? ""}`;

const headings = new WeakMap<Routine, string>();

/** Tells a routine from its overloads. */
export function headingOf(routine: Routine): string {
  return remember(headings, routine, () =>
    JSON.stringify([routine.kind, routine.parameters.map((parameter) => [parameter.name, typeOf(parameter)])]),
  );
}

/** Facts hold the text of a literal default alone. `FormerRoutines` compares the others as they are written. */
function renamable(routine: Routine): Renamable[] {
  const defaultOf = ({ default: value }: Parameter): string =>
    value?.kind === "literal" ? (value.text?.toUpperCase() ?? value.type) : value ? "computed" : "";
  return routine.parameters.map((parameter) => ({
    name: parameter.name,
    type: typeOf(parameter),
    default: defaultOf(parameter),
  }));
}

/** The parameters of `old` of which the two headings do not tell whether they were moved or renamed. */
export const blurredIn = (current: Routine, old: Routine): ReturnType<typeof blurredNames> =>
  blurredNames(renamable(old), renamable(current));

/** For each parameter of `old`, the one of `current` that has its name or is its new name. */
export function heirsIn(current: Routine, old: Routine): Map<Parameter, Parameter | undefined> {
  const renames = renamesBetween(renamable(old), renamable(current));
  const byName = new Map(current.parameters.map((parameter) => [parameter.name, parameter]));
  return new Map(old.parameters.map((was) => [was, byName.get(renames.get(was.name) ?? was.name)]));
}

/**
 * `reached` are the parameters of `old` that a call gave values to. `before` and `after` are the routine's overloads.
 * Nothing unless one of `after` is surely meant.
 */
export function successorOf(
  old: Routine,
  reached: readonly Parameter[],
  before: readonly Routine[],
  after: readonly Signature[],
): Successor | undefined {
  const known = new Set(before.map(headingOf));
  const unchanged = after.filter(({ routine }) => headingOf(routine) === headingOf(old));
  const changed = after.filter(({ routine }) => routine.kind === old.kind && !known.has(headingOf(routine)));
  const candidates = (unchanged.length > 0 ? unchanged : changed).map((signature) => {
    const heirs = heirsIn(signature.routine, old);
    const alike = [...heirs].filter(([was, now]) => now && typeOf(was) === typeOf(now));
    const renamed = alike.filter(([was, now]) => was.name !== now?.name);
    const strangers = signature.routine.parameters.length - alike.length;
    return { signature, heirs, likeness: 4 * alike.length - renamed.length - strangers };
  });
  const [best, rival] = bestBy(candidates, ({ likeness }) => likeness);
  if (!best || rival) return undefined;
  // Among overloads, one with other types is another routine, however alike its names are.
  const isHeir = (was: Parameter, now?: Parameter): now is Parameter =>
    now !== undefined && (before.length + after.length === 2 || typeOf(was) === typeOf(now));
  const parameters = reached.flatMap((was) => {
    const now = best.heirs.get(was);
    return isHeir(was, now) ? [now] : [];
  });
  return parameters.length === reached.length ? { signature: best.signature, parameters } : undefined;
}
