import type { Definition } from "../../catalog/catalog.js";
import { ownerOf } from "../../catalog/owners.js";
import { sqlclSource } from "../../migrations/paths.js";
import type { Declaration, FileFacts } from "../../model/facts.js";

/** A scope, tied to its file and to the unit that it stands in. */
export interface Environment {
  parent?: Environment;
  labels: readonly string[];
  declarations: Declaration[];
  doubtful?: readonly string[];
  path: string;
  /** The stored unit that this scope is, or lies within. */
  within?: Definition;
  /** The schema that the code stands in, if that is known. */
  owner?: string;
  /** For code that sees no unit's declarations: the trigger or view that it is, or the unit whose dynamic SQL it is. */
  partOf?: Definition;
}

/** A unit's own members, as opposed to the locals of one of its routines. */
export function isUnitLevel({ within, declarations }: Environment): boolean {
  return within?.unit.declarations === declarations;
}

export function environmentOf(definition: Definition): Environment {
  const { name, declarations, doubtful } = definition.unit;
  return {
    parent: undefined,
    labels: [name],
    declarations,
    doubtful,
    path: definition.path,
    within: definition,
    owner: ownerOf(definition),
    partOf: undefined,
  };
}

/** One for each of the file's scopes, by the same index. */
export function environmentsOf(path: string, { scopes, units }: FileFacts): Environment[] {
  const definitionAt = (index: number | undefined): Definition | undefined => {
    const unit = index === undefined ? undefined : units[index];
    return unit && { unit, path, origin: "repository" };
  };
  const folderOwner = sqlclSource(path)?.schema;
  const environments: Environment[] = [];
  for (const scope of scopes) {
    const { labels, declarations, doubtful } = scope;
    const definition = definitionAt(scope.unit);
    const parent = scope.parent === undefined ? undefined : environments[scope.parent];
    const owner = parent ? parent.owner : (scope.owner ?? folderOwner);
    const partOf = parent ? parent.partOf : definitionAt(scope.partOf);
    environments.push(
      definition
        ? environmentOf(definition)
        : { parent, labels, declarations, doubtful, path, within: parent?.within, owner, partOf },
    );
  }
  return environments;
}

/** The names of the unit and the routines around a scope, outermost first. */
export function enclosingNames(environment: Environment | undefined): string[] {
  return environment ? [...enclosingNames(environment.parent), ...environment.labels] : [];
}
