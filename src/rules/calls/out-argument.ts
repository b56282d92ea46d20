import { code } from "../../base/escaping.js";
import { routineName } from "../phrases.js";
import { defineRule } from "../rule.js";

export const outArgument = defineRule({
  name: "out-argument",
  severity: "error",
  summary: "A literal, expression, constant or IN parameter passed to OUT (PLS-00363).",
  check(call, { report }) {
    if (call.binding.kind !== "out-argument") return;
    const { parameter, given, overloads } = call.binding;
    report(
      call,
      `${code(parameter.text)} of ${routineName(overloads)} is an ${parameter.mode.toUpperCase()} parameter, so it needs a variable and not ${given} (PLS-00363).`,
    );
  },
});
