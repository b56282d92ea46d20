// The files whose position in Liquibase's order a change to a changelog may alter. The search for affected files starts
// from these too, since the order decides which of two definitions holds.
import { takesIn } from "../../catalog/changelogs.js";
import type { RepositoryIndex } from "../../index/repository-index.js";
import type { Include } from "../../migrations/includes.js";

function includesOf(index: RepositoryIndex, changelog: string): Include[] {
  return index.files.get(changelog)?.outline?.headings.flatMap(({ include }) => include ?? []) ?? [];
}

const textOf = (include: Include | undefined): string => JSON.stringify({ ...include, at: undefined });

/** What the two lists do not share at their start or their end. Adding a line at the end moves nothing else. */
function differing(before: Include[], after: Include[]): [Include[], Include[]] {
  const most = Math.min(before.length, after.length);
  let [first, last] = [0, 0];
  while (first < most && textOf(before[first]) === textOf(after[first])) first++;
  while (first + last < most && textOf(before.at(-1 - last)) === textOf(after.at(-1 - last))) last++;
  return [before.slice(first, before.length - last), after.slice(first, after.length - last)];
}

function addTakenIn(found: Set<string>, index: RepositoryIndex, changelog: string, includes: Include[]): void {
  if (includes.length === 0) return;
  for (const path of index.files.keys()) {
    if (found.has(path) || !includes.some((include) => takesIn(changelog, include, path))) continue;
    found.add(path);
    addTakenIn(found, index, path, includesOf(index, path));
  }
}

export function reorderedFiles(
  path: string,
  basePath: string,
  head: RepositoryIndex,
  base: RepositoryIndex,
): Set<string> {
  const all: [Include[], Include[]] = [includesOf(base, basePath), includesOf(head, path)];
  const [before, after] = path === basePath ? differing(...all) : all;
  const [inBase, inHead] = [new Set<string>(), new Set<string>()];
  addTakenIn(inBase, base, basePath, before);
  addTakenIn(inHead, head, path, after);
  return new Set([...inBase, ...inHead]);
}
