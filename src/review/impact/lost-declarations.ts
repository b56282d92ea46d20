// Unqualified names whose declaration the change takes away: a member of their own package or type, a private routine,
// a parameter or a variable. `check` cannot tell such a name from a stored object that the repository lacks.
import { lazy } from "../../collections.js";
import type { ExaminedFile } from "../../engine/workspace.js";
import { type Environment, environmentsOf } from "../../resolve/names/environment.js";
import type { Use } from "../../resolve/uses.js";
import type { Declaration } from "../../syntax/facts.js";
import type { ApiDiff } from "./api-table.js";
import { type Origin, originsOfDifference } from "./causes.js";
import { type ComparedFile, routineAround } from "../diff/pairing.js";
import type { RemovedUse } from "./removals.js";

type Absent = Extract<Use, { state: "absent" }>;

/** The blocks and loops of a routine share its key, and so do its overloads. */
function keyIn(scope: Environment, name: string): string {
  const { group = "", schema = "" } = scope.within?.unit ?? {};
  return `${group} ${schema} ${routineAround(scope)} ${name}`;
}

function declarationsOf({ path, facts }: ExaminedFile): Map<string, Declaration> {
  const declarations = new Map<string, Declaration>();
  for (const scope of environmentsOf(path, facts))
    for (const declared of scope.declarations) declarations.set(keyIn(scope, declared.name), declared);
  return declarations;
}

function lostInFile({ head, base }: ComparedFile): (use: Absent) => RemovedUse | undefined {
  if (!base || base.sha === head.sha) return () => undefined;
  const [former, current] = [lazy(() => declarationsOf(base)), lazy(() => declarationsOf(head))];
  return (use) => {
    for (let scope: Environment | undefined = use.scope; scope; scope = scope.parent) {
      const key = keyIn(scope, use.names[0] ?? "");
      const was = former().get(key);
      if (!was) continue;
      if (was.conditional || current().has(key)) return undefined;
      const line = base.lines.lineAt(was.start);
      const origin: Origin = { side: "LEFT", path: base.path, name: was.text, first: line, last: line };
      return { use, name: was.text, key: `${base.path} ${key}`, origins: [origin] };
    }
    return undefined;
  };
}

export function lostDeclarations(file: ComparedFile, api: ApiDiff): RemovedUse[] {
  const { uses, absent, bodiesWithoutSpecification } = file.head.resolved;
  const unowned = new Set(absent.filter(({ elsewhere }) => !elsewhere).map(({ name }) => name));
  const lostHere = lostInFile(file);
  return uses.flatMap((use): RemovedUse | [] => {
    const { reference, scope } = use;
    if (use.state !== "absent" || !unowned.has(use.names[0] ?? "") || use.start !== reference.start) return [];
    const unit = scope.within?.unit;
    if (
      reference.branch ||
      reference.use === "table" ||
      bodiesWithoutSpecification.some(({ start }) => start === unit?.start)
    )
      return [];
    const twin = file.uses.get(use);
    if (twin?.before.state === "absent") return [];
    const item = twin?.before.item;
    const isMember = item !== undefined && item.member === use.names[0];
    // In SQL a name without brackets may be a column, unless this very place meant the member before.
    if (reference.inSql && !reference.steps[0]?.arguments && !(isMember && twin?.isIntact)) return [];
    if (isMember) {
      const origins = api.differencesAt(use, file).flatMap(originsOfDifference);
      return { use, name: item.text, key: `${item.object}.${item.member ?? ""}`, origins };
    }
    const removed = unit && api.removedFrom(unit, use.names[0] ?? "");
    if (!removed?.old) return lostHere(use) ?? [];
    return { use, name: removed.old.name, key: removed.old.name.toUpperCase(), origins: originsOfDifference(removed) };
  });
}
