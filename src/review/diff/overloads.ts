// Pairs the public items of one object before and after a change, for the diff of items. Items go by their names, and
// among the overloads of one name each is paired with the one that is most like it.
import { groupBy } from "../../base/collections.js";
import { LIMITS } from "../../base/limits.js";
import { counterpartPositions, shapeOf, type Slot } from "./parameters.js";
import type { Item } from "./public-items.js";

/** An item that is added, removed or altered. At least one of `old` and `current` is there. */
export interface ItemChange {
  old?: Item;
  current?: Item;
  /** For an altered item: what has become of each of its slots. */
  counterparts: (Slot | undefined)[];
  /** For an added item: the overloads that were there before, as they are now. */
  olderOverloads: Item[];
}

export const namesOf = ({ slots }: Item): string[] => slots.map(({ name }) => name);

/** Equal for items that are declared alike. */
function fingerprintOf({ kind, member, key, slots }: Item): string {
  return JSON.stringify([kind, member, key, slots.map((slot) => [slot.name, shapeOf(slot)])]);
}

function altered(old: Item, current: Item): ItemChange {
  const counterparts = counterpartPositions(old.slots, current.slots).map((at) => current.slots[at ?? -1]);
  return { old, current, counterparts, olderOverloads: [] };
}

/** How much it takes to turn one overload into the other. A new name costs less than a new type, and that less than a loss. */
function distance(old: Item, current: Item): number {
  const [known, types] = [new Set(namesOf(old)), new Map(current.slots.map(({ name, type }) => [name, type.key]))];
  const costs = old.slots.map(({ name, type }, at): number => {
    if (types.has(name)) return types.get(name) === type.key ? 0 : 3;
    const inItsPlace = current.slots[at];
    return inItsPlace?.type.key === type.key && !known.has(inItsPlace.name) ? 0 : 4;
  });
  const newNames = current.slots.filter(({ name }) => !known.has(name)).length;
  const own = Number(old.kind !== current.kind) * 100 + Number(old.key !== current.key) * 2;
  return costs.reduce((sum, cost) => sum + cost, own + newNames);
}

/** `before` and `after` are the items of one name: one on each side, or a routine's overloads. */
function compareNamesakes(before: readonly Item[], after: readonly Item[]): ItemChange[] {
  const onlyIn = (own: readonly Item[], other: readonly Item[]): Item[] => {
    const known = new Set(other.map(fingerprintOf));
    return own.filter((item) => !known.has(fingerprintOf(item)));
  };
  const [lost, gained] = [new Set(onlyIn(before, after)), new Set(onlyIn(after, before))];
  const changes: ItemChange[] = [];
  const pairs = (Math.max(lost.size, gained.size) > LIMITS.overloads ? [] : [...lost]).flatMap((old) =>
    [...gained].map((current) => ({ old, current, cost: distance(old, current) })),
  );
  for (const { old, current } of pairs.sort((a, b) => a.cost - b.cost)) {
    if (!lost.has(old) || !gained.has(current)) continue;
    changes.push(altered(old, current));
    lost.delete(old);
    gained.delete(current);
  }
  const olderOverloads = after.filter((item) => !gained.has(item));
  return [
    ...changes,
    ...[...lost].map((old): ItemChange => ({ old, counterparts: [], olderOverloads: [] })),
    ...[...gained].map((current): ItemChange => ({ current, counterparts: [], olderOverloads })),
  ];
}

export function compareItems(before: readonly Item[], after: readonly Item[]): ItemChange[] {
  const byMember = (items: readonly Item[]): Map<string | undefined, Item[]> => groupBy(items, ({ member }) => member);
  const [old, current] = [byMember(before), byMember(after)];
  return [...new Set([...current.keys(), ...old.keys()])].flatMap((member) =>
    compareNamesakes(old.get(member) ?? [], current.get(member) ?? []),
  );
}
