import fc from "fast-check";
import { expect, test } from "vitest";
import { readFacts } from "../../src/hosts/read-facts.js";
import { scanHeadings } from "../../src/syntax/scan/headings.js";

const listed = (text: string) =>
  scanHeadings(text).map(({ group, schema, name }) => `${group} ${schema ? `${schema}.` : ""}${name}`);

test.each([
  ['CREATE /* why */ OR REPLACE EDITIONABLE\n-- how\nPACKAGE BODY "Hr" . pay AS', ["body Hr.PAY"]],
  ["-- dumped\npackage a is end;\n/\nfunction b return date", ["object A", "object B"]],
  ["set define off\nprompt it's next\ngrant select on t to u;\nprocedure p is", ["object P"]],
  ["insert into t (type) values ('\nbegin');\nprocedure p is", ["object P"]],
  ["/* old:\n/\nbegin null; end; */\nprocedure p is", ["object P"]],
  ["create package body b as\nprocedure p is begin execute immediate 'drop table t'; end;\nend;\n/", ["body B"]],
  [
    "create table if not exists t (a date); alter table t add b date; create public synonym s for t;",
    ["object T", "alteration T", "synonym S"],
  ],
  [
    "drop package body hr.a; rename b to c; alter table d rename to e;",
    ["drop HR.A", "drop B", "object C", "drop D", "object E"],
  ],
  ["drop materialized view log on t; drop materialized view t preserve table;", []],
  ["conn hr/secret@db\nalter session set current_schema = sales;", ["schema HR.HR", "schema SALES.SALES"]],
  ["select 1 from t\nconnect by level < 2;", []],
  ["alter session set plsql_implicit_conversion_bool = true;", ["setting PLSQL_IMPLICIT_CONVERSION_BOOL"]],
  ["create index i on t (a, pkg.f(g(b))) storage (initial 1m);", ["index F", "index G"]],
  ["begin execute immediate 'create index i on ' || t || ' (f(a))'; log('(g(1))'); end;", ["index F"]],
  ["begin execute immediate 'create index ' || rest; log('(g(1))'); end;", []],
  ["-- create index for Bob's table\ncreate function f return date is begin return 'x'; end;", ["object F"]],
  ["grant create procedure, create create type größe as object", ["object GRÖßE"]],
  ["begin null; end;", []],
])("the scan of %j finds %j", (text, expected) => {
  expect(listed(text)).toEqual(expected);
});

const NAMES = ["a", "Hr.b", '"c d"', 'hr . "E"', "größe", "f$1", "&owner..g", "${app}.h", "drop_it", "type_x", "user"];
const UNITS = [
  "package # as procedure m; type r is record (x date); end;",
  "package body # as\nprocedure m is begin execute immediate 'alter table w add z date'; end;\nend;",
  "procedure # is\nbegin null;\nend;",
  "function # (p date) return date is begin return p; end;",
  "function # return number is begin return 4\n/\n2; end;",
  "type # as object (x date);",
  "type # as table of date;",
  "type body # as member procedure m is begin null; end; end;",
  "trigger # before insert on t begin null; end;",
  "package # wrapped\na000000\n/",
];
const CREATES = ["", "create ", "CREATE OR REPLACE\n", "create /* c */ or replace editionable "];
const COMMANDS = [
  "create table # (type date, procedure_id number);",
  "create global temporary table if not exists # (x date);",
  "create or replace force view # as select 'begin' x from dual;",
  "create public synonym # for y;",
  "create sequence # start with 1;",
  "create unique index i on t (#(x));",
  "alter table # add (y date);",
  "alter table if exists # rename column x to y;",
  "alter table # rename to z;",
  "alter type # add attribute y date;",
  "rename # to z;",
  "drop package #;",
  "DROP /* c */ TYPE BODY IF EXISTS #;",
  "drop public synonym #;",
  "begin execute immediate 'drop trigger #'; end;",
  "begin if x then execute immediate q'[drop function #]'; end if; end;",
  "declare procedure local is begin null; end; begin run('create procedure # is begin null; end;'); end;",
  "exec execute immediate 'drop view #'",
  "set define off",
  "prompt don't begin /* here",
  "rem create",
  "column x -\nformat a9",
  "show errors",
  "@other.sql",
  "connect hr/hr",
  "commit;",
  "grant create procedure to u;",
  "insert into t values ('a;\nbegin', q'{it's;}');",
  "comment on table t is 'it''s; create';",
  "-- create index that's all",
  "/* create procedure old is begin null; end;\n/\nbegin null; end; */",
];
const ENDINGS = ["\n", "\n/\n", "\r\n  / \r\n", "\n\n/\n\n", "\n/\n/* c */ ", "\n.\n"];

test("the scan lists every unit that parsing finds", async () => {
  const any = (choices: string[]) => fc.constantFrom(...choices);
  const unit = fc.tuple(any(CREATES), any(UNITS)).map((parts) => parts.join(""));
  const command = fc
    .tuple(fc.oneof(unit, any(COMMANDS)), any(NAMES), any(ENDINGS))
    .map(([text, name, ending]) => text.replace("#", () => name) + ending);
  let found = 0;
  const isCovered = async (commands: string[]) => {
    const text = commands.join("");
    const headings = new Set(scanHeadings(text).map(({ group, name }) => `${group} ${name}`));
    const units = (await readFacts(text, "plsql")).units.filter(({ local }) => !local);
    found += units.length;
    expect(units.map(({ group, name }) => `${group} ${name}`).filter((key) => !headings.has(key))).toEqual([]);
  };
  await fc.assert(fc.asyncProperty(fc.array(command, { minLength: 1, maxLength: 6 }), isCovered), {
    seed: 11,
    numRuns: 600,
  });
  expect(found).toBeGreaterThan(1000);
});

test("only what no tool would run is kept from other files", async () => {
  const locals = async (text: string) =>
    (await readFacts(text, "plsql")).units.filter(({ local }) => local).map(({ name }) => name);
  const routine = (name: string) => `procedure ${name} is begin null; end;\n`;
  expect(
    await locals(`set define off\n${routine("a")}${routine("b")}create ${routine("c")}/\n${routine("d")}`),
  ).toEqual([]);
  expect(await locals(`create ${routine("a")}drop table t;`)).toEqual([]);
  expect(await locals(`create ${routine("a")}drop table t;\n${routine("b")}`)).toEqual(["T", "B"]);
});
