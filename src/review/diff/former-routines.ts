// What the routines of the changed files looked like in the base.
import { addTo } from "../../collections.js";
import type { SourceFile } from "../../engine/workspace.js";
import { LIMITS } from "../../limits.js";
import type { Signature } from "../../resolve/names/entities.js";
import { enclosingNames, type Environment, environmentsOf } from "../../resolve/names/environment.js";
import { isRoutine, type Parameter, type Routine } from "../../syntax/facts.js";
import { typeAndDefault } from "./written.js";
import { headingOf, heirsIn } from "../mend/successors.js";

/** Each routine with its overloads, by where they are declared and their name. */
function overloadsIn({ path, facts }: SourceFile): Map<string, Routine[]> {
  const overloads = new Map<string, Routine[]>();
  for (const scope of environmentsOf(path, facts)) {
    const { group = "", schema = "" } = scope.within?.unit ?? {};
    for (const routine of scope.declarations.filter(isRoutine))
      addTo(overloads, `${group} ${schema} ${enclosingNames(scope).join(".")} ${routine.name}`, routine);
  }
  return overloads;
}

/** From the new names of a routine's parameters to the old, if one of `former` differs from it in names alone. */
function formerNamesOf(current: Routine, former: readonly Routine[]): Map<string, string> | undefined {
  if (former.some((old) => headingOf(old) === headingOf(current))) return undefined;
  const [renames, ...rivals] = former
    .map((old) => [...heirsIn(current, old)])
    .filter((heirs) => heirs.length === current.parameters.length && heirs.every(([, now]) => now))
    .map((heirs) => heirs.map(([was, now]): [string, string] => [now?.name ?? "", was.name]));
  return renames && rivals.every((rival) => rival.join() === renames.join()) ? new Map(renames) : undefined;
}

export interface Redefined {
  old: Routine;
  current: Routine;
}

export class FormerRoutines {
  private readonly redefined = new Map<string, Redefined[]>();
  private readonly changed = new Set<string>();
  /** By name, for the routines in which a parameter has left its place: their packages or types, or "" for none. */
  private readonly reordered = new Map<string, string[]>();
  /** The places in the head of the parameters that would count as renamed, but for a default that is written otherwise. */
  private readonly replacements = new Set<string>();
  private readonly byPlace = new Map<string, Routine[]>();
  /** The old name of each renamed parameter, by its place in the head. */
  private readonly names = new Map<string, string>();

  add(before: SourceFile, after: SourceFile): void {
    const former = overloadsIn(before);
    for (const [key, current] of former.size > 0 ? overloadsIn(after) : []) {
      const old = former.get(key);
      if (!old || old.length + current.length > LIMITS.overloads) continue;
      if (old.map(headingOf).join() === current.map(headingOf).join()) continue;
      const lost = old.filter((one) => current.every((routine) => headingOf(one) !== headingOf(routine)));
      for (const routine of current) {
        if (old.every((one) => headingOf(one) !== headingOf(routine))) this.noteChange(before, after, lost, routine);
        this.byPlace.set(`${routine.start} ${after.path}`, old);
        const names = formerNamesOf(routine, old);
        for (const { name, start } of routine.parameters) {
          const was = names?.get(name) ?? name;
          if (was !== name) this.names.set(`${start} ${after.path}`, was);
        }
      }
    }
  }

  private noteChange(before: SourceFile, after: SourceFile, former: readonly Routine[], current: Routine): void {
    const defaultOf = ({ source }: SourceFile, { start }: Parameter): string | undefined =>
      typeAndDefault(source.text, start, "").default?.key;
    const unit = after.facts.units.findLast(({ start }) => start <= current.start);
    let hasMoved = false;
    for (const old of former) {
      if (old.defined && current.defined) addTo(this.redefined, after.path, { old, current });
      for (const [at, [was, now]] of [...heirsIn(current, old)].entries()) {
        hasMoved ||= now !== current.parameters[at];
        if (now && now.name !== was.name && defaultOf(before, was) !== defaultOf(after, now))
          this.replacements.add(`${now.start} ${after.path}`);
      }
    }
    this.changed.add(current.name);
    if (hasMoved) addTo(this.reordered, current.name, unit?.kind === "standalone" ? "" : (unit?.name ?? ""));
  }

  /** Whether any routine of this name has a new heading. */
  isChanged(name: string): boolean {
    return this.changed.has(name);
  }

  /** Without an `owner`, any routine of this name counts. */
  isReordered(name: string, owner?: string): boolean {
    return this.reordered.get(name)?.some((own) => owner === undefined || own === owner || own === "") ?? false;
  }

  /** Whether the parameter only looks like an old one under a new name. */
  isReplacement({ path }: Signature, { start }: Parameter): boolean {
    return this.replacements.has(`${start} ${path}`);
  }

  /** The routines with a body and a new heading in this file of the head, each with what it may have been. */
  redefinedIn(path: string): Redefined[] {
    return this.redefined.get(path) ?? [];
  }

  /** The base's routines of this name. None if their headings are unchanged. */
  of({ path, routine }: Signature): Routine[] {
    return this.byPlace.get(`${routine.start} ${path}`) ?? [];
  }

  /** From new name to old, for the renamed parameters of the routines around this scope of the head. */
  namesAround(scope: Environment | undefined): Map<string, string> {
    if (!scope?.parent || this.names.size === 0) return new Map();
    const names = this.namesAround(scope.parent);
    for (const { name, start } of scope.declarations) {
      const was = this.names.get(`${start} ${scope.path}`);
      if (was === undefined) names.delete(name);
      else names.set(name, was);
    }
    return names;
  }
}
