import fc from "fast-check";
import { expect, test } from "vitest";
import { FileDiff } from "../../src/review/diff/file-diff.js";

test("a patch gives the touched lines, where suggestions fit, and the base's lines", () => {
  const diff = new FileDiff(
    "@@ -2,4 +2,4 @@ begin\n b\n-c\n d\n+++ e\n f\n@@ -20 +20,2 @@\n t\n+u\n\\ No newline at end of file",
  );
  expect(
    [
      [2, 2],
      [2, 3],
      [3, 5],
      [6, 20],
    ].map(([first, last]) => diff.firstTouched({ first, last })),
  ).toEqual([undefined, 3, 4, undefined]);
  expect(
    [
      [2, 3],
      [3, 5],
      [5, 6],
      [20, 21],
    ].map(([first, last]) => diff.canSuggest({ first, last })),
  ).toEqual([false, true, false, true]);
  expect([1, 3, 4, 10, 22].map((line) => diff.baseLineOf(line))).toEqual([1, 4, undefined, 10, 21]);
});

test("without a patch, every untouched line maps to the same text in the base", () => {
  const lines = fc.array(fc.constantFrom("a", "b", "c", "", "+", "-"));
  const property = fc.property(lines, lines, (before, after) => {
    const diff = FileDiff.between(
      before.map((line) => `${line}\r\n`).join(""),
      after.map((line) => `${line}\n`).join(""),
    );
    after.forEach((text, at) => {
      if (diff.firstTouched({ first: at + 1, last: at + 1 }) === undefined)
        expect(before[diff.baseLineOf(at + 1) - 1]).toBe(text);
    });
  });
  fc.assert(property, { seed: 11, numRuns: 500 });
});
