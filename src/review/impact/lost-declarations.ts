// Unqualified names whose declaration the change takes away: a member of their own package or type, a private routine,
// a parameter or a variable. `check` cannot tell such a name from a stored object that the repository lacks.
import type { Environment } from "../../resolve/names/environment.js";
import type { Use } from "../../resolve/uses.js";
import { declarationKey } from "../diff/declarations.js";
import type { ItemDiff } from "../diff/item-diff.js";
import type { ComparedFile } from "../diff/pairing.js";
import type { ApiTable } from "./api-table.js";
import { type Origin, originsOfDifference } from "./causes.js";
import type { RemovedUse } from "./removals.js";

type Absent = Extract<Use, { state: "absent" }>;

function lostInFile({ head, base }: ComparedFile, items: ItemDiff): (use: Absent) => RemovedUse | undefined {
  const { removed, kept } = items.files.get(head.path)?.declarations ?? {};
  if (!base || !removed?.size) return () => undefined;
  return (use) => {
    for (let scope: Environment | undefined = use.scope; scope; scope = scope.parent) {
      const key = declarationKey(scope, use.names[0] ?? "");
      if (kept?.has(key)) return undefined;
      const was = removed.get(key);
      if (!was) continue;
      if (was.conditional) return undefined;
      const line = base.lines.lineAt(was.start);
      const origin: Origin = { side: "LEFT", path: base.path, name: was.text, first: line, last: line };
      return { use, name: was.text, key: `${base.path} ${key}`, origins: [origin] };
    }
    return undefined;
  };
}

export function lostDeclarations(file: ComparedFile, items: ItemDiff, api: ApiTable): RemovedUse[] {
  const { uses, absent, bodiesWithoutSpecification } = file.head.resolved;
  const unowned = new Set(absent.filter(({ elsewhere }) => !elsewhere).map(({ name }) => name));
  const lostHere = lostInFile(file, items);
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
    const removal = unit && api.removedFrom(unit, use.names[0] ?? "");
    if (!removal?.old) return lostHere(use) ?? [];
    return { use, name: removal.old.name, key: removal.old.name.toUpperCase(), origins: originsOfDifference(removal) };
  });
}
