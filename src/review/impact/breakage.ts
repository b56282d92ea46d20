// Says which callers the change to one public item can break, whether or not they are in the repository. It gives the
// API table its "Can break" column, and tells which declarations can be the cause of a finding.
import { type ItemChange, namesOf } from "../diff/overloads.js";
import { type Slot, typeOf } from "../diff/parameters.js";
import type { Item } from "../diff/public-items.js";

/** Which callers can break: those who name their arguments, those who pass them by position, all, or none. */
export type Breaks = "all" | "named" | "positional" | "none";

export interface Breakage {
  breaks: Breaks;
  /** The parameters that had a default, and have another. */
  newDefaults: Slot[];
}

export type Difference = ItemChange & Breakage;

function whom(named: boolean, positional: boolean): Breaks {
  if (named) return positional ? "all" : "named";
  return positional ? "positional" : "none";
}

function breakageByAltering(old: Item, current: Item, counterparts: ItemChange["counterparts"]): Breakage {
  const kept = new Set(counterparts);
  const added = current.slots.filter((slot) => !kept.has(slot));
  // No field of a record has to be given, but `select … into` fills them all by position.
  const isRecord = current.kind === "record";
  const isLost = (slot: Slot, now: Slot | undefined): boolean =>
    !now || typeOf(now) !== typeOf(slot) || (!isRecord && slot.default !== undefined && !now.default);
  const breaksAll =
    old.kind !== current.kind ||
    old.key !== current.key ||
    old.slots.some((slot, at) => isLost(slot, counterparts[at])) ||
    (!isRecord && added.some((slot) => !slot.default));
  const hasMoved = counterparts.some((slot, at) => slot !== current.slots[at]) || (isRecord && added.length > 0);
  const newDefaults = old.slots.flatMap((slot, at) => {
    const now = counterparts[at];
    return !isRecord && slot.default && now?.default && slot.default.key !== now.default.key ? [now] : [];
  });
  const isRenamed = old.slots.some(({ name }, at) => name !== counterparts[at]?.name);
  return { breaks: breaksAll ? "all" : whom(isRenamed, hasMoved), newDefaults };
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

export function breakageOf({ old, current, counterparts, olderOverloads }: ItemChange): Breakage {
  if (old && current) return breakageByAltering(old, current, counterparts);
  return { breaks: current ? threatOf(current, olderOverloads) : "all", newDefaults: [] };
}
