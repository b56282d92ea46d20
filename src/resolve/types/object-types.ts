// Object types with their inheritance: attributes, methods and constructors.
import { remember } from "../../base/collections.js";
import { LIMITS } from "../../base/limits.js";
import { unknown } from "../../base/unknown.js";
import type { Definition } from "../../catalog/catalog.js";
import type { Remembered } from "../../catalog/copy-choice.js";
import { PAST_LIMIT } from "../../catalog/past-limits.js";
import { declarationsNamed } from "../../model/declarations-named.js";
import { isRoutine, type Parameter, type Routine, type Unit } from "../../model/facts.js";
import { mayBeOneRoutine, signatureOf } from "../calls/signatures.js";
import type { Entity, Signature } from "../names/entities.js";
import { environmentOf } from "../names/environment.js";
import type { ObjectType } from "./data-types.js";
import type { Types } from "./types.js";

/** No member has this name, so the constructors can be remembered under it. */
const CONSTRUCTORS = "";

const nameLists = new WeakMap<ObjectType, string[]>();

export function memberNames(type: ObjectType): string[] {
  return remember(nameLists, type, () =>
    type.lineage.flatMap(({ scope }) =>
      scope.declarations.filter(({ kind }) => kind !== "constructor").map(({ name }) => name),
    ),
  );
}

export function declaresMember({ lineage }: ObjectType, name: string): boolean {
  return lineage.some(({ scope }) =>
    declarationsNamed(scope.declarations, name).some(({ kind }) => kind !== "constructor"),
  );
}

export class ObjectTypes {
  private readonly known = new Map<Unit, Remembered<ObjectType>>();
  private readonly members = new Map<ObjectType, Map<string, Remembered<Entity | undefined>>>();

  constructor(private readonly types: Types) {}

  of(definition: Definition): ObjectType {
    return this.types.choice.remember(this.known, definition.unit, () => this.build(definition));
  }

  /** Nothing where the type surely has no such member. */
  member(type: ObjectType, name: string): Entity | undefined {
    const memory = remember(this.members, type, () => new Map<string, Remembered<Entity | undefined>>());
    return this.types.choice.remember(memory, name, () =>
      name === CONSTRUCTORS ? this.findConstructors(type) : this.findMember(type, name),
    );
  }

  constructors(type: ObjectType): Entity {
    return this.member(type, CONSTRUCTORS) ?? unknown("partial-type");
  }

  private build(definition: Definition): ObjectType {
    const { schema } = this.types;
    const lineage: ObjectType["lineage"] = [];
    let complete = true;
    for (let link: Definition | undefined = definition; link;) {
      const { name, doubtful, target }: Unit = link.unit;
      const scope = environmentOf(link);
      lineage.push({ name, id: name, owner: scope.owner, scope });
      complete &&= !doubtful && !schema.alterationsOf(link).some((alteration) => alteration.doubtful);
      if (!target) break;
      const parent = schema.definitionAt(target, schema.ownerOf(scope));
      if (lineage.length === LIMITS.supertypes && new Set(lineage.map(({ id }) => id)).size === lineage.length)
        this.types.choice.viewpoint.catalog.limitsPassed.add(PAST_LIMIT.supertypes(definition.unit.text));
      link = parent?.unit.kind === "type" && lineage.length < LIMITS.supertypes ? parent : undefined;
      complete &&= link !== undefined;
    }
    const { name } = definition.unit;
    return { kind: "object", name, id: name, owner: lineage[0]?.owner, definition, lineage, complete };
  }

  private findMember({ lineage, complete }: ObjectType, name: string): Entity | undefined {
    const found = lineage.map(({ scope }) => ({ scope, declarations: declarationsNamed(scope.declarations, name) }));
    for (const { scope, declarations } of found) {
      const [attribute, rival] = declarations.filter(({ kind }) => kind === "variable");
      if (attribute) return rival ? unknown("declared-twice") : this.types.entityOf(attribute, scope);
    }
    if (!complete) return unknown("partial-type");
    if (found.some(({ declarations }) => declarations.length > LIMITS.overloads)) return unknown("limit");
    // Overloads accumulate down the chain; an override replaces the one that it matches.
    const overloads: Signature[] = [];
    for (const { scope, declarations } of found) {
      const own = declarations.filter(isRoutine).filter(({ kind }) => kind !== "constructor");
      const isOverridden = (method: Signature): boolean =>
        overloads.some((override) => mayBeOneRoutine(override, method, this.types));
      overloads.push(...own.map((routine) => signatureOf(routine, scope)).filter((method) => !isOverridden(method)));
    }
    return overloads.length > 0 ? { kind: "routines", overloads } : undefined;
  }

  private findConstructors({ definition: { unit, origin }, lineage, complete }: ObjectType): Entity {
    const scope = lineage[0]?.scope;
    const attributes = lineage
      .toReversed()
      .flatMap((owner) =>
        owner.scope.declarations.flatMap((attribute) => (attribute.kind === "variable" ? [{ attribute, owner }] : [])),
      );
    if (!scope || !complete) return unknown("partial-type");
    if (attributes.some(({ attribute }) => attribute.conditional)) return unknown("conditional");
    const parameters = attributes.map(({ attribute: { name, text, start, type } }): Parameter => ({
      name,
      text,
      start,
      type,
      mode: "in",
    }));
    const { name, text, start, line, endLine = line } = unit;
    const routine: Routine = { kind: "constructor", name, text, start, line, endLine, parameters };
    const implicit: Signature = {
      ...signatureOf(routine, scope),
      parameterScopes: attributes.map(({ owner }) => owner.scope),
    };
    const written = unit.declarations
      .filter(isRoutine)
      .filter(({ kind }) => kind === "constructor")
      .map((own) => signatureOf(own, scope));
    // Our lists of Oracle's types leave out the attributes, which are internal.
    const isHidden = origin === "oracle" || written.some((own) => mayBeOneRoutine(own, implicit, this.types));
    return { kind: "routines", overloads: isHidden ? written : [implicit, ...written] };
  }
}
