import { code } from "../../base/escaping.js";
import { defineRule } from "../rule.js";
import type { Misspelling } from "../suppression-comment.js";

function advice({ kind, meant }: Misspelling): string {
  if (meant) return `Did you mean ${code(meant)}?`;
  return kind === "rule"
    ? "A reason goes after `--`, and `plsql-review rules` lists the rules."
    : "After `plsql-review-`, write `disable-line`, `disable-next-line`, `disable` or `enable`.";
}

export const badSuppression = defineRule({
  name: "bad-suppression",
  severity: "warning",
  judges: "suppressions",
  summary: "A suppression comment that names no rule of ours.",
  checkSuppression({ misspellings }, { report }) {
    // The words of a reason that lacks its `--` are one mistake.
    const firstStranger = misspellings.find(({ meant }) => !meant);
    for (const word of misspellings.filter((word) => word.meant !== undefined || word === firstStranger)) {
      const message = `${code(word.text)} is not a ${word.kind}, so it switches nothing. ${advice(word)}`;
      report(
        word,
        message,
        word.meant ? { fix: { safe: false, edits: [{ start: word.start, end: word.end, text: word.meant }] } } : {},
      );
    }
  },
});
