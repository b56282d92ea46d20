import { expect, test } from "vitest";
import { languageOf } from "../../src/hosts/files.js";
import { readFacts } from "../../src/hosts/read-facts.js";
import { readFlow } from "../../src/review/mend/feeds/read-flow.js";
import { block, fixed, spec } from "./pull-request.js";

async function statementsOf(text: string, path = "a.sql") {
  const flow = await readFlow({ path, source: { text }, facts: await readFacts(text, languageOf(path)) }, {});
  return flow?.statements ?? [];
}

const cut = async (text: string, path?: string) =>
  (await statementsOf(text, path)).map(({ words }) => words.join(" ").toLowerCase());

test("each heading, parameter and simple statement stands by itself", async () => {
  const code = `create procedure p(a number, b date) is
    cursor c(x number) is select x from dual;
  begin
    <<l>> for i in 1..a loop
      if case when a > 1 then true end then go(a); else null; end if;
    end loop;
  exception when others then raise;
  end;`;
  expect(await cut(code)).toEqual([
    "create procedure",
    "p (",
    "a number",
    ",",
    "b date",
    ") is cursor",
    "c ( x number ) is select x from dual ;",
    "begin",
    "< < l > >",
    "for i in 1 . . a loop",
    "if case when a > 1 then true end then",
    "go ( a ) ;",
    "else",
    "null ;",
    "end if ;",
    "end loop ;",
    "exception",
    "when others then",
    "raise ;",
    "end ;",
  ]);
});

test("a command of SQL*Plus ends with its line", async () => {
  expect(await cut("prompt it's on\nspool log\nexec go(1)\nshow errors\n")).toEqual([
    "spool log",
    "exec go ( 1 )",
    "show errors",
  ]);
});

test("an entity of XML ends no statement", async () => {
  const xml = "<databaseChangeLog><sql>begin if a &lt;= b then go(a); end if; end;</sql></databaseChangeLog>";
  expect(await cut(xml, "log.xml")).toEqual(["begin", "if a < = b then", "go ( a ) ;", "end if ;", "end ;"]);
});

test("where the tree shows no statements, any argument may be written", async () => {
  const [first] = await statementsOf("exec begin swap(a, b); end;\n");
  expect(first?.writes.map(({ name }) => name)).toEqual(["A", "B"]);
});

test("a later statement feeds a call in a loop that opens with a directive", async () => {
  const loop = (next: string) =>
    block(`loop $if true $then null; $end\napi.pay(a, b);\n${next}\nend loop;`, "a number; b number;");
  const base = { "api.pks": spec("procedure pay(p number, q number);"), "a.sql": loop("a := 1;") };
  const reordered = { "api.pks": spec("procedure pay(q number, p number);") };
  expect((await fixed("callers", base, reordered)).files).toHaveLength(1);
  expect((await fixed("callers", base, { ...reordered, "a.sql": loop("b := 1;") })).files).toEqual([]);
});
