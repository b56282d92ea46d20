import { code } from "../../base/escaping.js";
import { routineName } from "../phrases.js";
import { defineRule } from "../rule.js";

export const wrongArrow = defineRule({
  name: "wrong-arrow",
  severity: "error",
  summary: "`->` written for `=>` (PLS-00103).",
  check(call, { report }) {
    const { binding } = call;
    if (binding.kind !== "wrong-arrow") return;
    const edits = call.arguments.flatMap(({ wrongArrow: arrow }) => (arrow ? [{ ...arrow, text: "=>" }] : []));
    const callee = binding.overloads.length > 0 ? ` of ${routineName(binding.overloads)}` : "";
    report(call, `This call${callee} has ${code("->")} where named notation takes ${code("=>")} (PLS-00103).`, {
      fix: { safe: false, edits },
    });
  },
});
