import { plural } from "../../base/wording.js";
import { expected, routineName } from "../phrases.js";
import { defineRule } from "../rule.js";

export const tooManyArguments = defineRule({
  name: "too-many-arguments",
  severity: "error",
  summary: "More arguments than the routine has parameters (PLS-00306).",
  check(call, { report }) {
    if (call.binding.kind !== "too-many-arguments") return;
    const { overloads } = call.binding;
    const most = Math.max(...overloads.map(({ routine }) => routine.parameters.length));
    const limit = most === 0 ? "no arguments" : `at most ${plural(most, "argument")}`;
    report(
      call,
      `${routineName(overloads)} takes ${limit} and is given ${call.arguments.length} (PLS-00306). ${expected(overloads)}`,
    );
  },
});
