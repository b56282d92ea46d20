import { code } from "../../base/escaping.js";
import type { Parameter } from "../../model/facts.js";
import { agreedParameter, type Resolved } from "../../resolve/calls/binding.js";
import { bindModeOf } from "../../resolve/calls/host-calls.js";
import { argumentName } from "../bugs/argument-name.js";
import { routineName } from "../phrases.js";
import { defineRule } from "../rule.js";

type Mode = Parameter["mode"];

/** The parameter that the argument reaches, if all candidates agree on its name and mode. */
function reachedBy(binding: Resolved, at: number): Parameter | undefined {
  const parameter = agreedParameter(binding, at);
  return binding.fits.every(({ parameters }) => parameters[at]?.mode === parameter?.mode) ? parameter : undefined;
}

/** `bound` is how a program binds the argument, where that is known. */
function consequence(was: Mode, now: Mode, bound: Mode | undefined): string | undefined {
  if (was === now) return undefined;
  if (now === "in") return "no value comes back in";
  if (now === "out") return "the routine no longer sees the value of";
  if (was === "in" && bound === "in") return "the program binds only an input to";
  return was === "out" && bound === "out" ? "the program binds only an output to" : undefined;
}

export const changedMode = defineRule({
  name: "changed-mode",
  severity: "warning",
  judges: "change",
  summary: "In a review: an untouched call still compiles, and a value no longer goes in or comes back.",
  checkChange({ before, after }, { lines, report }) {
    if (before.binding.kind !== "resolved" || after.binding.kind !== "resolved") return;
    const { reference } = after;
    const { signature } = after.binding.fits[0];
    const { parameters: former } = before.binding.fits[0].signature.routine;
    for (const [at, argument] of after.arguments.entries()) {
      const [was, now] = [reachedBy(before.binding, at), reachedBy(after.binding, at)];
      if (!was || !now || (reference.unordered && !argument.name)) continue;
      // An argument that has moved to another parameter is for rebound-argument to report.
      const hasMoved =
        was.name !== now.name &&
        (former.some(({ name }) => name === now.name) ||
          signature.routine.parameters.some(({ name }) => name === was.name));
      const effect = hasMoved ? undefined : consequence(was.mode, now.mode, bindModeOf(reference, argument));
      if (effect === undefined) continue;
      report(
        after,
        `${code(now.text)} of ${routineName([signature])} was ${was.mode.toUpperCase()} and is now ${now.mode.toUpperCase()}. The call still compiles, but ${effect} ${argumentName(lines, after, at)}.`,
      );
      return;
    }
  },
});
