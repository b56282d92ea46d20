import { sqlclSource } from "../migrations/paths.js";
import type { Definition } from "./catalog.js";

/** The schema that holds the unit, if its script or its folder tells. */
export function ownerOf({ unit, path }: Pick<Definition, "unit" | "path">): string | undefined {
  return unit.schema ?? sqlclSource(path)?.schema;
}

/** Two units whose owners are both untold count as being in one schema, unless different variables stand for them. */
export function haveOneOwner(a: Definition, b: Definition): boolean {
  return ownerOf(a) === ownerOf(b) && a.unit.schemaVariable === b.unit.schemaVariable;
}

export function mayBeOneOwner(a: string | undefined, b: string | undefined): boolean {
  return a === undefined || b === undefined || a === b;
}
