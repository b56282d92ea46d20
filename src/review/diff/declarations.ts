// Pairs the declarations of one file before and after a change, private and local ones included. It is the part of the
// diff of items that tells which names are gone, and which routines have another heading.
import { addTo } from "../../base/collections.js";
import type { SourceFile } from "../../engine/workspace.js";
import { type Declaration, isRoutine, type Routine } from "../../model/facts.js";
import { enclosingNames, type Environment, environmentsOf } from "../../resolve/names/environment.js";
import { headingOf } from "./parameters.js";

/** A routine, and where it is declared. The `Signature` that a call is bound to is one. */
export interface DeclaredRoutine {
  routine: Routine;
  path: string;
  scope: Environment;
  /** For a default constructor: where each attribute is declared. */
  parameterScopes?: Environment[];
}

/** The routines of one name in one scope. Neither list is empty. */
export interface OverloadsChange {
  old: DeclaredRoutine[];
  current: DeclaredRoutine[];
}

export interface DeclarationChanges {
  /** By `declarationKey`, what the base declares and the head does not. */
  removed: Map<string, Declaration>;
  /** The keys of what both declare. */
  kept: Set<string>;
  /** Where any heading differs. */
  overloads: OverloadsChange[];
}

interface Declared {
  declaration: Declaration;
  scope: Environment;
}

/** The same in both revisions. The blocks and loops of a routine share its key, and so do its overloads. */
export function declarationKey(scope: Environment, name: string): string {
  const { group = "", schema = "" } = scope.within?.unit ?? {};
  return `${group} ${schema} ${enclosingNames(scope).join(".")} ${name}`;
}

function declarationsIn({ path, facts }: SourceFile): Map<string, Declared[]> {
  const byKey = new Map<string, Declared[]>();
  for (const scope of environmentsOf(path, facts))
    for (const declaration of scope.declarations)
      addTo(byKey, declarationKey(scope, declaration.name), { declaration, scope });
  return byKey;
}

function routinesAmong(declared: readonly Declared[] = []): DeclaredRoutine[] {
  return declared.flatMap(({ declaration, scope }) =>
    isRoutine(declaration) ? { routine: declaration, path: scope.path, scope } : [],
  );
}

const headingsOf = (routines: DeclaredRoutine[]): string => routines.map(({ routine }) => headingOf(routine)).join();

export function changedDeclarations(before: SourceFile, after: SourceFile): DeclarationChanges {
  const changes: DeclarationChanges = { removed: new Map(), kept: new Set(), overloads: [] };
  if (before.sha === after.sha || before.facts.scopes.length === 0) return changes;
  const [inBase, inHead] = [declarationsIn(before), declarationsIn(after)];
  for (const [key, declared] of inBase)
    if (inHead.has(key)) changes.kept.add(key);
    else changes.removed.set(key, (declared.at(-1) as Declared).declaration);
  for (const [key, declared] of inHead) {
    const [old, current] = [routinesAmong(inBase.get(key)), routinesAmong(declared)];
    if (old.length > 0 && current.length > 0 && headingsOf(old) !== headingsOf(current))
      changes.overloads.push({ old, current });
  }
  return changes;
}
