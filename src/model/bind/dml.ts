// Binds INSERT, UPDATE, DELETE and MERGE, each part in the scope that it sees.
import type { Node } from "../../syntax/plsql/syntax-tree.js";
import type { Binder } from "./binder.js";
import { bindExpression } from "./expressions.js";
import { bindNames } from "./mentions.js";
import { bindIn, bindInto, bindSource } from "./queries.js";
import { changed, type QueryScope, scopeOver, WITHOUT_TABLES } from "./query-scopes.js";

/** `inserted` is the scope of the values that go into a new row, which do not see that row's own table. */
function bindParts(binder: Binder, node: Node, inserted: QueryScope): void {
  const { tree } = binder;
  for (let part = tree.first(node); part; part = tree.next(part)) {
    const field = tree.fieldOf(part);
    switch (tree.kindOf(part)) {
      case "insert_into":
      case "insert_branch":
      case "merge_update":
      case "returning_clause":
      case "error_logging":
        bindParts(binder, part, inserted);
        break;
      case "column_assignment":
        bindExpression(binder, tree.child(part, "value"));
        break;
      case "into_clause":
        bindInto(binder, part);
        break;
      case "qualified_name":
        bindNames(binder, tree.children(part), "table");
        break;
      case "column_list":
        break;
      case "query":
        bindIn(binder, WITHOUT_TABLES, part);
        break;
      default:
        if (field === "target" || field === "source") bindSource(binder, part);
        else if (field === "values" || field === "condition") bindIn(binder, inserted, part);
        else bindExpression(binder, part);
    }
  }
}

export function bindDml(binder: Binder, statement: Node): void {
  const { tree, query } = binder;
  const intos = tree
    .children(statement, "into")
    .flatMap((into) => (tree.is(into, "insert_branch") ? tree.children(into, "into") : into));
  const sources = tree.children(statement, "source");
  const targets = [statement, ...intos].flatMap((part) => tree.children(part, "target"));
  const scope = (binder.query = scopeOver(
    binder,
    [...targets, ...sources, ...tree.children(statement, "rest")],
    WITHOUT_TABLES,
  ));
  // In INSERT ALL the values are columns of the query after them. In MERGE they are columns of the source.
  const hasQuery = tree.child(statement, "query") !== 0 || tree.child(statement, "rest") !== 0;
  const inserted =
    sources.length > 0
      ? scopeOver(binder, sources, scope)
      : changed(scope, { tables: [], outerTables: hasQuery ? undefined : [] });
  bindParts(binder, statement, inserted);
  binder.query = query;
}
