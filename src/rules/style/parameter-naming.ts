import { z } from "zod";
import { code } from "../../base/escaping.js";
import { matchesName } from "../../base/globs.js";
import { spanOfName } from "../phrases.js";
import { defineRule } from "../rule.js";

export const parameterNaming = defineRule({
  name: "parameter-naming",
  severity: "off",
  summary: "A parameter that breaks the team's pattern for its mode.",
  kind: "style",
  options: z.object({
    in: z.string().min(1).default("p_*").describe("The glob for IN parameters."),
    out: z.string().min(1).default("p_*").describe("The glob for OUT parameters."),
    inOut: z.string().min(1).default("p_*").describe("The glob for IN OUT parameters."),
  }),
  checkRoutine(routine, { options, report }) {
    // A constructor's parameters must be named after the attributes to replace the default one.
    if (routine.kind === "constructor" || routine.kind === "cursor") return;
    for (const parameter of routine.parameters) {
      const pattern = parameter.mode === "in out" ? options.inOut : options[parameter.mode];
      if (matchesName([pattern], parameter.text)) continue;
      const subject = `The ${parameter.mode.toUpperCase()} parameter ${code(parameter.text)} of ${code(routine.text)}`;
      report(spanOfName(parameter), `${subject} should be named like ${code(pattern)}.`, { subject });
    }
  },
});
