import { expect, test } from "vitest";
import { corpusCases } from "../../grammar/test/cases.js";
import { MODULE, PARSER } from "../../scripts/grammar-digest.js";
import { loadGrammar, parserFor } from "../../src/syntax/runtime/grammars.js";

test('the generated parser and its module are up to date (if not: "npm run grammar")', () => {
  expect({ parser: PARSER.isCurrent(), module: MODULE.isCurrent() }).toEqual({ parser: true, module: true });
});

const compact = (tree: string) => tree.trim().replace(/\s+/g, " ");

test.each(corpusCases())("$file: $name", async ({ source, tree }) => {
  await loadGrammar("plsql");
  expect(parserFor("plsql").parse(source).rootNode.toString()).toBe(compact(tree));
});
