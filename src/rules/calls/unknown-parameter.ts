import { code } from "../../base/escaping.js";
import { nearest } from "../../base/wording.js";
import { naming } from "../../hosts/edits.js";
import { expected, routineName } from "../phrases.js";
import { defineRule } from "../rule.js";

export const unknownParameter = defineRule({
  name: "unknown-parameter",
  severity: "error",
  summary: "A name that the routine lacks, with the nearest real one (PLS-00306).",
  check(call, { report }) {
    const { binding } = call;
    if (binding.kind !== "unknown-parameter" || !binding.argument.name) return;
    const { text } = binding.argument.name;
    const isFree = (name: string, position: number): boolean =>
      !call.arguments.some((argument, at) => (argument.name ? argument.name.name === name : at === position));
    const free = binding.overloads.flatMap(({ routine }) =>
      routine.parameters.filter(({ name, mayBeMisread }, at) => !mayBeMisread && isFree(name, at)),
    );
    const meant = nearest(
      text,
      free.map((parameter) => parameter.text),
    );
    const advice = meant ? `Did you mean ${code(meant)}?` : expected(binding.overloads);
    const edit = meant === undefined ? undefined : naming(call.reference, binding.argument, meant);
    report(call, `${routineName(binding.overloads)} has no parameter ${code(text)} (PLS-00306). ${advice}`, {
      fix: edit && { safe: false, edits: [edit] },
    });
  },
});
