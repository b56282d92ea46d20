// How the traits of a host change the verdict on a call.
import { unknown } from "../../base/unknown.js";
import { hostNamed } from "../../hosts/table.js";
import type { Argument, BindMode, Parameter, Reference } from "../../model/facts.js";
import type { Signature } from "../names/entities.js";
import { type DataType, familyOf } from "../types/data-types.js";
import { type Binding, type Broken, type Call, isBroken } from "./binding.js";
import type { Site } from "./overloads.js";

/** Bound by name, the arguments can skip a parameter that has a default. */
function mayFitByName({ kind, overloads }: Broken, { length }: readonly Argument[]): boolean {
  const takesSoMany = ({ routine: { parameters } }: Signature): boolean =>
    parameters.filter((parameter) => !parameter.default).length <= length && length <= parameters.length;
  return (kind === "missing-argument" || kind === "no-matching-overload") && overloads.some(takesSoMany);
}

/** Whether the arguments would be enough, were every OUT parameter that may be a cursor filled by the driver. */
function mayLackOnlyCursors({ kind, overloads }: Broken, site: Site): boolean {
  const mayBeCursor = (type: DataType): boolean => type.kind === "unknown" || familyOf(type) === "cursor";
  const needsNoMore = (signature: Signature): boolean => {
    const required = signature.routine.parameters.flatMap(({ mode, default: fallback }, at) =>
      fallback ? [] : [mode !== "in" && mayBeCursor(site.parameterType(signature, at))],
    );
    return required.includes(true) && required.filter((isCursor) => !isCursor).length <= site.arguments.length;
  };
  return (kind === "missing-argument" || kind === "no-matching-overload") && overloads.some(needsNoMore);
}

/** Spring also takes a value under the name of a Java property: `pCrateId` for `p_crate_id`. */
const isSameWord = (a: string, b: string): boolean => a.replaceAll("_", "") === b.replaceAll("_", "");

/** The parameters that a program which goes by the database's metadata would send, and does not mention. */
function unmentioned({ routine }: Signature, { names, sends }: NonNullable<Reference["fromMetadata"]>): Parameter[] {
  // Spring sends NULL for an IN OUT parameter that has no value, and nothing for one that is declared as a result.
  const inputs = routine.parameters.filter(({ mode }) => mode === "in");
  if (typeof sends === "object") return inputs.slice(sends.count);
  return (sends ? inputs : routine.parameters).filter(
    ({ name }) => !names.some((own) => own === name || (sends && isSameWord(own, name))),
  );
}

function judgedByMetadata(binding: Binding, reference: Reference): Binding {
  const { fromMetadata, boundByName } = reference;
  if (!fromMetadata || binding.kind === "unknown") return binding;
  const { overloads } = binding;
  const [only] = overloads;
  // The metadata of overloads comes as one list, and what a program makes of that is anyone's guess.
  if (!only || overloads.length > 1) return isBroken(binding) ? unknown("driver") : binding;
  const parameters = unmentioned(only, fromMetadata);
  // A name that is not on the list does no harm, unless it was meant for a parameter that now gets nothing.
  const isUnknown = (name: string): boolean =>
    only.routine.parameters.every(
      (known) => known.name !== name && !(fromMetadata.sends && isSameWord(known.name, name)),
    );
  if (binding.kind === "unknown-parameter")
    return parameters.length > 0 && isUnknown(binding.argument.name?.name ?? "") ? binding : unknown("driver");
  if (boundByName) return binding;
  const isExplained = fromMetadata.names.some(isUnknown);
  return binding.kind === "resolved" && fromMetadata.sends && parameters.length > 0 && !isExplained
    ? { kind: "missing-argument", parameters, overloads }
    : binding;
}

/** Binds a call with `bind`, and keeps of the outcome what holds for its host. */
export function bindInHost(reference: Reference, site: Site, bind: (site: Site) => Binding): Binding {
  if (!reference.host) return bind(site);
  const { nameOnly, boundByName, unordered, fromMetadata } = reference;
  if (nameOnly) {
    const bindings = (["statement", "value"] as const).map((use) =>
      bind({ ...site, use, arguments: [], argumentTypes: () => [], isPartial: true }),
    );
    return (
      bindings.find(({ kind }) => kind === "resolved") ??
      bindings.find(({ kind }) => kind === "unknown") ??
      unknown("driver")
    );
  }
  const binding = bind(boundByName || fromMetadata ? { ...site, isPartial: true } : site);
  if (isBroken(binding)) {
    if (boundByName && binding.kind !== "unknown-parameter") return unknown("driver");
    if (reference.mayOmitCursors && mayLackOnlyCursors(binding, site)) return unknown("driver");
    if (unordered && mayFitByName(binding, site.arguments)) return unknown("driver");
  }
  return judgedByMetadata(binding, reference);
}

/** Whether the forms of its call site are texts that a program chooses among as it runs, so that each must be right. */
export function isChosenAtRunTime({ host }: Reference): boolean {
  return hostNamed(host)?.choosesAtRunTime === true;
}

/** Calls with one key are forms of one call site. In a program, one constant can hold the name for several calls. */
export function siteKey({ reference, nameStart, arguments: [first] }: Call): number | string {
  return isChosenAtRunTime(reference) ? `${nameStart} ${first?.start ?? ""}` : nameStart;
}

/** Which way the program lets this argument's value travel, where that is known for sure. */
export function bindModeOf({ bindModes }: Reference, argument: Argument): BindMode["mode"] | undefined {
  return bindModes?.find(({ start }) => start === argument.start)?.mode;
}
