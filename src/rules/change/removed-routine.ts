import { code } from "../../base/escaping.js";
import { defineRule } from "../rule.js";

export const removedRoutine = defineRule({
  name: "removed-routine",
  severity: "error",
  judges: "change",
  summary: "In a review: a use of an object or a declaration that the change removes, renames or drops (PLS-00201).",
  checkRemoval({ name, use, call, isStored }, { report }) {
    report(
      call ?? use,
      `${code(name)} is still ${call?.isCall ? "called" : "used"} here, and this change removes ${isStored ? "it from the repository" : "its declaration"} (PLS-00201).`,
    );
  },
});
