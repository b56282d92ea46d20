// The places that name a stored object of the repository, whether they call it or not.
import { distinctBy } from "../base/collections.js";
import type { Definition } from "../catalog/catalog.js";
import { ownerOf } from "../catalog/owners.js";
import type { Reference, Unit } from "../model/facts.js";
import type { Span } from "../source/span.js";
import type { Entity, Source } from "./names/entities.js";
import type { Environment } from "./names/environment.js";

/** A stored object, or a public member of one. Names are keys, as in `BILLING`. */
export interface StoredItem {
  definition: Definition;
  object: string;
  schema?: string;
  kind: Unit["kind"];
  /** The file that defines the object. */
  path: string;
  member?: string;
  /** A field of the record type that `member` is. */
  field?: string;
  /** Such as `billing.charge`, as declared. */
  text: string;
  /** Where the member or else the object is declared, if that is known. */
  line: number;
}

/**
 * The span covers the names, without arguments. `ut.expect(x).to_equal(y)` holds two uses, `ut.expect` and `to_equal`.
 * A use starts at the same name whatever its state, so its start pairs it with itself in another revision.
 */
export type Use = Span & { reference: Reference; scope: Environment } & (
    | { state: "found"; item: StoredItem }
    /** The object is there, and lacks this member. Where that is sure, a call site reports it. */
    | { state: "no-member"; item: StoredItem }
    /** Nothing in reach declares the name. In SQL, most such names are columns. */
    | { state: "absent"; names: string[] }
  );

export function itemOf({ definition, member, field }: Source): StoredItem | undefined {
  const { unit, path, origin } = definition;
  if (origin !== "repository") return undefined;
  return {
    definition,
    object: unit.name,
    schema: ownerOf(definition),
    kind: unit.kind,
    path,
    member: member?.name,
    field: field?.name,
    text: `${unit.text}${member ? `.${member.text}` : ""}${field ? `.${field.text}` : ""}`,
    line: member?.line ?? unit.line,
  };
}

/** The stored object or public member that an entity is. */
export function sourceOf(entity: Entity): Source | undefined {
  switch (entity.kind) {
    case "package":
    case "table":
      return { definition: entity.definition };
    case "routines":
      return entity.overloads[0]?.source;
    case "value":
      return entity.source;
    case "type": {
      if ("source" in entity) return entity.source;
      const type = entity.type();
      return type.kind === "object" ? { definition: type.definition } : undefined;
    }
    default:
      return undefined;
  }
}

/** From the uses of each reference under each choice of copies: those on whose state all choices agree. */
export function agreedUses(readings: readonly (readonly { uses: Use[] }[])[]): Use[] {
  const agreed: Use[] = [];
  for (const choices of readings) {
    for (const use of choices[0]?.uses ?? []) {
      const isIn = ({ uses }: { uses: Use[] }): boolean =>
        uses.some(({ start, state }) => use.start === start && use.state === state);
      if (choices.length === 1 || choices.every(isIn)) agreed.push(use);
    }
  }
  // Code under `$IF` may be read once for each branch.
  return distinctBy(agreed, ({ start }) => start);
}
