// Picks among overloads as Oracle does, and keeps every candidate that it cannot rule out.
import { LIMITS } from "../../base/limits.js";
import { unknown } from "../../base/unknown.js";
import type { Argument, Parameter, Reference } from "../../model/facts.js";
import type { Signature } from "../names/entities.js";
import { IMPOSSIBLE, type Match, match, needsNoConversion } from "../types/conversions.js";
import { type DataType, isSameType, keyOfType } from "../types/data-types.js";
import { ambiguousAmong } from "./ambiguity.js";
import { explainFailure, faultOfList, matchList } from "./argument-lists.js";
import { agreedParameter, type Binding, type Broken, type Fit, type Resolved } from "./binding.js";

export interface Site {
  arguments: readonly Argument[];
  use: Reference["use"];
  /** Only some of the arguments are known. */
  isPartial: boolean;
  argumentTypes: () => DataType[];
  convertsBooleans: boolean;
  parameterType: (signature: Signature, index: number) => DataType;
}

export interface Candidate extends Fit {
  matches: Match[];
}

export interface Selection {
  /** All that may take the arguments. */
  possible: Candidate[];
  /** Those of them that no other is better than. */
  best: Candidate[];
}

function suitsUse({ routine }: Signature, use: Site["use"]): boolean {
  return (routine.kind === "procedure") === (use === "statement");
}

/** Side by side in one scope, two parameters of type `t.c%type` have one type, even if we cannot tell which. */
function areWrittenAlike(a: Fit, b: Fit, at: number): boolean {
  const [own, other] = [a.parameters[at]?.type, b.parameters[at]?.type];
  if (!own || !other || a.signature.scope.declarations !== b.signature.scope.declarations) return false;
  return own.anchor === other.anchor && own.path.join() === other.path.join();
}

/** `a` beats `b` if it is surely no worse for any argument, and better for one. */
function beats(a: Candidate, b: Candidate): boolean {
  // Under `$IF`, the better one may not exist.
  if (a.signature.routine.conditional || !a.signature.defaultsKnown) return false;
  let isBetter = false;
  for (const [at, own] of a.matches.entries()) {
    const [other, ownType, otherType] = [b.matches[at], a.types[at], b.types[at]];
    if (!other || !ownType || !otherType || isSameType(ownType, otherType) || areWrittenAlike(a, b, at)) continue;
    if (!own.sure || own.cost > other.cost) return false;
    isBetter ||= own.cost < other.cost;
  }
  return isBetter;
}

function select(overloads: Signature[], site: Site): Selection | Broken {
  const candidates: Candidate[] = [];
  const failures: Broken[] = [];
  for (const signature of overloads) {
    const shape = matchList(signature, site.arguments, site.isPartial);
    if (!Array.isArray(shape)) {
      failures.push(shape);
      continue;
    }
    const parameters = shape.map((index) => signature.routine.parameters[index] as Parameter);
    const types = shape.map((index) => site.parameterType(signature, index));
    const matches =
      overloads.length === 1
        ? []
        : site.arguments.map(({ value }, at) =>
            match(
              site.argumentTypes()[at] as DataType,
              types[at] as DataType,
              value,
              (parameters[at] as Parameter).mode,
              site.convertsBooleans,
            ),
          );
    candidates.push({ signature, parameters, types, matches });
  }
  if (candidates.length === 0) return explainFailure(site.arguments, overloads, failures);
  // A lone candidate stays even if a type is off; that is a warning of its own.
  if (candidates.length === 1) return { possible: candidates, best: candidates };
  const possible = candidates.filter(({ matches }) => !matches.includes(IMPOSSIBLE));
  if (possible.length === 0) return { kind: "no-matching-overload", overloads };
  return { possible, best: possible.filter((candidate) => !possible.some((rival) => beats(rival, candidate))) };
}

/** The names are safe if all candidates agree on them, and the call, bound again with them, reaches the same candidates. */
function safeNames(overloads: Signature[], site: Site, { possible, best }: Selection): Parameter[] | undefined {
  const fits = best as [Candidate, ...Candidate[]];
  const names = fits[0].parameters;
  if (overloads.length === 1) return names;
  if (fits.length > 1 && !names.every((_, at) => agreedParameter({ fits }, at))) return undefined;
  const renamed = site.arguments.map(({ start, end, value }, at): Argument => {
    const { name, text } = names[at] as Parameter;
    return { start, end, value, name: { name, text, start, end } };
  });
  const again = select(overloads, { ...site, arguments: renamed });
  if ("kind" in again || again.best.length !== fits.length) return undefined;
  if (again.best.some(({ signature }, at) => signature !== fits[at]?.signature)) return undefined;
  // Names can let in an overload that the positions ruled out. Once any argument is converted, that one ties.
  const hasNewRival = again.possible.some((rival) => !possible.some(({ signature }) => signature === rival.signature));
  const isPlain = ({ types: wanted, matches }: Candidate): boolean =>
    site.argumentTypes().every((given, at) => needsNoConversion(given, wanted[at] as DataType, matches[at] as Match));
  return hasNewRival && !again.best.every(isPlain) ? undefined : names;
}

export function bindCall(all: Signature[], site: Site): Binding {
  if (all.length > LIMITS.overloads || site.arguments.length > LIMITS.parameters) return unknown("limit");
  for (const { routine } of all) {
    if (routine.irregular) return unknown("special-routine");
    if (routine.parameters.length > LIMITS.parameters) return unknown("limit");
  }
  const fault = faultOfList(site.arguments, all);
  if (fault) return fault;
  const overloads = all.filter((signature) => suitsUse(signature, site.use));
  if (overloads.length === 0) return { kind: "routine-kind", overloads: all };
  const selection = select(overloads, site);
  if ("kind" in selection) return selection;
  if (selection.best.length === 0) return unknown("overload-unclear");
  const tied = ambiguousAmong(selection, site);
  if (tied) return { kind: "ambiguous-call", fits: tied, overloads };
  const hasPositional = site.arguments.some(({ name }) => !name);
  const names = hasPositional ? safeNames(overloads, site, selection) : undefined;
  return {
    kind: "resolved",
    fits: selection.best as Fit[] as Resolved["fits"],
    argumentTypes: site.argumentTypes(),
    convertsBooleans: site.convertsBooleans,
    overloads,
    safeNames: names,
    withheld: hasPositional && !names ? "names-change-overload" : undefined,
  };
}

/** All of a call that its binding depends on. */
export function bindingKey(site: Site): string {
  const types = site.argumentTypes();
  let key = `${site.use} ${site.isPartial} ${site.convertsBooleans}`;
  for (const [at, { name, value }] of site.arguments.entries()) {
    const literal = value.kind === "literal" ? Number(value.text === "''") : "";
    key += `\0${name?.name ?? ""}\0${literal} ${keyOfType(types[at] as DataType)}`;
  }
  return key;
}
