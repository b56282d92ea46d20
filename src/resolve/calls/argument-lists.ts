// Matches arguments to parameters by count and name alone.
import type { Argument, Parameter } from "../../model/facts.js";
import type { Signature } from "../names/entities.js";
import type { Broken } from "./binding.js";

/** For each argument the index of its parameter, or the first reason why there is none. */
export function matchList(signature: Signature, given: readonly Argument[], mayOmit: boolean): number[] | Broken {
  const { parameters } = signature.routine;
  const overloads = [signature];
  const indexes: number[] = [];
  let extra: Argument | undefined;
  let repeated: Argument | undefined;
  for (const argument of given) {
    const name = argument.name?.name;
    const index = name === undefined ? indexes.length : parameters.findIndex((parameter) => parameter.name === name);
    if (index < 0) return { kind: "unknown-parameter", argument, overloads };
    if (index >= parameters.length) extra ??= argument;
    if (indexes.includes(index)) repeated ??= argument;
    indexes.push(index);
  }
  if (extra) return { kind: "too-many-arguments", argument: extra, overloads };
  if (repeated)
    return { kind: "duplicate-argument", argument: repeated, parameter: repeated.name?.text ?? "", overloads };
  if (mayOmit || !signature.defaultsKnown || indexes.length === parameters.length) return indexes;
  const missing = parameters.filter((parameter, at) => !parameter.default && !indexes.includes(at));
  return missing.length > 0 ? { kind: "missing-argument", parameters: missing, overloads } : indexes;
}

/** Faults of the list itself, whichever routine is meant. */
export function faultOfList(given: readonly Argument[], overloads: Signature[]): Broken | undefined {
  const misplaced = given.find(({ name }, at) => at > 0 && !name && given[at - 1]?.name);
  return misplaced && { kind: "positional-after-named", argument: misplaced, overloads };
}

/** The plainest account of why no overload takes the call. */
export function explainFailure(given: readonly Argument[], overloads: Signature[], failures: Broken[]): Broken {
  const isKnown = (name: string): boolean =>
    overloads.some(({ routine }) => routine.parameters.some((parameter: Parameter) => parameter.name === name));
  const stranger = given.find(({ name }) => name && !isKnown(name.name));
  if (stranger) return { kind: "unknown-parameter", argument: stranger, overloads };
  const [first] = failures;
  if (first && failures.length === 1) return first;
  const isShared = first && failures.every(({ kind }) => kind === first.kind);
  if (isShared && (first.kind === "too-many-arguments" || first.kind === "duplicate-argument"))
    return { ...first, overloads };
  return { kind: "no-matching-overload", overloads };
}
