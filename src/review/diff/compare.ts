// Pairs an object's items before and after a change, and says whom each difference can break.
import { groupBy } from "../../collections.js";
import { LIMITS } from "../../limits.js";
import { type Renamable, renamesBetween } from "./renames.js";
import type { Item, Slot } from "./public-items.js";

/** Which callers can break: those who name their arguments, those who pass them by position, all, or none. */
export type Breaks = "all" | "named" | "positional" | "none";

export interface Difference {
  old?: Item;
  current?: Item;
  breaks: Breaks;
  /** The parameters that had a default, and have another. */
  newDefaults: Slot[];
}

const typeOf = ({ mode, type }: Slot): string => `${mode} ${type.key}`;
const shapeOf = (slot: Slot): string => `${typeOf(slot)} := ${slot.default?.key ?? ""}`;
const namesOf = ({ slots }: Item): string[] => slots.map(({ name }) => name);

/** Equal for items that are declared alike. */
export function fingerprintOf({ kind, member, key, slots }: Item): string {
  return JSON.stringify([kind, member, key, slots.map((slot) => [slot.name, shapeOf(slot)])]);
}

function whom(named: boolean, positional: boolean): Breaks {
  if (named) return positional ? "all" : "named";
  return positional ? "positional" : "none";
}

function altered(old: Item, current: Item): Difference {
  const renamable = ({ slots }: Item): Renamable[] =>
    slots.map((slot) => ({ name: slot.name, type: typeOf(slot), default: slot.default?.key }));
  const renames = renamesBetween(renamable(old), renamable(current));
  const byName = new Map(current.slots.map((slot) => [slot.name, slot]));
  const successors = old.slots.map(({ name }) => byName.get(renames.get(name) ?? name));
  const kept = new Set(successors);
  const added = current.slots.filter((slot) => !kept.has(slot));
  // No field of a record has to be given, but `select … into` fills them all by position.
  const isRecord = current.kind === "record";
  const isLost = (slot: Slot, now: Slot | undefined): boolean =>
    !now || typeOf(now) !== typeOf(slot) || (!isRecord && slot.default !== undefined && !now.default);
  const breaksAll =
    old.kind !== current.kind ||
    old.key !== current.key ||
    old.slots.some((slot, at) => isLost(slot, successors[at])) ||
    (!isRecord && added.some((slot) => !slot.default));
  const hasMoved = successors.some((slot, at) => slot !== current.slots[at]) || (isRecord && added.length > 0);
  const newDefaults = old.slots.flatMap((slot, at) => {
    const now = successors[at];
    return !isRecord && slot.default && now?.default && slot.default.key !== now.default.key ? [now] : [];
  });
  return { old, current, breaks: breaksAll ? "all" : whom(renames.size > 0, hasMoved), newDefaults };
}

/** A new overload can capture a call that also fits an older one, or make it ambiguous. */
function threatOf(added: Item, older: readonly Item[]): Breaks {
  const required = ({ slots }: Item): string[] => slots.filter((slot) => !slot.default).map(({ name }) => name);
  const takes = (item: Item, other: Item): boolean => required(other).every((name) => namesOf(item).includes(name));
  const takesAsMany = (item: Item, other: Item): boolean => required(other).length <= item.slots.length;
  const rivals = older.filter(({ kind }) => (kind === "procedure") === (added.kind === "procedure"));
  return whom(
    rivals.some((rival) => takes(rival, added) && takes(added, rival)),
    rivals.some((rival) => takesAsMany(rival, added) && takesAsMany(added, rival)),
  );
}

/** How much it takes to turn one overload into the other. A new name costs less than a new type, and that less than a loss. */
function distance(old: Item, current: Item): number {
  const [known, types] = [new Set(namesOf(old)), new Map(current.slots.map(({ name, type }) => [name, type.key]))];
  const costs = old.slots.map(({ name, type }, at): number => {
    if (types.has(name)) return types.get(name) === type.key ? 0 : 3;
    const heir = current.slots[at];
    return heir?.type.key === type.key && !known.has(heir.name) ? 0 : 4;
  });
  const newNames = current.slots.filter(({ name }) => !known.has(name)).length;
  const own = Number(old.kind !== current.kind) * 100 + Number(old.key !== current.key) * 2;
  return costs.reduce((sum, cost) => sum + cost, own + newNames);
}

/** `before` and `after` are the items of one name: one on each side, or a routine's overloads. */
function compareNamesakes(before: readonly Item[], after: readonly Item[]): Difference[] {
  const onlyIn = (own: readonly Item[], other: readonly Item[]): Item[] => {
    const known = new Set(other.map(fingerprintOf));
    return own.filter((item) => !known.has(fingerprintOf(item)));
  };
  const [lost, gained] = [new Set(onlyIn(before, after)), new Set(onlyIn(after, before))];
  const differences: Difference[] = [];
  const pairs = (Math.max(lost.size, gained.size) > LIMITS.overloads ? [] : [...lost]).flatMap((old) =>
    [...gained].map((current) => ({ old, current, cost: distance(old, current) })),
  );
  for (const { old, current } of pairs.sort((a, b) => a.cost - b.cost)) {
    if (!lost.has(old) || !gained.has(current)) continue;
    differences.push(altered(old, current));
    lost.delete(old);
    gained.delete(current);
  }
  const survivors = after.filter((item) => !gained.has(item));
  return [
    ...differences,
    ...[...lost].map((old): Difference => ({ old, breaks: "all", newDefaults: [] })),
    ...[...gained].map((current): Difference => ({ current, breaks: threatOf(current, survivors), newDefaults: [] })),
  ];
}

export function compareItems(before: readonly Item[], after: readonly Item[]): Difference[] {
  const byMember = (items: readonly Item[]): Map<string | undefined, Item[]> => groupBy(items, ({ member }) => member);
  const [old, current] = [byMember(before), byMember(after)];
  return [...new Set([...current.keys(), ...old.keys()])].flatMap((member) =>
    compareNamesakes(old.get(member) ?? [], current.get(member) ?? []),
  );
}
