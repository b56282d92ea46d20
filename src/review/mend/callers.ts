// Sorts the calls that a change has left behind into those that can be mended, and those that a person must look at.
import type { CallSite } from "../../resolve/resolve-file.js";
import { appliedIn } from "../impact/applied-changesets.js";
import type { ApiDiff } from "../impact/api-table.js";
import type { FormerRoutines } from "../diff/former-routines.js";
import type { ComparedFile } from "../diff/pairing.js";
import { type Mend, mendOf } from "./mends.js";

/** For each call that needs mending, its mend or why it can have none. */
export type Mends = Map<CallSite, Mend | string>;

export function mendsIn(file: ComparedFile, api: ApiDiff, former: FormerRoutines): Mends {
  const mends: Mends = new Map();
  const isApplied = appliedIn(file);
  for (const site of file.head.resolved.sites) {
    const twin = file.sites.get(site);
    const mend = mendOf(site, twin?.isIntact ? twin.before : undefined, former);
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
