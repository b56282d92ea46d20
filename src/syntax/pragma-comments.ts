import type { Span } from "../source/span.js";
import type { Tree } from "./runtime/tree.js";

export const MAY_SWITCH_RULES = /plsql-review-|NOSONAR/;

/** For a host's language. They are taken from the tree, so that the same words in a string switch nothing off. */
export function pragmaComments(text: string, tree: Tree): Span[] {
  if (!MAY_SWITCH_RULES.test(text)) return [];
  return tree.asides
    .filter(({ type }) => type.endsWith("comment"))
    .filter(({ start, end }) => MAY_SWITCH_RULES.test(text.slice(start, end)))
    .map(({ start, end }) => ({ start, end }));
}
