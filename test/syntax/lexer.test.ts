import fc from "fast-check";
import { expect, test } from "vitest";
import { readFacts } from "../../src/hosts/read-facts.js";
import { isLoneSlash, Lexer } from "../../src/syntax/lexer.js";
import { scanHeadings } from "../../src/syntax/scan/headings.js";
import { withTables } from "../../src/syntax/plsql/parse-tables.js";
import { KindSet } from "../../src/syntax/plsql/syntax-tree.js";

function lexed(text: string) {
  const found = [];
  for (const lexer = new Lexer(text, 0, true); !lexer.isDone; lexer.next())
    found.push(`${lexer.kind} ${text.slice(lexer.start, lexer.end)}`);
  return found;
}

const TOKENS = {
  word: ["a", "q", "nq", "größe", "f$1#", '"a b"', '"it\'s"', '"a\nb"', "&owner.", "x_&&y", "${app}_t", "名前"],
  string: ["''", "'it''s'", "n'a'", "'--'", "'/*'", "q'[it's]'", "Nq'{a}b}'", "q'!a'!'", "q'<\n>'", "'\"'"],
  comment: ["-- it's\n", "/* ' */", "/**/", "/* -- \n **/"],
};
const BLANKS = [" ", "\t", "\r\n", "\u00a0", "\u2003", "\u200b", "\u3000", "\ufeff", "\x1a"];
const KINDS = { identifier: "word", string: "string", q_string: "string", comment: "comment" };

test("it finds the names, strings and comments that the grammar finds", () => {
  const piece = fc.tuple(fc.constantFrom(...Object.values(TOKENS).flat()), fc.constantFrom(...BLANKS));
  const agree = (pieces: string[][]) => {
    const text = `select x ${pieces.flat().join("")}`;
    const parsed = withTables(text, (tables) => {
      expect(tables.parse({ start: 0, end: text.length })).toBeTypeOf("number");
      const tree = tables.peek();
      return tree
        .listAll(new KindSet("identifier", "string", "q_string", "comment"))
        .sort((a, b) => tree.startOf(a) - tree.startOf(b))
        .map((node) => `${KINDS[tree.kindOf(node)]} ${tree.textOf(node)}`);
    });
    expect(lexed(text)).toEqual(parsed);
  };
  fc.assert(fc.property(fc.array(piece, { maxLength: 8 }), agree), { seed: 19, numRuns: 500 });
});

test.each([
  ["a 'open\n;", ["word a", "string 'open\n;"]],
  ["q'[open'", ["string q'[open'"]],
  ["a /* open", ["word a", "comment /* open"]],
  ['"open', ['symbol "', "word open"]],
  ["a=>1.5", ["word a", "symbol =>", "word 1", "symbol .", "word 5"]],
])("it reads %j, which the grammar would not", (text, tokens) => {
  expect(lexed(text)).toEqual(tokens);
});

test.each(BLANKS)("the scan and the parser read the same name before %j", async (blank) => {
  const text = `create package${blank}billing${blank}as end;`;
  const names = [scanHeadings(text), (await readFacts(text, "plsql")).units].flat().map(({ name }) => name);
  expect(names).toEqual(["BILLING", "BILLING"]);
});

test.each([
  ["a\n \u00a0/\t\r\nb", true],
  ["/", true],
  ["a /\n", false],
  ["\n/ 2", false],
])("the slash in %j stands alone: %j", (text, isLone) => {
  expect(isLoneSlash(text, text.indexOf("/"))).toBe(isLone);
});
