// Words in SQL that may be columns. Only the tables can tell, so each is recorded with the tables that are in reach.
import { SQL_RESERVED } from "../../syntax/names.js";
import type { Node } from "../../syntax/plsql/syntax-tree.js";
import { type Column, type Expression, UNKNOWN_EXPRESSION } from "../facts.js";
import type { Binder } from "./binder.js";
import { computed } from "./expressions.js";
import { type QueryScope, scopeOfAlias } from "./query-scopes.js";
import { addReference, bindLists, stepAt } from "./references.js";

/** SQL's own functions without brackets, which come before any variable. */
const NILADIC = new Map(
  Object.entries({
    SYSDATE: "DATE",
    CURRENT_DATE: "DATE",
    LOCALTIMESTAMP: "TIMESTAMP",
    SYSTIMESTAMP: "TIMESTAMP WITH TIME ZONE",
    CURRENT_TIMESTAMP: "TIMESTAMP WITH TIME ZONE",
    USER: "VARCHAR2",
    DBTIMEZONE: "VARCHAR2",
    SESSIONTIMEZONE: "VARCHAR2",
    UID: "NUMBER",
    ROWNUM: "NUMBER",
    LEVEL: "NUMBER",
  }),
);

/** A bare word: a column, or else a variable, a constant or a function without brackets. */
export function bindColumn(binder: Binder, query: QueryScope, word: Node, name: string, isNeeded: boolean): Expression {
  const { tree } = binder;
  const builtIn = NILADIC.get(name);
  if (builtIn) return isNeeded ? computed(builtIn) : UNKNOWN_EXPRESSION;
  if (SQL_RESERVED.has(name) || query.selected?.has(name)) return UNKNOWN_EXPRESSION;
  const { tables, outerTables } = query;
  const mayBeStored =
    outerTables !== undefined && !binder.hasKeywords && !binder.variableNamed(name) && !binder.isDamaged(word);
  if (!mayBeStored && !isNeeded) return UNKNOWN_EXPRESSION;
  const column: Column = { kind: "column", name, tables, outerTables };
  if (mayBeStored)
    addReference(binder, tree.startOf(word), tree.endOf(word), "value", [stepAt(binder, word, name)]).unlessColumn =
      column;
  return column;
}

/** For a chain that starts with a table or an alias of the statement, which hides all else of that name. */
export function bindQualifiedColumn(
  binder: Binder,
  query: QueryScope,
  chain: Node,
  alias: string,
  isNeeded: boolean,
): Expression | undefined {
  const { tree } = binder;
  const scope = scopeOfAlias(query, alias);
  if (!scope) return undefined;
  const column = tree.next(tree.first(chain));
  const rest = tree.next(column);
  if (rest) bindLists(binder, rest);
  const table = isNeeded && (rest === 0 || tree.is(rest, "outer_join")) ? scope.sources.get(alias) : undefined;
  if (!table) return UNKNOWN_EXPRESSION;
  if (tree.is(column, "identifier")) return { kind: "column", tables: [table], name: tree.keyOf(column) };
  return tree.is(column, "star") ? { kind: "column", tables: [table], outerTables: [] } : UNKNOWN_EXPRESSION;
}
