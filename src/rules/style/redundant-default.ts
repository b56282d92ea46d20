import { code } from "../../base/escaping.js";
import type { Expression } from "../../model/facts.js";
import { routineName } from "../phrases.js";
import { defineRule } from "../rule.js";

function literalOf(expression: Expression | undefined): string | undefined {
  if (expression?.kind !== "literal") return undefined;
  return expression.type.endsWith("CHAR") ? expression.text : expression.text?.toLowerCase();
}

export const redundantDefault = defineRule({
  name: "redundant-default",
  severity: "off",
  kind: "style",
  summary: "A literal equal to the parameter's default.",
  check(call, { report }) {
    // Leaving an argument out could select another overload.
    if (call.binding.kind !== "resolved" || call.binding.overloads.length > 1) return;
    const { signature, parameters } = call.binding.fits[0];
    const isDefault = call.arguments.map(
      ({ value }, at) => literalOf(value) !== undefined && literalOf(value) === literalOf(parameters[at]?.default),
    );
    for (const [at, { name, value }] of call.arguments.entries()) {
      // A positional argument also holds the place of those after it.
      const holdsPlace =
        !name && call.arguments.some((later, position) => position > at && !later.name && !isDefault[position]);
      if (!isDefault[at] || holdsPlace) continue;
      report(
        call,
        `${code(parameters[at]?.text ?? "")} of ${routineName([signature])} is ${code(literalOf(value) ?? "")} by default, so the argument can go.`,
      );
    }
  },
});
