import { excerpt, routineName } from "../phrases.js";
import { defineRule } from "../rule.js";

export const positionalAfterNamed = defineRule({
  name: "positional-after-named",
  severity: "error",
  summary: "A positional argument follows a named one (PLS-00312).",
  check(call, { lines, report }) {
    const { binding } = call;
    if (binding.kind !== "positional-after-named") return;
    report(
      call,
      `In this call of ${routineName(binding.overloads)}, ${excerpt(lines, binding.argument)} follows a named argument, so it needs a name too (PLS-00312).`,
    );
  },
});
