// What a name means once no scope declares it: a stored object, a synonym or a schema.
import { remember } from "../../base/collections.js";
import { unknown } from "../../base/unknown.js";
import type { Definition } from "../../catalog/catalog.js";
import { declarationsNamed } from "../../model/declarations-named.js";
import { isPlaceholder } from "../../syntax/names.js";
import type { Types } from "../types/types.js";
import type { Entity } from "./entities.js";
import { type Environment, environmentOf } from "./environment.js";
import type { Schema, Stored } from "./schema.js";

const ABSENT = unknown("not-declared");

export class StoredNames {
  private readonly stored = new Map<Definition, Entity>();

  /** `standalone` gives the routine or collection that a unit consists of. */
  constructor(
    private readonly schema: Schema,
    private readonly types: Types,
    private readonly standalone: (definition: Definition, scope: Environment) => Entity | undefined,
  ) {}

  lookUp(from: Environment, name: string, next: string | undefined): Entity {
    const stored = this.schema.find(name, this.schema.ownerOf(from), false);
    if (stored === undefined && next !== undefined)
      return isPlaceholder(name) && !/^(?:&&?\w+\.?|\$\{[^}]*\})$/.test(name)
        ? unknown("substitution")
        : { kind: "schema", name };
    if (typeof stored === "object" && next !== undefined && this.mayMeanSchema(stored, from, name, next))
      return this.lacks(stored, next) ? { kind: "schema", name } : unknown("schema-or-object");
    const found = this.entityOf(stored);
    return this.mayBeUnseenMember(from, found) ? unknown("no-specification") : found;
  }

  /** An object named like a schema hides it, but only from the code that can see the object. */
  private mayMeanSchema(object: Definition, from: Environment, name: string, next: string): boolean {
    const { schema } = this;
    if (object.origin !== "repository" || schema.isSurelyOwn(object, from) || !schema.isKnown(name, next)) return false;
    return (from.within ?? from.partOf)?.unit.name !== name && schema.find(next, name, true) !== undefined;
  }

  private lacks({ unit }: Definition, member: string): boolean {
    const isListed = unit.kind === "package" && unit.group === "object" && !unit.doubtful;
    return isListed && declarationsNamed(unit.declarations, member).length === 0;
  }

  /** In a body without its specification, `rate(1)` may be a collection that the specification declares. */
  private mayBeUnseenMember({ within }: Environment, found: Entity): boolean {
    if (found.kind !== "routines" || found.overloads[0]?.routine.kind !== "function" || within?.unit.group !== "body")
      return false;
    return this.schema.specificationOf(within)?.unit.kind !== within.unit.kind;
  }

  private entityOf(found: Stored): Entity {
    if (typeof found !== "object") return unknown(found ?? "not-declared");
    return remember(this.stored, found, () => this.storedEntity(found));
  }

  private storedEntity(definition: Definition): Entity {
    const { kind } = definition.unit;
    if (kind === "package" || kind === "table") return { kind, definition };
    if (kind === "type") return { kind, type: () => this.types.objectType(definition) };
    return this.standalone(definition, environmentOf(definition)) ?? unknown("unreadable");
  }

  /** `x.routine` is standalone only if `x` is known as a schema; otherwise `x` may be a package that we cannot see. */
  memberOfSchema(schema: string, name: string, next: string | undefined): Entity {
    const isKnown = this.schema.isKnown(schema, name);
    if (!isKnown && next === undefined && !isPlaceholder(schema)) return ABSENT;
    const found = this.entityOf(this.schema.find(name, schema, true));
    if (isKnown || found === ABSENT || found.kind === "package") return found;
    // `&owner..` is written for a schema far more often than for a package, but a routine's name is no proof.
    return found.kind === "type" || found.kind === "table" || found.kind === "unknown"
      ? found
      : unknown("unknown-schema");
  }
}
