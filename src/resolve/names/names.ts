// Name look-up: inner scopes first, then the unit's specification, then the schema.
import { remember } from "../../base/collections.js";
import { LIMITS } from "../../base/limits.js";
import { unknown } from "../../base/unknown.js";
import type { Definition } from "../../catalog/catalog.js";
import type { CopyChoice, Remembered } from "../../catalog/copy-choice.js";
import { PAST_LIMIT } from "../../catalog/past-limits.js";
import { declarationsNamed } from "../../model/declarations-named.js";
import { type Declaration, isRoutine, type Routine } from "../../model/facts.js";
import { isPlaceholder } from "../../syntax/names.js";
import { mayBeOneRoutine, signatureOf } from "../calls/signatures.js";
import type { RecordType } from "../types/data-types.js";
import { declaresMember } from "../types/object-types.js";
import { rowOfTable } from "../types/records.js";
import type { Types } from "../types/types.js";
import { collectionMethod, isStandard } from "./built-ins.js";
import { type Entity, isAbsent, type Signature, sourceWithin, UNKNOWN_VALUE, type Value, valueOf } from "./entities.js";
import { type Environment, environmentOf, isUnitLevel } from "./environment.js";
import type { Schema } from "./schema.js";
import { StoredNames } from "./stored-names.js";

/** Whether all that declares the entity stands under `$IF`. `own` are the declarations of the scope in which it was found. */
function mayNotExist(entity: Entity, own: Declaration[]): boolean {
  if (entity.kind === "routines") return entity.overloads.every(({ routine }) => routine.conditional);
  const member = entity.kind === "value" || entity.kind === "type" ? entity.source?.member : undefined;
  return own.length > 0 ? own.every(({ conditional }) => conditional) : member?.conditional === true;
}

export class Names {
  private readonly members = new Map<Declaration[], Map<string, Remembered<Entity | undefined>>>();
  readonly stored: StoredNames;

  constructor(
    private readonly choice: CopyChoice,
    private readonly schema: Schema,
    private readonly types: Types,
  ) {
    this.stored = new StoredNames(schema, types, ({ unit }, scope) => this.entityOf([[scope, unit.declarations]]));
  }

  /** `next` is the name after the dot, if one follows: only then can this one be a label or a schema. */
  lookUp(from: Environment, position: number, name: string, next?: string): Entity {
    return this.declared(from, position, name, next) ?? this.outside(from, name, next);
  }

  /** What the scopes from `from` outwards make of the name. */
  declared(from: Environment | undefined, position: number, name: string, next?: string): Entity | undefined {
    for (let scope = from; from && scope; scope = scope.parent) {
      const own = declarationsNamed(scope.declarations, name);
      // Most scopes are loops and blocks that have nothing to do with the name.
      if (scope.parent && !scope.doubtful && own.length === 0 && !scope.labels.includes(name)) continue;
      const declared = this.declaredIn(scope, position, name, next !== undefined);
      const isType = isUnitLevel(scope) && scope.within?.unit.kind === "type";
      if (declared && isType && declared.kind === "value") return this.attributeOfSelf(declared, from, position);
      if (declared)
        return mayNotExist(declared, own) && this.isDeclaredOutside(scope, position, name, next)
          ? unknown("conditional")
          : declared;
      const qualifies = next !== undefined && scope.labels.includes(name) && !isType;
      if (qualifies && this.declaredIn(scope, position, next, true)) return { kind: "scope", environment: scope };
    }
    return undefined;
  }

  isDeclaredType(from: Environment, position: number, name: string): boolean {
    return this.declared(from, position, name)?.kind === "type";
  }

  /** The procedures and functions of this name that the nearest scope with any declares below `position`. */
  declaredLater(from: Environment | undefined, position: number, name: string): Signature[] {
    if (!from) return [];
    const later = declarationsNamed(from.declarations, name).filter(({ start }) => start > position);
    if (later.length === 0) return this.declaredLater(from.parent, position, name);
    const entity = later.some(({ kind, conditional }) => conditional ?? kind === "cursor")
      ? undefined
      : this.entityOf([[from, later]]);
    return entity?.kind === "routines" ? entity.overloads : [];
  }

  /** Follows a dotted name that holds no calls, as in a declaration. Behind a schema that is only a guess, all is unknown. */
  follow(from: Environment, position: number, path: readonly string[]): Entity {
    const [first = "", ...rest] = path;
    const head = this.lookUp(from, position, first, rest[0]);
    const doubt = head.kind === "schema" ? this.schema.doubtAbout(first, rest[0], from) : undefined;
    if (doubt) return unknown(doubt);
    return rest.reduce(
      (entity, name, at) => this.member(this.asOwner(entity), name, position, rest[at + 1]) ?? unknown("not-declared"),
      head,
    );
  }

  /** In `c.name%type`, a cursor stands for its row. */
  asOwner(entity: Entity): Entity {
    const [cursor] = entity.kind === "routines" ? entity.overloads : [];
    return cursor?.routine.kind === "cursor" ? valueOf(() => this.types.resultType(cursor)) : entity;
  }

  /** Nothing where the owner is fully known and has no such member. */
  member(owner: Entity, name: string, position: number, next?: string): Entity | undefined {
    if (isPlaceholder(name)) return unknown("substitution");
    switch (owner.kind) {
      case "scope":
        return this.declaredIn(owner.environment, position, name, true);
      case "package":
        return (
          this.declaredIn(environmentOf(owner.definition), Infinity, name, true) ??
          (owner.definition.unit.group === "body" ? unknown("no-specification") : undefined)
        );
      case "schema":
        return this.stored.memberOfSchema(owner.name, name, next);
      case "table":
        return this.field(rowOfTable(owner.definition), name);
      case "type":
        return this.staticMember(owner, name);
      case "value":
        return this.memberOfValue(owner, name);
      default:
        return owner.kind === "unknown" ? owner : unknown("unknown-type");
    }
  }

  /** STANDARD comes before the schema. A function that only SQL has does not. */
  private outside(from: Environment, name: string, next: string | undefined): Entity {
    if (next === undefined && isStandard(name)) return { kind: "built-in", name };
    return this.stored.lookUp(from, name, next);
  }

  private isDeclaredOutside(scope: Environment, position: number, name: string, next: string | undefined): boolean {
    const outer = this.declared(scope.parent, position, name, next) ?? this.outside(scope, name, next);
    return outer.kind !== "schema" && !isAbsent(outer);
  }

  /** In a method, a bare attribute is SELF's, and cannot be changed where SELF cannot. */
  private attributeOfSelf(attribute: Value, from: Environment, position: number): Value {
    let method = from;
    while (method.parent?.parent) method = method.parent;
    const [self] = declarationsNamed(method.declarations, "SELF");
    return self?.kind === "variable" && self.start < position ? { ...attribute, readOnly: self.readOnly } : attribute;
  }

  private declaredIn(scope: Environment, position: number, name: string, isQualifier: boolean): Entity | undefined {
    const all = declarationsNamed(scope.declarations, name);
    const isAllVisible = (all.at(-1)?.start ?? -1) < position;
    const visible = isAllVisible ? all : all.filter(({ start }) => start < position);
    const unit = isUnitLevel(scope) ? scope.within : undefined;
    if (unit && unit.unit.kind !== "type") {
      const find = (): Entity | undefined => this.declaredInUnit(unit, scope, name, visible);
      if (!isAllVisible) return find();
      return this.choice.remember(
        remember(this.members, scope.declarations, () => new Map<string, Remembered<Entity | undefined>>()),
        name,
        find,
      );
    }
    if (scope.doubtful?.includes(name)) return unknown("unreadable");
    if (unit) return this.declaredInType(unit, name, isQualifier);
    const first = visible[0];
    return first?.kind === "variable" && visible.length === 1
      ? this.types.entityOf(first, scope)
      : first && this.entityOf([[scope, visible]]);
  }

  private declaredInUnit(
    definition: Definition,
    scope: Environment,
    name: string,
    visible: Declaration[],
  ): Entity | undefined {
    const all = declarationsNamed(scope.declarations, name);
    const copy = this.choice.copyWith(definition, name);
    // A position means nothing in another copy, so there the name counts unless it comes later here.
    if (copy !== definition)
      return visible.length === 0 && all.length > 0
        ? undefined
        : this.declaredIn(environmentOf(copy), Infinity, name, true);
    if (scope.doubtful?.includes(name)) return unknown("unreadable");
    if (definition.unit.group !== "body") return this.entityOf([[scope, visible]]);

    const tied = this.schema.specificationOf(definition);
    const specification = tied && this.choice.copyWith(tied, name);
    if (specification?.unit.kind !== "package") return this.entityOf([[scope, all]], false);
    if (specification.unit.doubtful?.includes(name)) return unknown("unreadable");
    const exported = declarationsNamed(specification.unit.declarations, name);
    return this.entityOf([
      [environmentOf(specification), exported],
      [scope, visible],
    ]);
  }

  private declaredInType(definition: Definition, name: string, isQualifier: boolean): Entity | undefined {
    const specification = definition.unit.group === "body" ? this.schema.specificationOf(definition) : definition;
    const type = specification?.unit.kind === "type" ? this.types.objectType(specification) : undefined;
    if (type?.kind === "object" && declaresMember(type, name)) return this.types.objects.member(type, name);
    if (name === definition.unit.name) return undefined;
    if (declarationsNamed(definition.unit.declarations, name).length > 0) return unknown("no-specification");
    // An unseen supertype may have a method of this name.
    return (type?.kind === "object" && type.complete) || isQualifier || isStandard(name)
      ? undefined
      : unknown("partial-type");
  }

  /** The earlier of two declarations of one routine wins, since it has the defaults. */
  private entityOf(groups: [Environment, Declaration[]][], defaultsKnown = true): Entity | undefined {
    const found: { scope: Environment; declaration: Declaration }[] = [];
    for (const [scope, declarations] of groups)
      for (const declaration of declarations) found.push({ scope, declaration });
    const first = found[0];
    if (!first) return undefined;
    // A specification and its body may each list every overload.
    if (found.length > 2 * LIMITS.overloads) {
      this.choice.viewpoint.catalog.limitsPassed.add(PAST_LIMIT.overloads(first.declaration.text));
      return unknown("limit");
    }
    if (!found.every(({ declaration }) => isRoutine(declaration))) {
      if (found.length === 1) return this.types.entityOf(first.declaration, first.scope);
      return found.every(({ declaration }) => declaration.kind === "variable")
        ? UNKNOWN_VALUE
        : unknown("declared-twice");
    }
    const overloads: Signature[] = [];
    for (const { scope, declaration } of found) {
      const signature = signatureOf(declaration as Routine, scope, defaultsKnown);
      const completes = (earlier: Signature): boolean =>
        !earlier.routine.defined && mayBeOneRoutine(earlier, signature, this.types);
      const isDefinition = signature.routine.defined ?? signature.routine.query ?? scope !== first.scope;
      if (!isDefinition || !overloads.some(completes)) overloads.push(signature);
    }
    return { kind: "routines", overloads };
  }

  private staticMember(owner: Extract<Entity, { kind: "type" }>, name: string): Entity | undefined {
    const type = owner.type();
    if (type.kind === "record") return this.field(type, name);
    const member = type.kind === "object" ? this.types.objects.member(type, name) : unknown("unknown-type");
    // A member method called through its type takes SELF as an argument.
    return member?.kind === "routines" && member.overloads.some(({ routine }) => routine.method !== "static")
      ? unknown("explicit-self")
      : member;
  }

  private field(record: RecordType, name: string, readOnly?: Value["readOnly"]): Value | undefined {
    const type = this.types.records.field(record, name);
    return type && valueOf(() => type, readOnly, sourceWithin(record.source, name));
  }

  private memberOfValue(owner: Value, name: string): Entity | undefined {
    const type = owner.type();
    if (type.kind === "record") return this.field(type, name, owner.readOnly);
    if (type.kind === "collection") return collectionMethod(name);
    if (type.kind !== "object") return unknown("unknown-type");
    const member = this.types.objects.member(type, name);
    return member?.kind === "value" ? { ...member, readOnly: owner.readOnly } : member;
  }
}
