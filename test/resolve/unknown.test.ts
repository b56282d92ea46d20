import { expect, test } from "vitest";
import { openWorkspace, run, type Sources } from "../support/engine.js";

const unit = (text: string) => `create or replace ${text}\n/\n`;
const block = (code: string, declarations = "") => `declare n number; ${declarations}\nbegin\n${code}\nend;\n/\n`;
const API = { "api.pks": unit("package api as procedure p(a number); function f(a number) return number; end;") };

test.each<[string, Sources, string]>([
  ["not-declared", {}, "far.go(1);"],
  ["out-of-reach", API, "nowhere.api;"],
  ["unreadable", { "w.plb": "create or replace package locked wrapped\na000000\n1\nabcd\n/\n" }, "locked.go(1);"],
  ["remote", { "s.sql": "create synonym far for api@elsewhere;" }, "far.go(1);"],
  ["no-specification", { "b.pkb": unit("package body lone as n number; end;") }, "lone.go(1);"],
  ["unknown-schema", API, "other.api.p(1, 2);"],
  ["conditional", API, "$if false $then api.p(1, 2); $end null;"],
  ["oracle-release", {}, "dbms_output.put_line('a', 'b', 'c');"],
  ["partial-definition", { "d.pks": unit("package dbms_lock as procedure nap; end;") }, "dbms_lock.request(1);"],
])("one call is left unchecked as %s", async (reason, files, code) => {
  const { unchecked, findings } = await run({ ...files, "job.sql": block(code) });
  expect([[...unchecked], findings]).toEqual([[[reason, 1]], []]);
});

test("a collection's methods and calls that were checked are not counted", async () => {
  const code = block("list.extend; other.delete; api.p(1);", "type t is table of date; list t; other far.t;");
  expect([...(await run({ ...API, "job.sql": code })).unchecked]).toEqual([]);
});

test.each<[string | undefined, Sources, string]>([
  [undefined, API, "api.p(1);"],
  ["function-index", { ...API, "i.sql": "create index i on t (api.f(c));" }, "select api.f(c) into n from t;"],
  [
    "no-names-in-sql",
    { "f.fnc": unit("function f(level number) return number is begin return 1; end;") },
    "select f(1) into n from dual;",
  ],
  [
    "names-change-overload",
    { "two.pks": unit("package two as procedure p(a number); procedure p(b date); end;") },
    "two.p(far.thing);",
  ],
])("the reason to withhold a rewrite is %s", async (reason, files, code) => {
  const workspace = await openWorkspace({ ...files, "job.sql": block(code) });
  const { binding } = (await workspace.examine(await workspace.open("job.sql"))).resolved.sites[0].first;
  expect(binding).toMatchObject({
    kind: "resolved",
    withheld: reason,
    safeNames: reason ? undefined : [{ name: "A" }],
  });
});
