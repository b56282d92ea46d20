// Finds where a change has made values trade places. That is how an author makes up for reordered parameters from afar.
import { bestBy, groupBy } from "../../../base/collections.js";
import { type Flow, keyOf, routineOf, type Statement } from "./flow.js";
import { wordsOf } from "./host-words.js";

/** Past this many pairs, the altered statements of a routine are paired in their order. */
const MOST_PAIRS = 10_000;

const textOf = ({ words }: Statement): string => words.join(" ");

/** `items` without one occurrence of each of `others`. */
export function without<Item>(items: readonly Item[], others: readonly Item[], idOf: (item: Item) => string): Item[] {
  const left = groupBy(others, idOf);
  return items.filter((item) => left.get(idOf(item))?.pop() === undefined);
}

/** With its strings taken apart, since `':a/:b'` can be rearranged too. */
const partsOf = ({ words }: Statement): string[] =>
  words.flatMap((word) => (word.endsWith("'") ? wordsOf(word) : word));

const wordsLost = (from: Statement, to: Statement): string[] => without(partsOf(from), partsOf(to), String);

interface Revision {
  now: Statement;
  lost: string[];
  gained: string[];
}

function revisionsOf(gone: Statement[], added: readonly Statement[]): Revision[] {
  const areFew = gone.length * added.length <= MOST_PAIRS;
  const left = new Set(gone);
  return added.flatMap((now) => {
    const distance = (old: Statement): number => wordsLost(old, now).length + wordsLost(now, old).length;
    const [was] = areFew ? bestBy([...left], (old) => -distance(old)) : left;
    if (!was || distance(was) > Math.max(partsOf(was).length, partsOf(now).length)) return [];
    left.delete(was);
    return [{ now, lost: wordsLost(was, now), gained: wordsLost(now, was) }];
  });
}

export interface Alterations {
  /** The names of the routines in which anything has changed. */
  routines: Set<string>;
  /** The statements of the head that are edited forms of old ones. */
  revised: Statement[];
  /** Those of them whose words are rearranged, or traded with another's. */
  swaps: Statement[];
  /** Those that read as they did, and have changed places. */
  displaced: Statement[];
}

export function alterationsBetween(before: Flow, after: Flow): Alterations {
  const old = groupBy(before.statements, routineOf);
  const routines = new Set<string>();
  const moved: Statement[][] = [];
  const revisions = [...groupBy(after.statements, routineOf)].flatMap(([routine, current]) => {
    const former = old.get(routine);
    if (!former) return [];
    const [gone, added] = [without(former, current, textOf), without(current, former, textOf)];
    const altered = new Set([...gone, ...added]);
    const [kept = [], still = []] = [former, current].map((all) => all.filter((one) => !altered.has(one)));
    const displaced = still.filter((statement, at) => textOf(statement) !== textOf(kept[at] ?? statement));
    if (altered.size + displaced.length > 0) routines.add(current[0]?.routine.at(-1) ?? "");
    moved.push(displaced);
    return revisionsOf(gone, added);
  });
  const everywhere = (side: "lost" | "gained"): Set<string> => new Set(revisions.flatMap((revision) => revision[side]));
  const [allLost, allGained] = [everywhere("lost"), everywhere("gained")];
  const isName = (word: string): boolean => /[\p{L}\d]/u.test(word);
  const isSwap = ({ lost, gained }: Revision): boolean =>
    lost.length + gained.length === 0 ||
    (lost.some((word) => isName(word) && allGained.has(word)) &&
      gained.some((word) => isName(word) && allLost.has(word)));
  const [revised = [], swaps = []] = [revisions, revisions.filter(isSwap)].map((all) => all.map(({ now }) => now));
  return { routines, revised, swaps, displaced: moved.flat() };
}

/** The seeds, and the statements of their routines that work with what those write. */
export function reachOf(from: readonly Statement[], { statements }: Flow): Statement[] {
  const [routines, seeds] = [new Set(from.map(routineOf)), new Set(from)];
  const written = new Set(from.flatMap(({ writes }) => writes.map(keyOf)));
  return statements.filter((statement) => {
    const { reads, writes } = statement;
    if (!routines.has(routineOf(statement))) return false;
    if (!seeds.has(statement) && ![...reads, ...writes].some((variable) => written.has(keyOf(variable)))) return false;
    for (const variable of writes) written.add(keyOf(variable));
    return true;
  });
}
