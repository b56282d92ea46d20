// Look-up among stored objects: schemas, synonyms, and code outside the repository.
import { remember } from "../../base/collections.js";
import type { Reason } from "../../base/unknown.js";
import { possibleAlterations } from "../../catalog/alterations.js";
import type { Definition } from "../../catalog/catalog.js";
import type { CopyChoice, Remembered } from "../../catalog/copy-choice.js";
import { Namespace, type Stored } from "../../catalog/namespace.js";
import { ownerOf } from "../../catalog/owners.js";
import { sqlclSource } from "../../migrations/paths.js";
import type { Unit } from "../../model/facts.js";
import { isPlaceholder } from "../../syntax/names.js";
import type { Environment } from "./environment.js";

export type { Stored };

export class Schema {
  private readonly specifications = new Map<Unit, Remembered<Definition | undefined>>();
  private readonly objects = new Map<string, Remembered<Stored>>();
  private readonly alterations = new Map<Unit, Unit[]>();
  private readonly namespace: Namespace;

  constructor(private readonly choice: CopyChoice) {
    this.namespace = new Namespace(choice);
  }

  specificationOf(body: Definition): Definition | undefined {
    return this.choice.remember(this.specifications, body.unit, () =>
      this.choice.find({ group: "object", name: body.unit.name, schema: ownerOf(body) }),
    );
  }

  bodyOf(specification: Definition): Definition | undefined {
    return this.choice.find({ group: "body", name: specification.unit.name, schema: ownerOf(specification) });
  }

  /** `schema` is the one that the code names, if `isExplicit`, and otherwise the one that it stands in. */
  find(name: string, schema: string | undefined, isExplicit: boolean): Stored {
    const { viewpoint } = this.choice;
    if (!viewpoint.knows(name) && viewpoint.catalog.external(name).length === 0) return undefined;
    const key = schema === undefined ? name : `${isExplicit} ${schema} ${name}`;
    return this.choice.remember(this.objects, key, () => this.namespace.find({ name, schema, isExplicit }));
  }

  /** What a name of one or two parts means. */
  definitionAt(path: readonly string[], schema?: string): Definition | undefined {
    const qualifier = path.at(-2);
    const found =
      path.length > 2 ? undefined : this.find(path.at(-1) ?? "", qualifier ?? schema, qualifier !== undefined);
    return typeof found === "string" ? undefined : found;
  }

  /** Whether DDL, a session, a SQLcl project's folder, the configuration or an export says that `schema` is one. */
  isKnown(schema: string, member: string): boolean {
    const { catalog } = this.choice.viewpoint;
    return (
      catalog.isSchema(schema) ||
      catalog.external(member).some(({ unit }) => unit.schema === schema) ||
      catalog.pathsOf("object", member).some((path) => sqlclSource(path)?.schema === schema)
    );
  }

  /**
   * The schema in which the scope's unqualified names resolve. A body is in its specification's. With invoker's rights,
   * dynamic SQL has none of its own.
   */
  ownerOf({ owner, within, partOf }: Environment): string | undefined {
    const home = within ?? partOf;
    if (!home || (within && owner !== undefined)) return owner;
    const specification = home.unit.group === "body" ? this.specificationOf(home) : home;
    if (!within && specification?.unit.invokerRights) return undefined;
    return owner ?? (specification && ownerOf(specification));
  }

  /** Whether the object is in the very schema that the scope's names resolve in. */
  isSurelyOwn(definition: Definition, scope: Environment): boolean {
    const owner = ownerOf(definition);
    return owner !== undefined && owner === this.ownerOf(scope);
  }

  /** In `x.tariff.quote`, an `x` that nothing names may be a stranger's schema with its own `tariff`. Nothing where `x` is surely ours. */
  doubtAbout(schema: string, name: string | undefined, scope: Environment): Reason | undefined {
    if (name === undefined || isPlaceholder(schema)) return undefined;
    const home = scope.within ?? scope.partOf;
    // A package has no need to qualify its own name, so it may well be passing the work on to a namesake.
    const isNamesake = home?.unit.name === name && this.ownerOf(scope) === undefined;
    const { ownSchemas } = this.choice.viewpoint.catalog;
    if (ownSchemas.has(schema)) return undefined;
    if (isNamesake) return "other-schema";
    if (!this.isKnown(schema, name)) return ownSchemas.size > 0 ? "other-schema" : "unknown-schema";
    // The configuration says whose the units without an owner are.
    const found = ownSchemas.size > 0 ? this.find(name, schema, true) : undefined;
    return typeof found === "object" && found.origin === "repository" && ownerOf(found) === undefined
      ? "other-schema"
      : undefined;
  }

  /** The ALTER commands that may have changed this table or type, beyond what its definition shows. */
  alterationsOf(definition: Definition): Unit[] {
    return remember(this.alterations, definition.unit, () => possibleAlterations(definition, this.choice.viewpoint));
  }
}
