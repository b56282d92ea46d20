import { expect, test } from "vitest";
import { run } from "../support/engine.js";

const spec = "create package stock as procedure add_item; end;\n/\n";
const body = (...names: string[]) =>
  `create package body stock as ${names.map((name) => `procedure ${name} is begin null; end;`).join(" ")} end;\n/\n`;
const FILES = { "db/stock.pks": spec, "jobs/job.sql": "begin stock.add_items; end;\n/\n" };
const LACKS = "`stock` declares no `add_items` (PLS-00302). Did you mean `add_item`?";

test.each([
  ["is excluded", { "old/stock.pkb": body("add_items") }, ["old"]],
  ["lies nearer to the caller", { "jobs/stock.pkb": body("add_items"), "db/stock.pkb": body("add_item") }, []],
])("an old body that %s says nothing about the specification", async (_, bodies, exclude) => {
  const { findings } = await run({ ...FILES, ...bodies }, { exclude });
  expect(findings.map(({ message }) => message)).toEqual([LACKS]);
});

test.each([[["db"]], [["*.pkb"]]])("the body beside the specification does, in spite of %j", async (exclude) => {
  const { findings } = await run({ ...FILES, "db/stock.pkb": body("add_item", "add_items") }, { exclude });
  expect(findings.map(({ message }) => message)).toEqual([expect.stringContaining("is private to the body")]);
});
