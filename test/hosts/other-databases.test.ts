import { expect, test } from "vitest";
import { run } from "../support/engine.js";
import { API, verifyFile } from "./support.js";

test.each([
  "postgres/data.sql",
  "oracle-app/db/postgresql10/data.sql",
  "db/data.pg.sql",
  "db/data-h2.sql",
  "db/mysql/R__data.sql",
])("%s is another database's script, and is listed as skipped", async (path) => {
  const { findings, skipped } = await run({ "api.pks": API, [path]: "select api.put();\ncall api.put('a', 1, 2);" });
  expect([findings, skipped]).toMatchObject([[], [{ path }]]);
});

test.each(["postgres/oracle/data.sql", "oracle-to-postgres/data.sql", "2024_h2/data.sql", "2024_h2.sql", "jpg/a.sql"])(
  "%s is not",
  (path) => verifyFile(path, "call api.put('a'); -- !missing-argument"),
);

test("a script that shows itself to be Oracle's is read wherever it lies", () =>
  verifyFile("mysql/import.sql", "begin api.put('a'); end; -- !missing-argument\n/\n"));

test("what another database's script creates or drops says nothing about Oracle's objects", () =>
  verifyFile("postgres/drop.sql", "drop function touch;\ncreate view api as select 1;", {
    "postgres/oracle/use.sql": "exec api.put(«p_key => »'a', «p_value => »1)",
  }));

test.each(["mappers/postgresql/M.xml", "mappers/M_mysql.xml", "h2-mappers/M.xml"])("%s is not judged", (path) =>
  verifyFile(path, "<mapper><update>{call api.put()}</update></mapper>"),
);

test("another database's changelog defines nothing", () =>
  verifyFile(
    "log-h2.yaml",
    "databaseChangeLog: [{ changeSet: { sql: 'create procedure p(a number) is begin null; end;' } }]",
    {
      "use.sql": "exec p(1, 2)",
    },
  ));
