import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parse, Scalar, stringify } from "yaml";
import { checkFile } from "../../src/engine/check.js";
import { NAME_EVERYTHING, openWorkspace, reviewOf, run, type Sources } from "../support/engine.js";
import { API, brokenBy, verifyFile } from "./support.js";

const changeSet = (id: number, ...changes: object[]) => ({ changeSet: { id, author: "a", changes } });
const rerun = (...changes: object[]) => ({ changeSet: { id: 0, author: "a", runOnChange: true, changes } });
const yaml = (...entries: object[]) => stringify({ databaseChangeLog: entries });
const json = (...entries: object[]) => JSON.stringify({ databaseChangeLog: entries }, null, "\t");
const touch = (parameter: string) => `create or replace procedure touch(${parameter} number) is begin null; end;`;
const near = (path: string) => ({ path, relativeToChangelogFile: true });

test("changes are checked in every style of scalar, and define units", () =>
  verifyFile(
    "log.yaml",
    String.raw`databaseChangeLog:
  - changeSet:
      id: 1
      author: a
      runOnChange: true
      changes:
        - createProcedure:
            procedureBody: |- # touch(1)
              create procedure touch(p_n number) is begin
                api.put(«p_key => »'a',
                  «p_value => »p_n);
                api.put('a'); -- !missing-argument
              end;
        - sql:
            endDelimiter: /
            sql: >
              begin touch(«p_n => »1);

              api.odd(«"Key" => »1); end;
        - sql: { sql: 'call api.put(«p_key => »''a'', «p_value => »1)' }
        - sql: "begin\n\tapi.odd(\
            «\"Key\" => »\u0031); end;"
        - sql:
            sql: call touch(«p_n => »1)
        - createView: { viewName: v, selectQuery: "select api.get(‹p_key => ›a) n from t" }
        - sql: { dbms: other, sql: "call touch(1, 2)" }
        # plsql-review-disable-next-line
        - sql: call touch(1, 2)
      rollback:
        - sql: call touch(1, 2)
  - changeSet:
      id: 2
      preConditions:
        - onFail: MARK_RAN
        - dbms: { type: other }
      sql: call touch(1, 2)
`,
    { "use.sql": "exec touch(«p_n => »1)" },
  ));

test("a rewrite changes nothing in a scalar's value but the names", async () => {
  const space = fc.constantFrom("", " ", "\n", "\n\n  ", "\t", ' /* é😀 \\ # " */ ');
  const types = [Scalar.PLAIN, Scalar.QUOTE_SINGLE, Scalar.QUOTE_DOUBLE, Scalar.BLOCK_FOLDED, Scalar.BLOCK_LITERAL];
  const property = fc.asyncProperty(
    fc.array(space, { minLength: 3, maxLength: 3 }),
    fc.constantFrom(...types, "json"),
    fc.constantFrom("\n", "\r\n"),
    async ([a, b, c], type, lineEnd) => {
      const code = `begin ${a}api.put(${b}'it''s',${c}1); end;`;
      const entry = rerun({ sql: { sql: type === "json" ? code : Object.assign(new Scalar(code), { type }) } });
      const written = type === "json" ? json(entry) : stringify({ databaseChangeLog: [entry] }, { lineWidth: 30 });
      const path = type === "json" ? "log.json" : "log.yml";
      const { fixed } = await run({ "api.pks": API, [path]: written.replaceAll("\n", lineEnd) }, NAME_EVERYTHING);
      const valueIn = (text: string): string => parse(text).databaseChangeLog[0].changeSet.changes[0].sql.sql;
      expect(valueIn(fixed[path])).toBe(valueIn(written).replace("'it", "p_key => $&").replace("1)", "p_value => $&"));
    },
  );
  await fc.assert(property, { seed: 5, numRuns: 150 });
});

describe.each([
  ["yaml", yaml],
  ["json", json],
])("in %s", (extension, changelog) => {
  const master = `db/master.${extension}`;

  test("files and changes run in the changelog's order", () =>
    verifyFile(
      master,
      changelog(
        { property: { name: "dir", value: "other", dbms: "mysql" } },
        { property: { name: "dir", value: "sql" } },
        changeSet(1, { sqlFile: near("${dir}/z.sql") }, { sqlFile: near("sql/y.sql") }),
        changeSet(2, { createProcedure: { procedureText: touch("p_new") } }),
        { include: { file: "db/sql/x.sql" } },
        changeSet(3, { sql: "create procedure gone(p number) is begin null; end;" }),
        changeSet(4, { dropProcedure: { procedureName: "gone" } }),
      ),
      {
        "db/sql/z.sql": touch("p_old"),
        "db/sql/y.sql": "exec touch(p_new => 1) -- !unknown-parameter",
        "db/sql/x.sql": "exec touch(p_old => 1) -- !unknown-parameter",
        "use.sql": "exec touch(«p_new => »1)\nexec gone(1, 2)",
      },
    ));

  test("a change is traced into a changelog", async () => {
    const files = { [master]: changelog(rerun({ sql: { sql: "call api.put(p_key => 'a', p_value => 1)" } })) };
    expect(await brokenBy("p_value number,", "p_amount number,", files)).toEqual([
      expect.stringMatching(/master.* unknown-parameter/),
    ]);
  });

  test("a review suggests names in a changeset that it adds, and not in one that has run", async () => {
    const call = (id: number, key: string) => changeSet(id, { sql: { sql: `call api.put('${key}', 1)` } });
    const base = { "api.pks": API, [master]: changelog(call(1, "a")) };
    const head = changelog(call(1, "b"), call(2, "c"));
    const { places } = await reviewOf(base, { [master]: head }, NAME_EVERYTHING);
    expect(places).toEqual([`${master}:${head.split("'c'")[0].split("\n").length} named-notation`]);
  });
});

describe("checksums", () => {
  async function isKept(path: string, files: Sources) {
    const workspace = await openWorkspace(
      { "api.pks": API, [path]: "call api.put('a', 1);", ...files },
      NAME_EVERYTHING,
    );
    const { result } = await checkFile(workspace, path);
    expect(result.findings).toHaveLength(1);
    return result.checksummed.length > 0;
  }
  const MASTER = "app/resources/db/master.yaml";
  const runs = (file: object) => changeSet(1, { sqlFile: file });
  const SEED = "app/resources/db/sql/seed.sql";

  test.each([
    ["app/resources/db/changelog.groovy", "databaseChangeLog { changeSet(id: '1') { sqlFile(path: 'db/sql/§.sql') } }"],
    ["app/resources/db/changelog.groovy", 'databaseChangeLog { include file: "sql/§.sql" }'],
    ["app/liquibase.properties", "changeLogFile=db/sql/§.sql"],
    ["app/resources/application.properties", "spring.liquibase.change-log=classpath:db/sql/§.sql"],
  ])("are kept of what %s names: %s", async (path, text) => {
    expect(await isKept(SEED, { [path]: text.replace("§", "seed") })).toBe(true);
    expect(await isKept(SEED, { [path]: text.replace("§", "other") })).toBe(false);
  });

  test.each([
    [[runs(near("sql/seed.sql"))]],
    [[runs({ path: "classpath:/db/sql/seed.sql" })]],
    [[{ includeAll: near("sql") }]],
    [[{ includeAll: { path: "db/sql/" } }]],
    [[{ modifyChangeSets: [{ include: { file: "db/sql/seed.sql" } }] }]],
    [[runs({ ...near("sql/seed.sql"), dbms: "mysql" })]],
    [[runs(near("${unset}/seed.sql"))]],
    [[{ changeSet: { runOnChange: true, sqlFile: near("sql/seed.sql"), modifySql: [{ replace: { replace: "(" } }] } }]],
    [[runs(near("sql/${unset}.sql"))]],
    [[runs({ path: "${unset}" })]],
    [[{ includeAll: near("${unset}") }]],
    [[{ property: { name: "f", value: "db/sql/seed.sql" } }, runs({ path: "${f}" })]],
    [
      [
        ...["x", "sql"].map((value) => ({ property: { name: "d", value, context: value } })),
        runs(near("${d}/seed.sql")),
      ],
    ],
    [[rerun({ sqlFile: near("sql/seed.sql") }), { includeAll: near("sql") }]],
  ])("are kept of a file by %j", async (entries) => {
    expect(await isKept(SEED, { [MASTER]: yaml(...entries) })).toBe(true);
    expect(await isKept("jobs/nightly.sql", { [MASTER]: yaml(...entries) })).toBe(false);
  });

  test.each([
    [[rerun({ sqlFile: near("sql/seed.sql") })]],
    [[rerun({ sqlFile: near("sql/seed.sql") }), { includeAll: { ...near("sql"), endsWithFilter: ".yaml" } }]],
    [[{ property: { name: "d", value: "other" } }, runs(near("${d}/seed.sql"))]],
    [[{ changeSet: { id: 1, rollback: [{ sqlFile: near("sql/seed.sql") }] } }]],
  ])("are not kept by %j", async (entries) => expect(await isKept(SEED, { [MASTER]: yaml(...entries) })).toBe(false));

  test("are kept through a property of another changelog, in XML too", async () => {
    const files = {
      [MASTER]: yaml({ property: { name: "d", value: "../sql" } }),
      "app/resources/db/v1/log.xml":
        '<databaseChangeLog><changeSet><sqlFile path="${d}/seed.sql" relativeToChangelogFile="true"/></changeSet></databaseChangeLog>',
    };
    expect([await isKept(SEED, files), await isKept("src/seed.sql", files)]).toEqual([true, false]);
  });

  test("are kept by a changelog whose path names another database", async () =>
    expect(await isKept(SEED, { "app/resources/db/h2.yaml": yaml(runs(near("sql/seed.sql"))) })).toBe(true));

  test("are kept of a file in another folder of the class path, and by a changelog with a fault", async () => {
    expect(await isKept("lib/resources/sql/a.sql", { [MASTER]: yaml(runs({ path: "sql/a.sql" })) })).toBe(true);
    expect(await isKept(SEED, { [MASTER]: `${yaml(runs(near("sql/seed.sql")))}  - [` })).toBe(true);
  });

  test.each([
    ["db/V2.sql", true],
    ["db/V2.1.sql", true],
    ["db/B3_1.sql", true],
    ["db/V2x.sql", false],
    ["db/R__a.sql", false],
  ])("of Flyway's %s: %s", async (path, kept) => expect(await isKept(path, {})).toBe(kept));
});

test("text that an alias repeats, or that modifySql searches, is checked and left alone", () =>
  verifyFile(
    "log.yml",
    `databaseChangeLog:
  - changeSet:
      runOnChange: true
      changes: &shared
        - sql: call api.put('a', 1)
        - sql: call api.put('a') -- !missing-argument
  - changeSet: { id: 2, changes: *shared }
  - changeSet:
      runOnChange: true
      sql: call api.put('a', 1)
      modifySql: [{ replace: { replace: "put('a'", with: "put('b'" } }]`,
  ));

test.each([
  "databaseChangeLog:\n  - changeSet: [",
  "databaseChangeLog: &a [*a, *a]",
  `databaseChangeLog: ${"[".repeat(20_000)}`,
  `a0: &a0 [x]\n${Array.from({ length: 40 }, (_, at) => `a${at + 1}: &a${at + 1} [*a${at}, *a${at}]\n`).join("")}databaseChangeLog: *a40`,
])("a malformed or explosive changelog is listed as not read (%#)", async (text) =>
  expect((await run({ "log.yaml": text })).unread).toMatchObject([{ path: "log.yaml" }]),
);

test("other YAML and JSON is nothing to us", async () => {
  const { findings, unread } = await run({ "a.yaml": "note: 'databaseChangeLog: none'\nb: [", "b.json": "{" });
  expect([findings, unread]).toEqual([[], []]);
});
