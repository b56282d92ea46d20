import { code } from "../../base/escaping.js";
import { routineName } from "../phrases.js";
import { defineRule } from "../rule.js";

export const notInSql = defineRule({
  name: "not-in-sql",
  severity: "error",
  summary: "A function that SQL cannot call: private, or with an OUT parameter (PLS-00231, ORA-06572).",
  check(call, { report }) {
    if (call.binding.kind !== "not-in-sql") return;
    const { parameter, overloads } = call.binding;
    const fault = parameter
      ? `has the ${parameter.mode.toUpperCase()} parameter ${code(parameter.text)}, so SQL cannot call it (ORA-06572).`
      : "is private, so SQL cannot call it (PLS-00231). Declare it in a specification, or call it before the statement.";
    report(call, `${routineName(overloads)} ${fault}`);
  },
});
