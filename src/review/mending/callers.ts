// Sorts the calls that a change has left behind into those that can be mended, and those that a person must look at.
import { byPlace, type FileNote } from "../../finding.js";
import type { CallSite } from "../../resolve/resolve-file.js";
import { appliedIn } from "../applied-changesets.js";
import type { NewFinding, Surroundings } from "../new-findings.js";
import type { ComparedFile } from "../pairing.js";
import { type Mend, mendOf } from "./mends.js";

/** For each call that needs mending, its mend or why it can have none. */
export type Mends = Map<CallSite, Mend | string>;

export interface Callers {
  mends: (Mend & { path: string; line: number })[];
  left: FileNote[];
  /** The calls of which it is not sure that they need mending. They are in `left` too. */
  unsure: NewFinding[];
}

export function mendsIn(file: ComparedFile, { api, former }: Surroundings): Mends {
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

export const unsureCalls = ({ unsure }: Callers): FileNote[] =>
  unsure.toSorted(byPlace).map(({ path, line, message }) => ({ path, line, reason: message }));

export function addCallers(callers: Callers, { head }: ComparedFile, mends: Mends, findings: NewFinding[]): void {
  const { path, lines } = head;
  for (const [{ first }, mend] of mends) {
    const line = lines.lineAt(first.start);
    if (typeof mend === "string") callers.left.push({ path, line, reason: mend });
    else callers.mends.push({ ...mend, path, line });
  }
  for (const { line, message, mending } of findings)
    if (mending === "unknown") callers.left.push({ path, line, reason: message });
}
