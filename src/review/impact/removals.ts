// What a file has lost through a change elsewhere: stored objects that it uses, and the bodies of its specifications.
// `check` takes a missing object for one that lives outside the repository, so only a review can report these.
import type { Unit } from "../../model/facts.js";
import type { Use } from "../../resolve/uses.js";
import { spell } from "../../syntax/names.js";
import type { ComparedFile } from "../diff/pairing.js";
import type { Origin } from "./causes.js";
import type { RemovedUnits } from "./removed-units.js";

export interface RemovedUse {
  use: Use;
  /** What the use named, as in `billing.charge`. */
  name: string;
  /** The same for all uses of the object, synonym or declaration that is gone. */
  key: string;
  origins: Origin[];
  /** A whole stored object is gone, and not a declaration inside one. */
  isStored?: true;
}

function originsOfRemoval(object: string, before: Use | undefined, changed: RemovedUnits): Origin[] {
  const item = before?.state === "found" ? before.item : undefined;
  const part = item?.definition.unit.group === "body" ? "body" : "object";
  return [
    ...(item?.object === object ? [] : changed.originsOf(object, "object", undefined)),
    ...(item ? changed.originsOf(item.object, part, item.schema) : []),
  ]
    .sort((a, b) => Number(b.path === item?.path) - Number(a.path === item?.path))
    .map((origin) => ({ ...origin, member: item?.text }));
}

/** A body whose specification is deleted stays in the repository, and cannot be compiled. */
function hasLostSpecification(before: Use, after: Use): boolean {
  if (before.state !== "found" || after.state === "absent") return false;
  const [was, now] = [before.item.definition.unit, after.item.definition.unit];
  return was.group === "object" && now.group === "body" && after.scope.within?.unit.name !== now.name;
}

export function removedUses({ head, uses }: ComparedFile, changed: RemovedUnits): RemovedUse[] {
  const absent = new Map(head.resolved.absent.map((absence) => [absence.name, absence]));
  return head.resolved.uses.flatMap((use): RemovedUse[] => {
    const before = uses.get(use)?.before;
    const removal = (key: string, name: string): RemovedUse[] =>
      changed.mayBeOutOfSight(key)
        ? []
        : [{ use, name, key, origins: originsOfRemoval(key, before, changed), isStored: true }];
    if (use.reference.boundByName || use.reference.branch === "dead") return [];
    if (before?.state === "found" && hasLostSpecification(before, use))
      return removal(before.item.object, before.item.text);
    if (use.state !== "absent" || (before && before.state !== "found")) return [];
    // `hr.tidy` may be a package's routine or a schema's, so the base says which name counts. Else it was a synonym.
    const named = before && use.names.includes(before.item.object) ? [before.item.object] : use.names;
    const [absence] = named.flatMap((name) => absent.get(name) ?? []).filter(({ name }) => changed.wasDefined(name));
    if (!absence) return [];
    const { name: object, elsewhere } = absence;
    const written = use.names.map(spell).join(".");
    if (before) {
      const { item } = before;
      return elsewhere && item.schema === undefined
        ? []
        : removal(object, item.object === object ? item.text : written);
    }
    // A line that the change adds has no twin to tell what it meant. In SQL, a bare name may be a column.
    const { inSql, use: role, steps } = use.reference;
    const mayBeColumn = inSql && role !== "table" && steps.length === 1 && !steps[0]?.arguments;
    const isSure = use.names[0] === object && !elsewhere && !mayBeColumn;
    return isSure && changed.originsOf(object, "object", use.scope.within?.unit.schema).length > 0
      ? removal(object, written)
      : [];
  });
}

/** The specifications that had a body in the base, and need one that the head lacks. */
export function lostBodies({ head, base }: ComparedFile, changed: RemovedUnits): Unit[] {
  const lacked = new Set(base?.resolved.specificationsWithoutBody.map(({ name, schema }) => `${schema ?? ""} ${name}`));
  return head.resolved.specificationsWithoutBody.filter(
    ({ name, schema }) =>
      !lacked.has(`${schema ?? ""} ${name}`) &&
      !changed.mayBeOutOfSight(name) &&
      changed.originsOf(name, "body", schema).length > 0,
  );
}
