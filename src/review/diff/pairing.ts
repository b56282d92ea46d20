// Finds, for each call, use or finding of a file, its twin: the same one in the merge base. A fault that the twin had
// too is not the change's doing, and the twin of a call says which parameters its values were meant for.
import { countLeading, groupBy } from "../../base/collections.js";
import type { ExaminedFile } from "../../engine/workspace.js";
import type { Broken, Call } from "../../resolve/calls/binding.js";
import { enclosingNames, type Environment } from "../../resolve/names/environment.js";
import type { CallSite } from "../../resolve/resolve-file.js";
import type { Use } from "../../resolve/uses.js";
import type { LineRange } from "../../source/edits.js";
import type { Lines } from "../../source/lines.js";
import { contains, type Span } from "../../source/span.js";
import type { FileDiff } from "./file-diff.js";
import { essenceOf } from "./identity.js";
import type { RoutineChanges } from "./routine-changes.js";

/** What is needed to recognise something in another revision. */
export interface PairingKeys extends LineRange {
  /** Tells it from the others on its line. */
  columns: string;
  /** Its text in several forms, from the most exact to the loosest. */
  texts: () => string[];
}

export interface Twin<Item> {
  before: Item;
  /** The change has at most moved it within its routine, laid it out anew, or renamed a parameter that it passes on. */
  isIntact: boolean;
}

export interface ComparedFile {
  head: ExaminedFile;
  /** Absent for a new file. */
  base?: ExaminedFile;
  diff: FileDiff;
  sites: Map<CallSite, Twin<CallSite>>;
  uses: Map<Use, Twin<Use>>;
  /** The call that a use of the head is, if it is one. */
  siteOf(use: Use): CallSite | undefined;
  /** The head's uses that start in this span. */
  usesIn(span: Span): Use[];
}

/** Untouched code is paired by its place. What the change touched or moved is paired by its text. */
export function pair<Item>(
  current: ReadonlyMap<Item, PairingKeys>,
  earlier: ReadonlyMap<Item, PairingKeys>,
  diff: FileDiff,
): Map<Item, Twin<Item>> {
  const twins = new Map<Item, Twin<Item>>();
  const taken = new Set<Item>();
  const take = (item: Item, candidates: [Item, unknown][] | undefined, isIntact: boolean): void => {
    const [before] = candidates?.pop() ?? [];
    if (before === undefined) return;
    twins.set(item, { before, isIntact });
    taken.add(before);
  };
  const lastFirst = [...earlier].reverse();
  const byPlace = groupBy(lastFirst, ([, { first, columns }]) => `${first} ${columns}`);
  const touched: [Item, string[]][] = [];
  for (const [item, keys] of current) {
    if (diff.firstTouched(keys) !== undefined) touched.push([item, keys.texts()]);
    else take(item, byPlace.get(`${diff.baseLineOf(keys.first) ?? 0} ${keys.columns}`), true);
  }
  const rest = touched.length === 0 ? [] : lastFirst.filter(([item]) => !taken.has(item));
  const texts = rest.map(([item, keys]): [Item, string[]] => [item, keys.texts()]);
  for (const level of touched[0]?.[1].keys() ?? []) {
    const byText = groupBy(
      texts.filter(([item]) => !taken.has(item)),
      ([, forms]) => forms[level],
    );
    for (const [item, forms] of touched) if (!twins.has(item)) take(item, byText.get(forms[level]), level === 0);
  }
  return twins;
}

export function linesOf(lines: Lines, { start, end }: Span): LineRange {
  return { first: lines.lineAt(start), last: lines.lineAt(end) };
}

export const routineAround = (scope: Environment | undefined): string => enclosingNames(scope).join(".");

/** The call in the base, if it passed the same values. One in another routine that merely reads alike says nothing of this one. */
export function sameCallInBase({ sites }: ComparedFile, site: CallSite): CallSite | undefined {
  const { reference, scope } = site.first;
  const twin = sites.get(site);
  const isSame =
    twin && (twin.isIntact || (!reference.host && routineAround(twin.before.first.scope) === routineAround(scope)));
  return isSame ? twin.before : undefined;
}

/** `former` is given for the head: a call is still the same when a parameter that it passes on has been renamed. */
function keysOfSites({ resolved, lines }: ExaminedFile, routines?: RoutineChanges): Map<CallSite, PairingKeys> {
  const keysOf = ({ first: call }: CallSite): PairingKeys => ({
    ...linesOf(lines, call),
    columns: `${lines.positionAt(call.start).column} ${lines.positionAt(call.nameStart).column}`,
    texts: () => {
      // Names that a nested call has gained leave this one as it was, so only its own count.
      const names = call.arguments.map(({ name }) => name?.name ?? "").join();
      const [essence, routine] = [
        essenceOf(lines.text, call, routines?.namesAround(call.scope)),
        routineAround(call.scope),
      ];
      return [`${routine} ${names} ${essence}`, `${names} ${essence}`, `${routine} ${essence}`, essence];
    },
  });
  return new Map(resolved.sites.map((site) => [site, keysOf(site)]));
}

function keysOfUses({ resolved, lines }: ExaminedFile): Map<Use, PairingKeys> {
  const keysOf = (use: Use): PairingKeys => ({
    ...linesOf(lines, use),
    columns: `${lines.positionAt(use.start).column}`,
    texts: () => {
      // A column, a table and a record's field may all be spelt alike.
      const { reference } = use;
      const essence = `${reference.use} ${essenceOf(lines.text, { start: Math.min(reference.start, use.start), end: use.end })}`;
      return [`${routineAround(use.scope)} ${essence}`, essence];
    },
  });
  return new Map(resolved.uses.map((use) => [use, keysOf(use)]));
}

export function compareFiles(
  head: ExaminedFile,
  base: ExaminedFile | undefined,
  diff: FileDiff,
  routines: RoutineChanges,
): ComparedFile {
  const paired = <Item>(
    keysOf: (file: ExaminedFile, routines?: RoutineChanges) => Map<Item, PairingKeys>,
  ): Map<Item, Twin<Item>> => (base ? pair(keysOf(head, routines), keysOf(base), diff) : new Map<Item, Twin<Item>>());
  const byReference = groupBy(head.resolved.sites, ({ first }) => first.reference);
  const siteOf = ({ reference, start, end }: Use): CallSite | undefined =>
    byReference.get(reference)?.find(({ first }) => start <= first.nameStart && first.nameStart < end);
  const inOrder = head.resolved.uses.toSorted((a, b) => a.start - b.start);
  const countBefore = (offset: number): number => countLeading(inOrder, ({ start }) => start < offset);
  const usesIn = ({ start, end }: Span): Use[] => inOrder.slice(countBefore(start), countBefore(end));
  const file = { head, base, diff, sites: paired(keysOfSites), uses: paired(keysOfUses), siteOf, usesIn };
  if (base && base.sha !== head.sha)
    for (const [site, twin] of file.sites)
      twin.isIntact &&= argumentsApart(head, site) === argumentsApart(base, twin.before);
  confirmLikelyFaults(file);
  return file;
}

/** A scheduler or a program can give a call's arguments on other lines than the call's own. */
function argumentsApart({ lines }: ExaminedFile, { first: call }: CallSite): string {
  return (
    call.arguments.map((argument) => (contains(call, argument) ? "" : essenceOf(lines.text, argument))).join(";") +
    call.arguments.length.toString()
  );
}

const likelyFaultOf = ({ binding }: Call): Broken | undefined =>
  binding.kind === "unknown" ? binding.likelyFault : undefined;

/** `x.pkg.run` may mean a stranger's package, so its faults are only likely. If it fitted ours before, it meant ours. */
function confirmLikelyFaults(file: ComparedFile): void {
  for (const site of file.head.resolved.sites) {
    const calls = site.forms.flat();
    if (!calls.some(likelyFaultOf)) continue;
    const before = file.sites.get(site)?.before;
    const didFit = before
      ? before.first.binding.kind === "resolved"
      : file
          .usesIn(site.first)
          .some((use) => file.siteOf(use) === site && file.uses.get(use)?.before.state === "found");
    if (didFit) for (const call of calls) call.binding = likelyFaultOf(call) ?? call.binding;
  }
}
