import { code } from "../../base/escaping.js";
import { agreedParameter } from "../../resolve/calls/binding.js";
import { haveSameNames } from "../../resolve/calls/signatures.js";
import type { Signature } from "../../resolve/names/entities.js";
import { argumentName } from "../bugs/argument-name.js";
import { routineName } from "../phrases.js";
import { defineRule } from "../rule.js";

export const reboundArgument = defineRule({
  name: "rebound-argument",
  severity: "warning",
  judges: "change",
  summary: "In a review: an untouched positional argument now reaches another parameter.",
  checkChange({ before, after }, { lines, report }) {
    if (before.binding.kind !== "resolved" || after.binding.kind !== "resolved" || after.reference.unordered) return;
    const [old, current] = [before.binding.fits[0].signature, after.binding.fits[0].signature];
    // A row of nulls makes an empty record, in whatever order its fields stand.
    const isBlank = after.arguments.every(({ value }) => value.kind === "literal" && value.type === "NULL");
    if (isBlank && current.routine.kind === "constructor") return;
    const declares = ({ routine }: Signature, name: string): boolean =>
      routine.parameters.some((parameter) => parameter.name === name);
    // An overload that the call used to reach is still there, so nothing was merely renamed.
    const isCaptured = after.binding.overloads.some(({ routine }) => haveSameNames(routine, old.routine));
    for (const [at, argument] of after.arguments.entries()) {
      const [was, now] = [agreedParameter(before.binding, at), agreedParameter(after.binding, at)];
      if (argument.name || !was || !now || was.name === now.name) continue;
      if (!isCaptured && !declares(current, was.name) && !declares(old, now.name)) continue;
      report(
        after,
        `${argumentName(lines, after, at).replace(/^a/, "A")} used to go to ${code(was.text)} of ${routineName([current])}, and now goes to ${code(now.text)}. The call still compiles; name its arguments to say which is meant.`,
      );
      return;
    }
  },
});
