// Most references cannot be calls: they are tables, columns and SQL's own functions. A check passes over them unless
// their type is needed for an argument. A review does not, since it also wants the uses of tables and constants.
import { remember } from "../base/collections.js";
import { type FileFacts, isRoutine, type Reference } from "../model/facts.js";
import { isSqlFunction } from "./names/built-ins.js";
import type { Environment } from "./names/environment.js";

/** A table or a lone name that is never called can only be absent, which proves nothing without a base to compare. */
export function mayHaveFault({ use, steps, inSql, receiver }: Reference): boolean {
  if (use === "table") return false;
  if (steps.length > 1) return true;
  const step = steps[0];
  const isBuiltIn = use === "value" && inSql && !receiver && step?.arguments && isSqlFunction(step.name ?? "");
  return use !== "name" && !isBuiltIn;
}

/** The references by which one unit or block writes one word in SQL, without brackets or a dot. */
export interface BareWord {
  name: string;
  /** The outermost scope around them. */
  scope: Environment;
  indexes: number[];
}

/**
 * `status` in `where status = 1` is a call only if it names a function. Where no declaration in the file can decide
 * that, it is the same throughout a unit, so one look-up does for all its uses there.
 */
export class BareWords {
  readonly all: BareWord[] = [];
  private readonly byScope = new Map<Environment, Map<string, BareWord>>();

  /** `declared` comes from `namesToLookUpInPlace`. */
  constructor(private readonly declared: ReadonlySet<string>) {}

  /** Returns whether the reference is such a word. */
  add({ unlessColumn, steps, receiver }: Reference, index: number, from: Environment): boolean {
    const name = steps[0]?.name;
    if (!unlessColumn || receiver || name === undefined || steps.length > 1 || steps[0]?.arguments) return false;
    if (this.declared.has(name)) return false;
    let scope = from;
    while (scope.parent) scope = scope.parent;
    const words = remember(this.byScope, scope, newWords);
    let word = words.get(name);
    if (!word) {
      words.set(name, (word = { name, scope, indexes: [] }));
      this.all.push(word);
    }
    word.indexes.push(index);
    return true;
  }
}

const newWords = (): Map<string, BareWord> => new Map();

/** The file's routines, and all that its outermost scopes declare. What these mean depends on where they are used. */
export function namesToLookUpInPlace({ units, scopes }: FileFacts): Set<string> {
  const names = new Set<string>();
  for (const { declarations } of units) for (const { name } of declarations) names.add(name);
  for (const { declarations, parent } of scopes)
    for (const declaration of declarations)
      if (parent === undefined || isRoutine(declaration)) names.add(declaration.name);
  return names;
}
