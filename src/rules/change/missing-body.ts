import { code } from "../../base/escaping.js";
import { spanOfName } from "../phrases.js";
import { defineRule } from "../rule.js";

export const missingBody = defineRule({
  name: "missing-body",
  severity: "error",
  judges: "change",
  summary: "In a review: the change deletes a body that its specification needs.",
  checkLostBody({ specification }, { report }) {
    report(
      spanOfName(specification),
      `This change removes the body of ${code(specification.text)}, so calls of its routines will fail when they run (ORA-04067).`,
      { subject: specification.name },
    );
  },
});
