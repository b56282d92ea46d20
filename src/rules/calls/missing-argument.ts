import { code } from "../../base/escaping.js";
import { listed } from "../../base/wording.js";
import { expected, routineName } from "../phrases.js";
import { defineRule } from "../rule.js";

export const missingArgument = defineRule({
  name: "missing-argument",
  severity: "error",
  summary: "A parameter without a default gets no argument (PLS-00306).",
  check(call, { report }) {
    const { binding } = call;
    if (binding.kind !== "missing-argument") return;
    const missing = listed(binding.parameters.map(({ text }) => code(text)));
    report(
      call,
      `${routineName(binding.overloads)} needs a value for ${missing} (PLS-00306). ${expected(binding.overloads)}`,
    );
  },
});
