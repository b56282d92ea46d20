// The view of the diff of items that says where a stored object may have been taken away: the units that the changed
// files had in the base, and the DROPs that they gain. `removals.ts` asks it once a use finds no definition.
import { addTo, groupBy } from "../../base/collections.js";
import type { RepositoryIndex } from "../../index/repository-index.js";
import type { Unit } from "../../model/facts.js";
import type { FileItems, ItemDiff } from "../diff/item-diff.js";
import type { Origin } from "./causes.js";

/** A definition in the base, or a new DROP. */
interface PossibleRemoval {
  unit: Unit;
  origin: Origin;
}

const DROPPABLE = ["object", "synonym", "body"] as const;

function dropsIn(units: readonly Unit[]): Map<string, Unit[]> {
  const drops = units.filter(({ group, local }) => group === "drop" && !local);
  return groupBy(drops, ({ name }) => name);
}

export class RemovedUnits {
  private readonly byName = new Map<string, PossibleRemoval[]>();
  /** What the base defined in files that cannot be read at the head. */
  private readonly outOfSight = new Set<string>();

  constructor(
    private readonly items: ItemDiff,
    private readonly base: RepositoryIndex,
  ) {
    for (const file of items.files.values()) this.add(file);
  }

  private add({ path, basePath = "", before, after, isWhollyUnread }: FileItems): void {
    const note = (unit: Unit, path: string, side: Origin["side"]): void => {
      const origin = { side, path, name: unit.text, first: unit.line, last: unit.line };
      addTo(this.byName, unit.name, { unit, origin });
    };
    const hadTarget = ({ name, drops }: Unit): boolean =>
      drops === "body" ? this.base.defining("body", name).length > 0 : this.wasDefined(name);
    const earlier = dropsIn(before);
    for (const [name, drops] of dropsIn(after)) {
      if (drops.length > (earlier.get(name)?.length ?? 0))
        for (const drop of drops.filter(hadTarget)) note(drop, path, "RIGHT");
    }
    // Where the text could not be had, the units are a guess from the file's name.
    if (this.base.files.get(basePath)?.sha === undefined) return;
    for (const unit of before.filter(({ group }) => DROPPABLE.some((droppable) => droppable === group))) {
      note(unit, basePath, "LEFT");
      if (isWhollyUnread) this.outOfSight.add(unit.name);
    }
  }

  /** Whether the object may still be there, in text that we cannot read. A DROP leaves no such doubt. */
  mayBeOutOfSight(name: string): boolean {
    const isDropped = this.byName.get(name)?.some(({ unit }) => unit.group === "drop") === true;
    return !isDropped && (this.items.hasHidingPlace || this.outOfSight.has(name));
  }

  wasDefined(name: string): boolean {
    return DROPPABLE.some((group) => this.base.defining(group, name).length > 0);
  }

  /** The lines that may have removed the object or synonym of this name, or else its body. */
  originsOf(name: string, part: "object" | "body", schema: string | undefined): Origin[] {
    const isPart = ({ group, drops }: Unit): boolean => (group === "body" || drops === "body") === (part === "body");
    return (this.byName.get(name) ?? [])
      .filter(
        ({ unit }) => isPart(unit) && (unit.schema === undefined || schema === undefined || unit.schema === schema),
      )
      .map(({ origin }) => origin);
  }
}
