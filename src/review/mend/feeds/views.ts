// A view whose columns trade places gives its readers other values under the same names.
import { tokens } from "../../../syntax/tokens.js";
import type { FlowFile } from "./read-flow.js";
import { without } from "./swaps.js";

/** The words of each view's definition, by its name. */
function viewsIn({ source: { text }, facts: { units } }: FlowFile): Map<string, string[]> {
  const views = new Map<string, string[]>();
  for (const [at, { kind, name, start }] of units.entries()) {
    if (kind !== "table") continue;
    const words: string[] = [];
    for (const token of tokens(text.slice(start, units[at + 1]?.start))) {
      if (token.key === ";") break;
      if (token.kind !== "symbol") words.push(token.key);
    }
    if (words.includes("SELECT")) views.set(name, words);
  }
  return views;
}

/** The views in which words have changed their order, whatever else is added or removed. */
export function rearrangedViews(before: FlowFile, after: FlowFile): string[] {
  const former = viewsIn(before);
  return [...viewsIn(after)].flatMap(([name, now]) => {
    const was = former.get(name) ?? now;
    const others = new Set([...without(was, now, String), ...without(now, was, String)]);
    const kept = (words: string[]): string => words.filter((word) => !others.has(word)).join(" ");
    return kept(was) === kept(now) ? [] : name;
  });
}
