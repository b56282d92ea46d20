// The view of the diff of items that the mender and the pairing of calls use: which routines have a new heading, which
// of those have reordered their parameters, and what a renamed parameter was called.
import { addTo } from "../../base/collections.js";
import { LIMITS } from "../../base/limits.js";
import type { Routine } from "../../model/facts.js";
import type { Signature } from "../../resolve/names/entities.js";
import type { Environment } from "../../resolve/names/environment.js";
import type { DeclaredRoutine, OverloadsChange } from "./declarations.js";
import type { Counterparts, FileItems, ItemDiff } from "./item-diff.js";
import { headingOf } from "./parameters.js";

export interface Redefined {
  old: Routine;
  current: Routine;
  counterparts: Counterparts;
}

const hasHeadingOf = ({ routine }: DeclaredRoutine, others: readonly DeclaredRoutine[]): boolean =>
  others.some((other) => headingOf(other.routine) === headingOf(routine));

export class RoutineChanges {
  private readonly redefined = new Map<string, Redefined[]>();
  private readonly changed = new Set<string>();
  /** By name, for the routines in which a parameter has left its position: their packages or types, or "" for none. */
  private readonly reordered = new Map<string, string[]>();
  /** The base's overloads, by the offset and path of a routine in the head. */
  private readonly formerOverloads = new Map<string, DeclaredRoutine[]>();
  /** The old name of each renamed parameter, by its offset and path in the head. */
  private readonly names = new Map<string, string>();

  constructor(readonly items: ItemDiff) {
    for (const file of items.files.values())
      for (const overloads of file.declarations.overloads) this.add(file, overloads);
  }

  /** Whether any routine of this name has a new heading. */
  isChanged(name: string): boolean {
    return this.changed.has(name);
  }

  /** Without an `owner`, any routine of this name counts. */
  isReordered(name: string, owner?: string): boolean {
    return this.reordered.get(name)?.some((own) => owner === undefined || own === owner || own === "") ?? false;
  }

  /** The routines with a body and a new heading in this file of the head, each with what it may have been. */
  redefinedIn(path: string): Redefined[] {
    return this.redefined.get(path) ?? [];
  }

  /** The base's routines of this name. None if their headings are unchanged. */
  of({ path, routine }: Signature): DeclaredRoutine[] {
    return this.formerOverloads.get(`${routine.start} ${path}`) ?? [];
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

  private add(file: FileItems, { old, current }: OverloadsChange): void {
    if (old.length + current.length > LIMITS.overloads) return;
    const lost = old.filter((one) => !hasHeadingOf(one, current));
    for (const declared of current) {
      this.formerOverloads.set(`${declared.routine.start} ${file.path}`, old);
      if (hasHeadingOf(declared, old)) continue;
      this.noteNewHeading(file, lost, declared);
      this.noteRenames(old, declared);
    }
  }

  private noteNewHeading(
    { path, after }: FileItems,
    lost: readonly DeclaredRoutine[],
    declared: DeclaredRoutine,
  ): void {
    const { routine: current } = declared;
    let hasMoved = false;
    for (const one of lost) {
      const counterparts = this.items.counterparts(one, declared);
      if (one.routine.defined && current.defined)
        addTo(this.redefined, path, { old: one.routine, current, counterparts });
      hasMoved ||= [...counterparts.values()].some((now, at) => now !== current.parameters[at]);
    }
    this.changed.add(current.name);
    if (!hasMoved) return;
    const unit = after.findLast(({ start }) => start <= current.start);
    addTo(this.reordered, current.name, unit?.kind === "standalone" ? "" : (unit?.name ?? ""));
  }

  /** Only where `current` differs from an old overload in names alone, and all such overloads agree on the old names. */
  private noteRenames(old: readonly DeclaredRoutine[], current: DeclaredRoutine): void {
    const { parameters } = current.routine;
    const candidates = old
      .map((one) => [...this.items.counterparts(one, current)])
      .filter((pairs) => pairs.length === parameters.length && pairs.every(([, now]) => now));
    const readings = new Set(candidates.map((pairs) => pairs.map(([was, now]) => [now?.name, was.name]).join()));
    for (const [was, now] of readings.size === 1 ? (candidates[0] ?? []) : [])
      if (now && now.name !== was.name) this.names.set(`${now.start} ${current.path}`, was.name);
  }
}
