import { expect, test } from "vitest";
import { reviewOf, run } from "../support/engine.js";

const body = (handlers: string) => `create package body k as
  g_state number;
  function f(p_error out varchar2) return number is
    l_count number;
  begin
    return 1;
  exception
    ${handlers}
  end;
end;`;
const linesOf = async (code: string | Record<string, string>) =>
  (await run(code)).findings.map(({ rule, line }) => `${line} ${rule}`);

test.each([
  "null;",
  "rollback;",
  "return null;",
  "l_count := 0;",
  "f.l_count := 0;",
  "dbms_output.put_line('failed');",
])("reports %j", async (statements) => {
  expect(await linesOf(body(`when others then ${statements}`))).toEqual(["8 swallowed-exception"]);
});

test.each([
  "rollback; raise;",
  "if l_count > 0 then raise_application_error(-20001, 'no'); end if;",
  "errors.fail('no');",
  "p_error := 'failed';",
  "g_state := -1;",
  ":status := 500;",
  "return -1;",
  "l_count := sqlcode;",
  "insert into errors values (dbms_utility.format_error_backtrace);",
  "$if $$debug $then raise; $else null; $end",
  "what is it;",
])("is silent on %j", async (statements) => {
  expect(await linesOf(body(`when others then ${statements}`))).toEqual([]);
});

test("is silent on a named exception, a suppressed line and a dropped unit", async () => {
  expect(await linesOf(body("when no_data_found then null;"))).toEqual([]);
  expect(await linesOf(body("when others then null; -- plsql-review-disable-line swallowed-exception"))).toEqual([]);
  expect(await linesOf(`${body("when others then null;")}\n/\ndrop package body k;`)).toEqual([]);
});

test.each([
  ["'drop table ' || t", []],
  ["'truncate table t'", ["1 swallowed-exception"]],
])("after execute immediate %s, it finds %j", async (text, found) => {
  expect(await linesOf(`begin execute immediate ${text}; exception when others then null; end;`)).toEqual(found);
});

test("a review reports it only where the change touches the handler", async () => {
  const [sound, swallowing] = [body("when others then raise;"), body("when others then null;")];
  expect((await reviewOf({ "k.pkb": sound }, { "k.pkb": swallowing })).places).toEqual(["k.pkb:8 swallowed-exception"]);
  expect((await reviewOf({ "k.pkb": swallowing }, { "k.pkb": swallowing.replace("1", "2") })).places).toEqual([]);
});
