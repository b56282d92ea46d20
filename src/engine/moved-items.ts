// An edit to a file often leaves the items that another file uses as they were, only on other lines. That other file's
// findings then still hold, once they point at the new lines.
import { digestOf } from "../catalog/digests.js";
import type { Unit } from "../model/facts.js";
import type { DeclarationSite } from "../source/finding.js";

/** An item in the old text of its file and in the new. */
export type Move<Item = Unit> = readonly [before: Item, after: Item];

/** A unit or a declaration. Only some of those know their lines. */
interface Item {
  text: string;
  line?: number;
  endLine?: number;
}

const paired = <Each>(before: readonly Each[], after: readonly Each[]): Move<Each>[] =>
  before.map((item, at) => [item, after[at] as Each]);

/** Which of two commands comes first matters, as with a DROP and a CREATE. */
function keepOrder(moves: readonly Move[]): boolean {
  return moves
    .toSorted(([a], [b]) => a.start - b.start)
    .every(([before, after], at, sorted) => {
      const [lastBefore, lastAfter] = sorted[at - 1] ?? [before, after];
      return Math.sign(before.start - lastBefore.start) === Math.sign(after.start - lastAfter.start);
    });
}

/** Pairs the units of two texts of one file. Nothing if they differ in more than their positions. */
export function movesBetween(before: readonly Unit[], after: readonly Unit[]): Move[] | undefined {
  if (before.length !== after.length) return undefined;
  const moves = paired(before, after);
  return moves.every(([old, now]) => digestOf(old) === digestOf(now)) && keepOrder(moves) ? moves : undefined;
}

/** Where the declaration stands now. Nothing if that cannot be told, as for overloads that shared a line and no longer do. */
export function siteAfter(site: DeclarationSite, moves: readonly Move[]): DeclarationSite | undefined {
  const isMeant = ({ text, line, endLine = line }: Item): boolean =>
    line === site.line && endLine === site.endLine && (site.name === text || site.name.endsWith(`.${text}`));
  const [first, ...others] = moves
    .flatMap((move): Move<Item>[] => [move, ...paired<Item>(move[0].declarations, move[1].declarations)])
    .filter(([before]) => isMeant(before))
    .map(([, { line = 0, endLine = line }]) => ({ line, endLine }));
  const isClear = first && others.every(({ line, endLine }) => line === first.line && endLine === first.endLine);
  return isClear ? { ...site, ...first } : undefined;
}
