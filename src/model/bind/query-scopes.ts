// What the names in one query or DML statement can mean: its row sources, and those of the queries around it.
import { KindSet, type Node } from "../../syntax/plsql/syntax-tree.js";
import type { Column } from "../facts.js";
import type { Binder } from "./binder.js";

export interface QueryScope extends Pick<Column, "tables" | "outerTables"> {
  outer: QueryScope | undefined;
  /** By alias. A source that is a plain table has that table's name. */
  sources: ReadonlyMap<string, string[] | undefined>;
  /** The names of the WITH queries in reach, which hide tables. */
  namedQueries: ReadonlySet<string>;
  /** In ORDER BY and its kin: the select list's own names, which come before columns. */
  selected: ReadonlySet<string> | undefined;
}

const MOST_TABLES = 24;
const WORDS = new KindSet("identifier", "keyword");

/** SQL outside any query, as in CALL. */
export const WITHOUT_TABLES: QueryScope = {
  outer: undefined,
  sources: new Map(),
  namedQueries: new Set(),
  selected: undefined,
  tables: [],
  outerTables: [],
};

export function scopeOfAlias(from: QueryScope, alias: string): QueryScope | undefined {
  let scope: QueryScope | undefined = from;
  while (scope && !scope.sources.has(alias) && !scope.selected?.has(alias)) scope = scope.outer;
  return scope;
}

/** The same scope, with some of its fields changed. */
export function changed(scope: QueryScope, changes: Partial<QueryScope>): QueryScope {
  const { outer, sources, namedQueries, selected, tables, outerTables } = { ...scope, ...changes };
  return { outer, sources, namedQueries, selected, tables, outerTables };
}

class SourceList {
  readonly sources = new Map<string, string[] | undefined>();
  tables: string[][] = [];
  /** Whether every source is a plain table, so that a word which none of them has is no column. */
  isComplete = true;
  private isReshaped = false;

  constructor(
    private readonly binder: Binder,
    private readonly outer: QueryScope,
  ) {}

  add(source: Node): void {
    const { binder, sources } = this;
    const { tree } = binder;
    const kind = tree.kindOf(source);
    if (kind === "opaque") return this.addOpaque(source);
    const alias = tree.child(source, "alias");
    for (let part = tree.first(source); part; part = tree.next(part)) {
      const field = tree.fieldOf(part);
      if (field === "source") this.add(part);
      else if (field === "alias") sources.set(tree.keyOf(part), undefined);
      else if (field === "modifier" && (tree.is(part, "opaque") || tree.is(tree.last(part), "pivot"))) this.reshape();
    }
    if (kind === "join" || (kind === "joined_source" && !alias)) return;
    const path = kind === "table_source" ? binder.pathOf(tree.child(source, "name")) : [];
    const isPlain =
      path.length > 0 &&
      !tree.child(source, "link") &&
      !(path.length === 1 && this.outer.namedQueries.has(path[0] ?? ""));
    // In `hr.emp.id`, the schema qualifies the table.
    if (!alias) for (const name of path.slice(0, -1)) if (!sources.has(name)) sources.set(name, undefined);
    const name = alias ? tree.keyOf(alias) : path.at(-1);
    if (name !== undefined) sources.set(name, isPlain && !this.isReshaped ? path : undefined);
    if (isPlain && !this.isReshaped) this.tables.push(path);
    else this.isComplete = false;
  }

  /** Any bare word in SQL that we do not know may be an alias, and its rows may have any columns. */
  addOpaque(opaque: Node): void {
    const { tree } = this.binder;
    this.reshape();
    for (const node of tree.findAll(opaque, OPAQUE))
      for (const token of tree.children(node)) {
        const word = tree.is(token, "reference") && tree.is(tree.last(token), "identifier") ? tree.last(token) : token;
        if (tree.isAny(word, WORDS)) this.sources.set(tree.keyOf(word), undefined);
      }
  }

  /** PIVOT and its kin make other columns of those that the tables have. */
  private reshape(): void {
    [this.isReshaped, this.isComplete, this.tables] = [true, false, []];
    for (const alias of this.sources.keys()) this.sources.set(alias, undefined);
  }
}

const OPAQUE = new KindSet("opaque");

/** The scope of a query or a statement with these row sources. An opaque node among them leaves it open. */
export function scopeOver(binder: Binder, rowSources: readonly Node[], outer: QueryScope): QueryScope {
  const list = new SourceList(binder, outer);
  for (const source of rowSources) list.add(source);
  const around =
    outer.outerTables && (outer.tables.length === 0 ? outer.outerTables : [...outer.tables, ...outer.outerTables]);
  const isKnown = list.isComplete && around !== undefined && list.tables.length + around.length <= MOST_TABLES;
  return {
    outer,
    sources: list.sources,
    namedQueries: outer.namedQueries,
    selected: undefined,
    tables: list.tables.slice(0, MOST_TABLES),
    outerTables: isKnown ? around : undefined,
  };
}
