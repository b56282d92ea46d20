import { expect, test } from "vitest";
import { affectedFiles } from "../../src/review/impact/affected-files.js";
import { ItemDiff } from "../../src/review/diff/item-diff.js";
import { Config } from "../../src/config/config.js";
import { Workspace } from "../../src/engine/workspace.js";
import { inlineParser } from "../../src/index/parsers.js";
import { Cache } from "../../src/index/store.js";
import { memorySnapshot } from "../../src/snapshot/snapshot.js";
import type { Sources } from "../support/engine.js";
import { changeOf } from "./pull-request.js";

/** The untouched files that the search lists. */
function affectedBy(base: Sources, changes: Sources) {
  return new Cache().using("", async (store) => {
    const parts = { config: new Config(), external: () => [], store, parser: inlineParser, isForReview: true };
    const head = await Workspace.open(memorySnapshot({ ...base, ...changes }), parts);
    const files = Object.keys(changes).map((path) => ({ path, basePath: path in base ? path : undefined }));
    const before = await head.over(memorySnapshot(base));
    const items = await ItemDiff.of(changeOf(base, changes), files, head, before);
    const found = await affectedFiles(items, head.index, before.index);
    return [...found].filter((path) => !(path in changes)).sort();
  });
}

const unit = (text: string) => `create ${text}\n/\n`;
const block = (code: string) => `begin ${code} end;\n/\n`;
const SHOP = {
  "orders.sql": "create table orders (id number, total number);",
  "money.pks": unit(
    "package money as subtype amount is orders.total%type; subtype sum_t is amount; procedure idle; end;",
  ),
  "sales.pks": unit("package sales as procedure book(p money.sum_t); function row_of return orders%rowtype; end;"),
  "keys.pks": unit("package keys as procedure use(p orders.id%type); end;"),
  "alias.sql": "create synonym shop for sales;",
  "books.sql": block("shop.book(1);"),
  "reads-total.sql": block("x := sales.row_of().total;"),
  "reads-id.sql": block("x := sales.row_of().id;"),
  "uses-key.sql": block("keys.use(1);"),
  "idles.sql": block("money.idle;"),
};

test("a column's type is followed through subtypes, signatures, rows and synonyms, and no further", async () => {
  expect(await affectedBy(SHOP, { "orders.sql": "create table orders (id number, total date);" })).toEqual([
    "books.sql",
    "money.pks",
    "reads-total.sql",
    "sales.pks",
  ]);
});

test("a migration that adds a column leaves the table's users alone", async () => {
  expect(await affectedBy(SHOP, { "V2__note.sql": "alter table orders add (note clob);" })).toEqual(["orders.sql"]);
});

test("a change inside a body reaches its specification and no caller", async () => {
  const body = (list: string) => unit(`package body keys as procedure use(${list}) is begin null; end; end;`);
  expect(await affectedBy({ ...SHOP, "keys.pkb": body("p number") }, { "keys.pkb": body("q date") })).toEqual([
    "keys.pks",
  ]);
});

test("a method's callers are found although they never name its type", async () => {
  const type = (list: string) => unit(`type shape as object (id number, member procedure move(${list}));`);
  const base = { "shape.tps": type("x number"), "a.sql": block("lib.first_shape().move(1);"), "b.sql": block("null;") };
  expect(await affectedBy(base, { "shape.tps": type("") })).toEqual(["a.sql"]);
});

test("reordering a changelog reaches the files that it moves and their callers, and appending does not", async () => {
  const changelog = (...files: string[]) =>
    `<databaseChangeLog>${files.map((file) => `<include file="${file}" relativeToChangelogFile="true"/>`).join("")}</databaseChangeLog>`;
  const base = {
    "all.xml": changelog("old.sql", "new.sql"),
    "old.sql": unit("procedure go(a number) is begin null; end;"),
    "new.sql": unit("or replace procedure go(b number) is begin null; end;"),
    "use.sql": block("go(b => 1);"),
  };
  expect(await affectedBy(base, { "all.xml": changelog("new.sql", "old.sql") })).toEqual([
    "new.sql",
    "old.sql",
    "use.sql",
  ]);
  expect(
    await affectedBy(base, { "all.xml": changelog("old.sql", "new.sql", "x.sql"), "x.sql": block("null;") }),
  ).toEqual([]);
});
