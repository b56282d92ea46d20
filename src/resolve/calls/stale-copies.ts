// A hotfix or an old release can hold a package body without its specification. What it calls may have changed since.
import type { Catalog, Definition } from "../../catalog/catalog.js";
import type { CopyChoice } from "../../catalog/copy-choice.js";
import { nearestPaths } from "../../catalog/nearest-files.js";
import { folderOf } from "../../migrations/paths.js";
import { declarationsNamed } from "../../model/declarations-named.js";
import { isRoutine } from "../../model/facts.js";
import type { Types } from "../types/types.js";
import { haveSameNames } from "./signatures.js";

/** Whether the specifications nearest to this body all have another body nearer to them. */
export function isFarFromSpecification(catalog: Catalog, name: string, path: string): boolean {
  const bodies = catalog.pathsOf("body", name);
  const specifications = bodies.length > 1 ? nearestPaths(catalog.pathsOf("object", name), path) : [];
  return specifications.length > 0 && specifications.every((own) => !nearestPaths(bodies, own).includes(path));
}

/** A body that the team excludes, away from a specification that it does not, is an old one. */
export function isSetAside(body: Definition, specification: Definition, { isExcluded }: Catalog): boolean {
  return (
    isExcluded(body.path) && !isExcluded(specification.path) && folderOf(body.path) !== folderOf(specification.path)
  );
}

/** Whether the body can be quoted as this specification's own. */
export function isBodyOf(specification: Definition, body: Definition, catalog: Catalog): boolean {
  return !isSetAside(body, specification, catalog) && !isFarFromSpecification(catalog, body.unit.name, body.path);
}

/** Whether this body is far from its specification, and was written for another version of it. */
export function isStaleCopy(body: Definition, choice: CopyChoice, types: Types): boolean {
  const { name, declarations } = body.unit;
  const specification = isFarFromSpecification(choice.viewpoint.catalog, name, body.path)
    ? types.schema.specificationOf(body)
    : undefined;
  if (!specification) return false;
  return specification.unit.declarations
    .filter(isRoutine)
    .filter(({ kind, defined, conditional }) => kind !== "cursor" && !defined && !conditional)
    .some(
      (declared) =>
        !declarationsNamed(declarations, declared.name)
          .filter(isRoutine)
          .some((own) => haveSameNames(own, declared)),
    );
}
