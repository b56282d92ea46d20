// The lowest level of the diff of items: what has become of each parameter of a routine, or field of a record.
// The API table and the mender both go by `counterpartPositions`, so that they cannot disagree on which parameter is
// renamed, and which is removed while another is added.
import { remember } from "../../base/collections.js";
import type { Named, Parameter, Routine } from "../../model/facts.js";
import { typeAndDefault, type Written } from "./written.js";

/** A parameter, a record's field or an object type's attribute. */
export interface Slot {
  name: string;
  text: string;
  mode: Parameter["mode"];
  type: Written;
  default?: Written;
}

/** `code` is the text of the file, and `owner` the name of the unit in which the slot is declared. */
export function slotOf(
  { name, text, start, mode = "in" }: Named & Partial<Parameter>,
  code: string,
  owner: string,
): Slot {
  return { name, text, mode, ...typeAndDefault(code, start, owner) };
}

/** From the facts alone. They have no sizes, and do not tell one computed default from another. */
export function roughSlotOf({ name, text, mode, type, default: value }: Parameter): Slot {
  const roughly = (key: string): Written => ({ text: key, key });
  return {
    name,
    text,
    mode,
    type: roughly(`${type?.path.join(".") ?? ""} ${type?.anchor ?? ""}`),
    default: value && roughly(value.kind === "literal" ? (value.text?.toUpperCase() ?? value.type) : "computed"),
  };
}

/** The mode and the type. */
export const typeOf = ({ mode, type }: Slot): string => `${mode} ${type.key}`;

/** All but the name. `p_keep boolean := true` has not been renamed to `p_drop boolean := false`, so the default counts. */
export const shapeOf = (slot: Slot): string => `${typeOf(slot)} := ${slot.default?.key ?? ""}`;

export const typeOfParameter = (parameter: Parameter): string => typeOf(roughSlotOf(parameter));

const headings = new WeakMap<Routine, string>();

/** Tells a routine from its overloads. */
export function headingOf(routine: Routine): string {
  return remember(headings, routine, () =>
    JSON.stringify([routine.kind, routine.parameters.map((parameter) => [parameter.name, typeOfParameter(parameter)])]),
  );
}

function without(list: readonly Slot[], other: readonly Slot[]): Set<Slot> {
  const names = new Set(other.map(({ name }) => name));
  return new Set(list.filter(({ name }) => !names.has(name)));
}

/**
 * From old names to new ones. A parameter is renamed if a new name with its type, mode and default stands in its place,
 * and no other new or lost name could be meant: in `(a, b)` to `(a, x, y)`, all numbers, `b` may have become either.
 */
function renamesBetween(old: readonly Slot[], current: readonly Slot[]): Map<string, string> {
  const [lost, gained] = [without(old, current), without(current, old)];
  const pairs = old.flatMap((was, at) => {
    const now = current[at];
    return now && lost.has(was) && gained.has(now) && shapeOf(was) === shapeOf(now) ? [{ was, now }] : [];
  });
  for (const { was, now } of pairs) {
    lost.delete(was);
    gained.delete(now);
  }
  const contested = new Set([...lost, ...gained].map(shapeOf));
  return new Map(pairs.filter(({ was }) => !contested.has(shapeOf(was))).map(({ was, now }) => [was.name, now.name]));
}

/** For each slot of `old`, the position in `current` of its counterpart: the slot with its name, or with its new name. */
export function counterpartPositions(old: readonly Slot[], current: readonly Slot[]): (number | undefined)[] {
  const renames = renamesBetween(old, current);
  const positions = new Map(current.map(({ name }, at) => [name, at]));
  return old.map(({ name }) => positions.get(renames.get(name) ?? name));
}

/**
 * The old names that have moved as the list reads, and may as well have been renamed in their places.
 * A `swap` is `(id number, code varchar2)` to `(code number, id varchar2)`, and a `chain` is `(name, text)` to `(key, name)`.
 */
export function ambiguousNames(old: readonly Slot[], current: readonly Slot[]): Map<string, "swap" | "chain"> {
  const ambiguous = new Map<string, "swap" | "chain">();
  const places = new Map(current.map(({ name }, at) => [name, at]));
  for (const [at, was] of old.entries()) {
    const place = places.get(was.name) ?? at;
    const [now, replaced] = [current[place], old[place]];
    if (place === at || !now || !replaced) continue;
    const takesType = typeOf(now) !== typeOf(was) && typeOf(now) === typeOf(replaced);
    const takesShape = shapeOf(now) !== shapeOf(was) && shapeOf(now) === shapeOf(replaced);
    if (takesType || takesShape) ambiguous.set(was.name, "swap").set(replaced.name, "swap");
  }
  const gained = without(current, old);
  // In `(p_from, p_to)` to `(p_to_site, p_from_site)`, each new name grows out of the other's old one.
  const growsFrom = (name: string, stem: string): boolean =>
    stem.split("_").every((part) => name.split("_").includes(part));
  const renames = [...renamesBetween(old, current)];
  for (const [was, now] of renames)
    if (!growsFrom(now, was) && renames.some(([other]) => growsFrom(now, other))) ambiguous.set(was, "swap");
  const keepsType = (at: number): boolean => {
    const [was, now] = [old[at], current[at]];
    return was !== undefined && now !== undefined && typeOf(was) === typeOf(now);
  };
  for (const [first, now] of current.entries()) {
    // From a new name, each link leads to where the name that stood there has gone, until one has gone for good.
    const links: string[] = [];
    let at: number | undefined = gained.has(now) ? first : -1;
    for (; at !== undefined && keepsType(at); at = places.get(links.at(-1) ?? "")) {
      if (links.push(old[at]?.name ?? "") > old.length) break;
    }
    if (at === undefined && links.length > 1) for (const name of links) ambiguous.set(name, "chain");
  }
  return ambiguous;
}
