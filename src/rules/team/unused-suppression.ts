import { code } from "../../base/escaping.js";
import { defineRule } from "../rule.js";

export const unusedSuppression = defineRule({
  name: "unused-suppression",
  severity: "off",
  kind: "style",
  judges: "suppressions",
  summary: "A suppression comment that switches nothing off.",
  checkSuppression({ unused }, { report }) {
    for (const word of unused)
      report(
        word,
        `${word.rule ? `There is no ${code(word.rule)} finding` : "There is no finding"} for this comment to switch off.`,
      );
  },
});
