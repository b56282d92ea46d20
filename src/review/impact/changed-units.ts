// Where a change may take a stored object away: the units that its files had in the base, and the DROPs that they gain.
import { addTo, groupBy } from "../../collections.js";
import type { SourceFile } from "../../engine/workspace.js";
import type { RepositoryIndex } from "../../indexing/repository-index.js";
import type { Unit } from "../../syntax/facts.js";
import type { Origin } from "./causes.js";
import { isWhollyUnread } from "../diff/changed-files.js";

interface Place {
  unit: Unit;
  origin: Origin;
}

const DROPPABLE = ["object", "synonym", "body"] as const;

function dropsIn({ facts }: SourceFile): Map<string, Unit[]> {
  const drops = facts.units.filter(({ group, local }) => group === "drop" && !local);
  return groupBy(drops, ({ name }) => name);
}

export class ChangedUnits {
  private readonly byName = new Map<string, Place[]>();
  /** What the base defined in files that cannot be read at the head. */
  private readonly outOfSight = new Set<string>();

  /** `hasNewHidingPlace` says that the change adds a file or a submodule that we cannot see into. */
  constructor(
    private readonly base: RepositoryIndex,
    private readonly hasNewHidingPlace = false,
  ) {}

  add(before: SourceFile, after: SourceFile): void {
    const note = (unit: Unit, path: string, side: Origin["side"]): void => {
      const origin = { side, path, name: unit.text, first: unit.line, last: unit.line };
      addTo(this.byName, unit.name, { unit, origin });
    };
    const hadTarget = ({ name, drops }: Unit): boolean =>
      drops === "body" ? this.base.defining("body", name).length > 0 : this.wasDefined(name);
    const earlier = dropsIn(before);
    for (const [name, drops] of dropsIn(after)) {
      if (drops.length > (earlier.get(name)?.length ?? 0))
        for (const drop of drops.filter(hadTarget)) note(drop, after.path, "RIGHT");
    }
    // Where the text could not be had, the units are a guess from the file's name.
    if (this.base.files.get(before.path)?.sha === undefined) return;
    const isUnread = isWhollyUnread(after);
    for (const unit of before.facts.units.filter(({ group }) => DROPPABLE.some((droppable) => droppable === group))) {
      note(unit, before.path, "LEFT");
      if (isUnread) this.outOfSight.add(unit.name);
    }
  }

  /** Whether the object may still be there, in text that we cannot read. A DROP leaves no such doubt. */
  mayBeOutOfSight(name: string): boolean {
    const isDropped = this.byName.get(name)?.some(({ unit }) => unit.group === "drop") === true;
    return !isDropped && (this.hasNewHidingPlace || this.outOfSight.has(name));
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
