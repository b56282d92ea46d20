// Plays the commands about one name in order, to see which definitions are left.
import { LIMITS } from "../base/limits.js";
import type { Reason } from "../base/unknown.js";
import type { Unit } from "../model/facts.js";
import type { Definition } from "./catalog.js";
import { type Histories, momentOf } from "./histories.js";
import { haveOneOwner, mayBeOneOwner, ownerOf } from "./owners.js";

/** The same object, about which nothing is known any more. */
export function sealed(definition: Definition, sealedBecause: Reason): Definition {
  const { unit } = definition;
  const nothing = { declarations: [], target: undefined, query: undefined, formerName: undefined };
  return { ...definition, sealedBecause, unit: { ...unit, ...nothing, kind: "sealed" } };
}

/** DROP fails on an object of another kind. Dropping a package or a type drops its body too. */
export function isOfKindDropped({ drops, isPublic }: Unit, unit: Unit): boolean {
  const { kind, group, declarations } = unit;
  if (group === "synonym") return (drops === "synonym" || drops === "name") && isPublic === unit.isPublic;
  if (group === "trigger") return drops === "trigger";
  if (group === "body") return drops === "body" || drops === "package" || drops === "type";
  if (kind === "sealed") return drops !== "body" && drops !== "trigger" && (drops !== "synonym" || !!unit.formerName);
  if (kind === "standalone") return drops === (declarations[0]?.kind === "collection" ? "type" : "routine");
  return drops === kind || (drops === "name" && kind === "table");
}

/**
 * The body that a script leaves with one of its specifications: the last before it creates that specification anew. An
 * earlier one may be a stub, which lets other code compile. `bodies` have the specification's name, and all are in order.
 */
export function bodyInScript(specification: Unit, specifications: Unit[], bodies: Unit[]): Unit | undefined {
  const follows = ({ name, start, schema }: Unit): boolean =>
    name === specification.name && start > specification.start && mayBeOneOwner(schema, specification.schema);
  const later = bodies.filter(follows);
  const end = later.length > 1 ? (specifications.find(follows)?.start ?? Infinity) : Infinity;
  return later.findLast(({ start }) => start < end) ?? later[0];
}

/** What is left where a DROP may not run, or may be about another schema. */
export function isMaybeDropped({ unit }: Definition): boolean {
  return unit.drops !== undefined;
}

function maybeDropped(definition: Definition, { drops }: Unit): Definition {
  const left = sealed(definition, "maybe-dropped");
  return { ...left, unit: { ...left.unit, drops } };
}

/**
 * What is left of `live` after `command`, of all that `schema` may mean by the name. Several definitions are left where
 * they have different owners, or where their order is not known.
 */
export function afterCommand(
  live: Definition[],
  command: Definition,
  schema: string | undefined,
  histories: Histories,
): Definition[] {
  // So many copies tell nothing, whatever comes next.
  if (live.length > LIMITS.distinctCopies) return live;
  const { unit } = command;
  // What only some installations run takes nothing away from the others.
  const precedes = (earlier: Definition): boolean =>
    (unit.context === undefined || unit.context === earlier.unit.context) &&
    histories.isSurelyBefore(momentOf(earlier), momentOf(command));
  const isSame = (earlier: Definition): boolean => unit.isPublic ?? haveOneOwner(earlier, command);
  const mayBeSame = (earlier: Definition): boolean =>
    unit.isPublic ?? mayBeOneOwner(ownerOf(earlier), ownerOf(command));
  if (unit.group === "drop") {
    return live.flatMap((earlier) => {
      if (!isOfKindDropped(unit, earlier.unit) || !precedes(earlier) || !mayBeSame(earlier)) return [earlier];
      return isSame(earlier) && !unit.unsure ? [] : [maybeDropped(earlier, unit)];
    });
  }
  const isRival = (earlier: Definition): boolean =>
    earlier.unit.group === unit.group && earlier.unit.isPublic === unit.isPublic && precedes(earlier);
  if (unit.ifAbsent && live.some((earlier) => isRival(earlier) && isSame(earlier) && !isMaybeDropped(earlier)))
    return live;
  // After `create procedure hr.p` and `create procedure p`, a plain `p` is the second, whoever runs the script.
  const isMeant = !unit.ifAbsent && ownerOf(command) === schema && !unit.schemaVariable;
  const givesWay = (earlier: Definition): boolean =>
    isMaybeDropped(earlier)
      ? precedes(earlier) && mayBeSame(earlier)
      : isRival(earlier) && (isMeant || isSame(earlier));
  return [...live.filter((earlier) => !givesWay(earlier)), command];
}
