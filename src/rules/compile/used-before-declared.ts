import { routineName } from "../phrases.js";
import { defineRule } from "../rule.js";

export const usedBeforeDeclared = defineRule({
  name: "used-before-declared",
  severity: "error",
  summary: "A private routine called above its declaration (PLS-00313).",
  check(call, { report }) {
    if (call.binding.kind !== "used-before-declared") return;
    report(
      call,
      `${routineName(call.binding.overloads)} is declared below this call (PLS-00313). Move it up, or add a forward declaration.`,
    );
  },
});
