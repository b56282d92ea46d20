import { code } from "../../base/escaping.js";
import { listed } from "../../base/wording.js";
import { routineName } from "../phrases.js";
import { defineRule } from "../rule.js";

export const ambiguousCall = defineRule({
  name: "ambiguous-call",
  severity: "error",
  summary: "Several overloads take the call equally well (PLS-00307).",
  check(call, { report }) {
    if (call.binding.kind !== "ambiguous-call") return;
    const about = call.binding.fits.map(({ signature }) => signature);
    const parameterLists = about.map(({ routine }) => routine.parameters);
    const telling = parameterLists.flatMap(
      (own) =>
        own.find(({ name }) =>
          parameterLists.every((other) => other === own || other.every((parameter) => parameter.name !== name)),
        ) ?? [],
    );
    const advice =
      telling.length > 0
        ? `Pass ${listed(
            telling.map(({ text }) => code(`${text} =>`)),
            "or",
          )} to choose one.`
        : "No name tells them apart; pass a value whose type does.";
    report(call, `${about.length} overloads of ${routineName(about)} match this call (PLS-00307). ${advice}`, {
      about,
    });
  },
});
