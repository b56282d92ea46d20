import { KindSet, type Node } from "../syntax/plsql/syntax-tree.js";
import { defineRule, type TreeContext } from "./rule.js";

const MAY_HAND_ON = new KindSet("raise_statement", "return_statement", "call_statement", "assignment", "identifier");
const ERROR_DETAILS = new Set(["SQLERRM", "SQLCODE", "FORMAT_ERROR_STACK", "FORMAT_ERROR_BACKTRACE", "UTL_CALL_STACK"]);

function handsOn(node: Node, { tree, model }: TreeContext<unknown>): boolean {
  if (tree.is(node, "identifier")) return ERROR_DETAILS.has(tree.keyOf(node));
  if (tree.is(node, "return_statement")) return !["none", "null"].includes(tree.kindOf(tree.child(node, "value")));
  // Any other routine may raise or log the error.
  if (tree.is(node, "call_statement"))
    return !tree.children(tree.first(node)).some((name) => tree.keyOf(name) === "DBMS_OUTPUT");
  if (!tree.is(node, "assignment")) return true;
  const target = model.symbolAt(tree.startOf(node));
  return !target?.isLocal || (target.declaration.kind === "variable" && target.declaration.isOutput === true);
}

export const swallowedException = defineRule({
  name: "swallowed-exception",
  severity: "suggestion",
  kind: "style",
  summary: "WHEN OTHERS that neither raises the error nor hands it on.",
  visit: {
    handler(handler, context) {
      const { tree, report } = context;
      if (tree.keyOf(tree.child(handler, "exception")) !== "OTHERS") return;
      const parts = tree.children(handler, "statement").flatMap((statement) => tree.findAll(statement, MAY_HAND_ON));
      if (parts.some((part) => handsOn(part, context))) return;
      report(
        tree.spanOf(handler),
        "This handler hides every error, also those that nobody expects. Name the exceptions that are expected, or end with `raise;`.",
      );
    },
  },
});
