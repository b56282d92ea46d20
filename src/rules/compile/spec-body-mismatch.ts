import { code } from "../../base/escaping.js";
import { describeSignature } from "../../resolve/calls/signatures.js";
import type { Mismatch } from "../../resolve/calls/specifications.js";
import { routineName, spanOfName } from "../phrases.js";
import { defineRule } from "../rule.js";

function subjectOf(mismatch: Mismatch): string {
  if (mismatch.kind === "undefined") return code(describeSignature(mismatch.declared));
  const name = routineName([mismatch.declared]);
  return "parameter" in mismatch ? `${code(mismatch.parameter.text)} of ${name}` : name;
}

function faultOf(mismatch: Mismatch): string {
  const body = code(mismatch.bodyPath);
  switch (mismatch.kind) {
    case "result":
      return `returns another type in ${body} (PLS-00323).`;
    case "mode":
      return `is ${mismatch.parameter.mode.toUpperCase()} here, and not in ${body} (PLS-00323).`;
    case "default":
      return `has a default in ${body} that does not match this declaration (PLS-00593).`;
    case "static":
      return `is ${mismatch.declared.routine.method === "static" ? "STATIC here, and a MEMBER" : "a MEMBER here, and STATIC"} in ${body} (PLS-00538).`;
    case "undefined": {
      const [namesake, another] = mismatch.namesakes;
      const found =
        !namesake || another
          ? ""
          : ` It has ${code(describeSignature(namesake))}; kind, names and types must all match.`;
      return mismatch.isForward
        ? `is declared here and not defined below (PLS-00328).${found}`
        : `is declared here and not defined in ${body} (PLS-00323).${found}`;
    }
  }
}

export const specBodyMismatch = defineRule({
  name: "spec-body-mismatch",
  severity: "error",
  summary: "A routine that is declared, and not defined alike (PLS-00323, PLS-00593).",
  checkMismatch(mismatch, { report }) {
    const subject = subjectOf(mismatch);
    report(spanOfName(mismatch.declared.routine), `${subject} ${faultOf(mismatch)}`, {
      subject,
      about: mismatch.namesakes,
    });
  },
});
