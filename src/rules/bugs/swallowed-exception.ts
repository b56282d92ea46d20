import { Lexer } from "../../syntax/lexer.js";
import { contentOf } from "../../syntax/literals.js";
import { KindSet, type Node, type SyntaxTree } from "../../syntax/plsql/syntax-tree.js";
import { defineRule, type TreeContext } from "../rule.js";

const MAY_HAND_ON = new KindSet("raise_statement", "return_statement", "call_statement", "assignment", "identifier");
const STRINGS = new KindSet("string", "q_string");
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

/** Before 23ai, `begin execute immediate 'drop table t'; exception when others then null; end;` is DROP IF EXISTS. */
function onlyDrops(tree: SyntaxTree, body: Node<"body">): boolean {
  return tree.children(body, "statement").every((statement) => {
    const [text = 0] = tree.is(statement, "execute_immediate") ? tree.findAll(statement, STRINGS) : [];
    return text !== 0 && new Lexer(tree.text, contentOf(tree.text, tree.startOf(text)).start).is("DROP");
  });
}

export const swallowedException = defineRule({
  name: "swallowed-exception",
  severity: "suggestion",
  kind: "style",
  summary: "WHEN OTHERS that neither raises the error nor hands it on.",
  visit: {
    body(body, context) {
      const { tree, report } = context;
      const handler = tree.children(body, "handler").find((own) => tree.keyOf(tree.first(own)) === "OTHERS");
      if (!handler || onlyDrops(tree, body)) return;
      const parts = tree.children(handler, "statement").flatMap((statement) => tree.findAll(statement, MAY_HAND_ON));
      if (parts.some((part) => handsOn(part, context))) return;
      report(
        tree.spanOf(handler),
        "This handler hides every error, also those that nobody expects. Name the exceptions that are expected, or end with `raise;`.",
      );
    },
  },
});
