import { code } from "../../base/escaping.js";
import { routineName } from "../phrases.js";
import { defineRule } from "../rule.js";

export const duplicateArgument = defineRule({
  name: "duplicate-argument",
  severity: "error",
  summary: "One parameter gets two arguments (PLS-00703).",
  check(call, { report }) {
    const { binding } = call;
    if (binding.kind !== "duplicate-argument") return;
    report(
      call,
      `${routineName(binding.overloads)} is given ${code(binding.parameter)} twice (PLS-00703). Pass it once.`,
    );
  },
});
