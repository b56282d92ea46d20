// What a call is meant to reach after the change, going by what it reached before.
import type { Parameter } from "../../model/facts.js";
import { type Call, isBroken } from "../../resolve/calls/binding.js";
import type { ItemDiff } from "../diff/item-diff.js";
import type { RoutineChanges } from "../diff/routine-changes.js";
import { type Successor, successorOf } from "./successors.js";

/** One form of a call, under one choice of copies. */
export interface Reading {
  call: Call;
  /** One of these is meant. */
  successors: Successor[];
  /** For each argument, the parameter that should receive it. */
  parameters: Parameter[];
  /** Whether its positional arguments may be given names. */
  takesNames: boolean;
}

export const namesOf = (parameters: readonly Parameter[]): string[] => parameters.map(({ name }) => name);

export const areAlike = (lists: readonly Parameter[][]): boolean =>
  new Set(lists.map((list) => namesOf(list).join())).size < 2;

function agreed(call: Call, successors: (Successor | undefined)[], takesNames: boolean): Reading | undefined {
  if (!successors.every((successor) => successor !== undefined)) return undefined;
  const lists = successors.map(({ parameters }) => parameters);
  const [parameters] = lists;
  return parameters && areAlike(lists) ? { call, successors, parameters, takesNames } : undefined;
}

/** For a call that the change leaves as it was. Nothing where it is not sure what it meant, or what has become of that. */
export function readingByTwin({ binding: was }: Call, call: Call, items: ItemDiff): Reading | undefined {
  const { binding: now } = call;
  if (was.kind !== "resolved" || now.kind === "unknown") return undefined;
  const successors = was.fits.map((fit) =>
    successorOf(items, fit.signature, fit.parameters, was.overloads, now.overloads),
  );
  return agreed(call, successors, was.safeNames !== undefined);
}

/** For a call that the change adds or edits. Its positions are the author's word, but an old name can mean only one thing. */
export function readingByNames(call: Call, routines: RoutineChanges): Reading | undefined {
  const { binding, arguments: given } = call;
  if (!isBroken(binding)) return undefined;
  const former = [...new Set(binding.overloads.flatMap((signature) => routines.of(signature)))];
  const names = given.flatMap(({ name }) => name?.name ?? []);
  const successors = former.flatMap((old) => {
    const reached = names.flatMap((name) => old.routine.parameters.find((parameter) => parameter.name === name) ?? []);
    if (reached.length < names.length) return [];
    const successor = successorOf(routines.items, old, reached, former, binding.overloads);
    const positional = successor?.signature.routine.parameters.slice(0, given.length - names.length) ?? [];
    const parameters = [...positional, ...(successor?.parameters ?? [])];
    // Whoever wrote an old name may have had the old order in mind too.
    const counterparts = successor && [...routines.items.counterparts(old, successor.signature).values()];
    const isSure =
      parameters.length === given.length && positional.every((parameter, at) => parameter === counterparts?.[at]);
    return [successor && isSure ? { ...successor, parameters } : undefined];
  });
  return binding.kind === "positional-after-named" ? undefined : agreed(call, successors, false);
}
