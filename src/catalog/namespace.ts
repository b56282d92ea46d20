// What a stored name stands for. Objects and private synonyms share one namespace, and public synonyms come after it.
import { distinctBy, remember } from "../base/collections.js";
import { LIMITS } from "../base/limits.js";
import type { Reason } from "../base/unknown.js";
import type { Unit } from "../model/facts.js";
import { isPlaceholder } from "../syntax/names.js";
import { afterAlterations } from "./alterations.js";
import type { Definition } from "./catalog.js";
import type { CopyChoice } from "./copy-choice.js";
import { ownerOf } from "./owners.js";
import { isPassedOver } from "./passed-over.js";
import { PAST_LIMIT } from "./past-limits.js";

/**
 * A reason stands for something that is there, but out of sight, such as wrapped code. `not-declared` is a synonym for
 * something that the repository lacks.
 */
export type Stored = Definition | Reason | undefined;

/** Copies that are out of sight all give the same outcome, whatever the reason. */
const outcomeOf = (meaning: Stored): unknown => (typeof meaning === "string" ? meaning === "not-declared" : meaning);

interface StoredName {
  name: string;
  schema: string | undefined;
  /** The code names the schema, so public synonyms do not count. */
  isExplicit: boolean;
}

export class Namespace {
  private readonly altered = new Map<Unit, Definition>();
  private synonymsLeft = 0;

  constructor(private readonly choice: CopyChoice) {}

  /** Synonyms can tie at each step, so all the ways are followed to their ends before one is chosen. */
  find(sought: StoredName): Stored {
    this.synonymsLeft = LIMITS.synonymSteps;
    const meanings = distinctBy(this.meanings(sought, []), outcomeOf);
    if (this.synonymsLeft < 0) this.choice.viewpoint.catalog.limitsPassed.add(PAST_LIMIT.synonymSteps(sought.name));
    return meanings.every((meaning) => typeof meaning === "object")
      ? this.choice.oneOf(meanings)
      : this.choice.choose(meanings);
  }

  /** `followed` are the synonyms that have led here. */
  private meanings({ name, schema: written, isExplicit }: StoredName, followed: Unit[]): Stored[] {
    const { choice } = this;
    const schema = written !== undefined && isPlaceholder(written) ? undefined : written;
    const external = (): Definition | undefined =>
      choice.findExternal({ group: "object", name, schema: isExplicit ? schema : undefined });
    const copies = this.candidates({ name, schema, isExplicit }, followed);
    if (copies.length === 0)
      return [external() ?? (this.isCreatedDynamically(name, schema) ? "unreadable" : undefined)];
    return copies.flatMap((copy): Stored[] => {
      const found = remember(this.altered, copy.unit, () => afterAlterations(copy, choice.viewpoint, choice.position));
      const { kind, group } = found.unit;
      if (kind === "sealed" || (group === "body" && kind !== "package"))
        return [external() ?? found.sealedBecause ?? (kind === "sealed" ? "unreadable" : "no-specification")];
      // An export knows the specification that a lone body lacks.
      if (group === "body")
        return [choice.viewpoint.catalog.external(name)[0]?.origin === "export" ? external() : found];
      return kind === "synonym" ? this.targetsOf(found, [...followed, copy.unit]) : [found];
    });
  }

  private targetsOf(synonym: Definition, followed: Unit[]): Stored[] {
    const [name, qualifier] = synonym.unit.target?.toReversed() ?? [];
    if (name === undefined || isPlaceholder(name)) return ["remote"];
    if (this.synonymsLeft-- <= 0) return ["limit"];
    const sought = { name, schema: qualifier ?? ownerOf(synonym), isExplicit: qualifier !== undefined };
    return this.meanings(sought, followed).map((meaning) => meaning ?? "not-declared");
  }

  /** What the name may stand for: an object or a private synonym, else a lone body, else a public synonym. */
  private candidates({ name, schema, isExplicit }: StoredName, followed: Unit[]): Definition[] {
    const { choice } = this;
    const { viewpoint } = choice;
    const isFollowed = followed.some((synonym) => synonym.name === name);
    const inSchema = (owner: string | undefined): Definition[] => {
      const wanted = { group: "object", name, schema: owner } as const;
      const named = choice.copies({ ...wanted, among: "namespace" });
      // `create synonym mail for app.mail` leads on to another synonym only if that is surely one of APP.
      const isFurther = (copy: Definition): boolean =>
        copy.unit.group === "synonym" &&
        owner !== undefined &&
        ownerOf(copy) === owner &&
        !followed.includes(copy.unit);
      const objects = isFollowed ? [...named.filter(isFurther), ...choice.copies(wanted)] : named;
      if (objects.length > 0) return objects;
      return choice.copies({ group: "body", name, schema: owner }).filter((body) => !isPassedOver(body, viewpoint));
    };
    let own = inSchema(schema);
    // The schemas of the configuration may be one schema's names in different databases.
    const { ownSchemas } = viewpoint.catalog;
    if (own.length === 0 && schema !== undefined && ownSchemas.has(schema))
      own = inSchema(undefined).filter((copy) => ownSchemas.has(ownerOf(copy) ?? ""));
    const isSurelyOwn = (copy: Definition): boolean =>
      ownerOf(copy) === schema && (schema !== undefined || copy.path === viewpoint.path);
    const mayBePublic = !isExplicit && !isFollowed && !own.some(isSurelyOwn);
    const synonyms = mayBePublic ? choice.copies({ group: "synonym", name, among: "public" }) : [];
    return [...own, ...synonyms.filter(({ unit }) => own.length === 0 || unit.kind !== "sealed")];
  }

  /** Whether dynamic SQL creates a private synonym of this name. */
  private isCreatedDynamically(name: string, schema: string | undefined): boolean {
    return this.choice.copies({ group: "synonym", name, schema }).some(({ unit }) => unit.kind === "sealed");
  }
}
