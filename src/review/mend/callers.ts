// Sorts the calls of one file that a change has left behind into those that can be mended, and those that a person must
// look at. `doubts.ts` can still withhold a mend, and `rebinding.ts` checks each before it is written.
import type { Signature } from "../../resolve/names/entities.js";
import type { CallSite } from "../../resolve/resolve-file.js";
import type { ItemDiff } from "../diff/item-diff.js";
import type { ComparedFile } from "../diff/pairing.js";
import { headingOf } from "../diff/parameters.js";
import type { RoutineChanges } from "../diff/routine-changes.js";
import type { ApiTable } from "../impact/api-table.js";
import { appliedIn } from "../impact/applied-changesets.js";
import { type Mend, mendOf } from "./mends.js";

/** For each call that needs mending, its mend or why it can have none. */
export type Mends = Map<CallSite, Mend | string>;

/** A call can reach a new heading although its routine's file is unchanged, as when a new migration replaces it. */
async function readHeadings(before: CallSite, after: CallSite, items: ItemDiff): Promise<void> {
  const overloadsOf = ({ forms }: CallSite): Signature[] =>
    forms.flat().flatMap(({ binding }) => (binding.kind === "unknown" ? [] : binding.overloads));
  const [old, current] = [overloadsOf(before), overloadsOf(after)];
  const headingsOf = (overloads: Signature[]): string => overloads.map(({ routine }) => headingOf(routine)).join();
  if (headingsOf(old) !== headingsOf(current)) await items.readHeadings(old, current);
}

export async function mendsIn(file: ComparedFile, api: ApiTable, routines: RoutineChanges): Promise<Mends> {
  const mends: Mends = new Map();
  const isApplied = appliedIn(file);
  for (const site of file.head.resolved.sites) {
    const twin = file.sites.get(site);
    if (twin) await readHeadings(twin.before, site, routines.items);
    const mend = mendOf(site, twin?.isIntact ? twin.before : undefined, routines);
    if (mend === undefined) continue;
    if (typeof mend === "object")
      mend.intent.knownFaults = (twin ? (file.base?.rules.onSite(twin.before) ?? []) : []).map(({ rule }) => rule);
    mends.set(site, isApplied(site.first.start) ? "it stands in a migration whose checksum an edit would break" : mend);
  }
  // A call that cannot be bound draws no finding, though its values may now go astray like any other's.
  for (const use of file.head.resolved.uses) {
    const site = file.siteOf(use);
    const twin = site && file.sites.get(site);
    if (!twin?.isIntact || !site?.first.arguments.length) continue;
    const isUnbound = [site, twin.before].some(({ forms }) =>
      forms.flat().some(({ binding }) => binding.kind === "unknown"),
    );
    if (
      isUnbound &&
      api.differencesAt(use, file).some(({ old, current, breaks }) => old && current && breaks !== "none")
    )
      mends.set(site, "it is not certain which parameters its arguments reach");
  }
  return mends;
}
