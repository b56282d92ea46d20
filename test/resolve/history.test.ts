import { describe, expect, test } from "vitest";
import { checksummedSpans } from "../../src/migrations/checksums.js";
import { openWorkspace, reviewOf, run, type Sources, verify } from "../support/engine.js";

const proc = (parameter: string, name = "p") =>
  `create or replace procedure ${name}(${parameter} number) is begin null; end;\n/\n`;
const block = (code: string) => `begin ${code} end;\n/\n`;
const API = "create package api as procedure p(a number); end;\n/\n";
const BROKEN = "begin api.gone; end;";
const JUDGED = "begin api.gone; end; -- !unknown-member\n";
const body = (code: string, name = "job") =>
  `create or replace package body ${name} as procedure run is ${code}\nend;\n/\n`;
const spec = (name = "job") => `create or replace package ${name} as procedure run; end;\n/\n`;
const PICK = "create package pick as procedure p(d date); procedure p(n number); procedure p(s varchar2); end;\n/\n";
const picks = (column: string, name: string) =>
  `declare v ${column}%type; ${block(`pick.p(${name && `«${name} => »`}v);`)}`;

async function resolved(files: Sources, path: string) {
  const workspace = await openWorkspace(files);
  return (await workspace.examine(await workspace.open(path))).resolved;
}

describe("in a script", () => {
  test("IF NOT EXISTS keeps what is there, unless that was dropped", () => {
    const once = (parameter: string) =>
      `create procedure if not exists p(${parameter} number) is begin null; end;\n/\n`;
    return verify({
      "a/run.sql": `${proc("a")}${once("b")}exec p(«a => »1)\ndrop procedure p;\n${once("c")}exec p(«c => »1)`,
      "b/run.sql": `${once("d")}exec p(1)`,
    });
  });

  test("other files see what it leaves in the end", () =>
    verify({ "all.sql": proc("a") + proc("b"), "use.sql": "exec p(«b => »1)" }));

  test("what it drops again is no copy", () =>
    verify({
      "test/try.sql": `${proc("mock")}drop procedure p;`,
      "test/use.sql": "exec p(«a => »1)",
      "src/p.prc": proc("a"),
    }));

  test("a DROP of another kind, or in another schema, drops nothing", () =>
    verify(
      `${proc("a", "hr.p")}drop table hr.p; drop public synonym p; drop procedure sales.p; drop package body hr.p;\nexec hr.p(«a => »1)`,
    ));

  test("a DROP before another file is run again leaves that file's definition", () =>
    verify({
      "p.prc": proc("a"),
      "uninstall.sql": "drop procedure p;",
      "reinstall.sql": "drop procedure p;\n@p.prc\nexec p(«a => »1)",
    }));

  test("after a DROP, code above the new definition means that one", () =>
    verify({
      "old/p.prc": proc("old"),
      "all.sql": `drop procedure p;\ncreate procedure q is ${block("p(«new => »1);")}${proc("new")}`,
    }));

  test("a unit that is not replaced must be right for every version of what it calls", () => {
    const caller = (code: string) => `create or replace procedure q is ${block(code)}`;
    return verify({
      "a/all.sql": proc("a") + caller("p(1); p(b => 1);") + proc("b"),
      "b/all.sql": proc("a") + caller("p(«a => »1);") + proc("b") + caller("p(«b => »1);"),
    });
  });

  test("a stub ties with the file of its name that the script goes on to run", () =>
    verify({ "install.sql": `${proc("stub")}@@code/p.prc\nexec p(1)\nexec p(a => 1)`, "code/p.prc": proc("a") }));

  test("a DROP that is only printed or mentioned drops nothing", () =>
    verify({
      "p.sql": `${proc("a")}prompt drop procedure p\n-- drop procedure p;\n${block("say('drop procedure p first'); say('drop procedure p;');")}`,
      "use.sql": "exec p(«a => »1)",
    }));

  test("the part that undoes a migration is not run", () =>
    verify({
      "api.pks": API,
      "001.sql": `-- migrate:up\n${proc("new")}create procedure q is ${JUDGED}/\n-- migrate:down\ndrop procedure q;\n${proc("old")}`,
      "use.sql": "exec p(«new => »1)",
    }));

  test("columns follow ADD, MODIFY, RENAME and DROP, and a table its new name", () =>
    verify({
      "pick.pks": PICK,
      "t.sql": `create table t (a date, b date, c date, period number);
        alter table t add (d number, e date) modify (a varchar2(9));
        alter table t modify b not null;
        alter table t rename column b to f;
        alter table t drop column c;
        alter table t add c number default 0 not null;
        rename t to u;
        alter table u modify e number;`,
      "use.sql": Object.entries({ a: "s", c: "n", d: "n", e: "n", f: "d", period: "n" })
        .map(([column, name]) => picks(`u.${column}`, name))
        .join(""),
    }));

  test.each([
    ["in a file of no known order", { "patch.sql": "alter table t modify c number;" }],
    ["in dynamic SQL", { "patch.sql": block("execute immediate 'alter table t modify c number';") }],
    ["by a rename", { "patch.sql": "alter table t rename column d to c;" }],
  ])("a column that is changed %s has no sure type", (_, patch) =>
    verify({ "pick.pks": PICK, "t.sql": "create table t (c date);", ...patch, "use.sql": picks("t.c", "") }),
  );

  test("an ALTER TYPE before the type is created again no longer counts", () =>
    verify(
      `create type o as object (a date);\n/\nalter type o add attribute b date;\ncreate or replace type o force as object (c date);\n/\n${block(":x := o(«c => »null);")}`,
    ));
});

describe("in Flyway's migrations", () => {
  test("DROP, a synonym and RENAME take effect from their version on", () =>
    verify({
      "pick.pks": PICK,
      "db/V1__start.sql": `${proc("a")}create table t (c date);`,
      "db/V1.1__use.sql": `exec p(«a => »1)\n${picks("t.c", "d")}`,
      "db/V2__swap.sql": `drop procedure p;\n${proc("b", "q")}create synonym s for q; rename s to p;
        create table t_new (c number); drop table t; alter table t_new rename to t;`,
      "db/V10__use.sql": `exec p(«b => »1)\nexec s(1, 2)\n${picks("t.c", "n")}`,
      "app/use.sql": `exec p(«b => »1)\n${picks("t.c", "n")}`,
    }));

  test("a view may take the name of a table that is renamed", () =>
    verify({
      "pick.pks": PICK,
      "V1__a.sql": "create table t (c date);",
      "V2__b.sql": "rename t to t_old; create table u (c number); create view t as select c from u;",
      "use.sql": picks("t.c", "n") + picks("t_old.c", "d"),
    }));

  test("IF NOT EXISTS keeps an earlier version's definition", () =>
    verify({
      "V1__a.sql": proc("a"),
      "V2__b.sql": "create procedure if not exists p(b number) is begin null; end;\n/\nexec p(«a => »1)",
      "use.sql": "exec p(«a => »1)",
    }));

  test("a repeatable migration comes last, and an undo script never", () =>
    verify({
      "migration/V1__a.sql": proc("a") + proc("a", "q"),
      "migration/V2__b.sql": `${proc("b", "q")}exec p(1)\nexec p(r => 1)`,
      "migration/U2__b.sql": `${proc("a", "q")}drop procedure p;`,
      "migration/code/R__p.sql": proc("r"),
      "migration/code/R__a.sql": block("p(«r => »1); q(«b => »1);"),
    }));

  test("each schema keeps its own latest version", () =>
    verify({
      "V1__a.sql": proc("h", "hr.p"),
      "V2__b.sql": `alter session set current_schema = sales;\n${proc("s")}`,
      "V3__c.sql": block("hr.p(«h => »1); sales.p(«s => »1); p(1);"),
    }));

  test("the migrations of two databases do not mix", () =>
    verify({
      "migration/hr/V1__a.sql": proc("h"),
      "migration/hr/V3__use.sql": "exec p(«h => »1)",
      "migration/sales/V1__a.sql": proc("s"),
      "migration/sales/V2__b.sql": "drop procedure p;",
      "one/V1__a.sql": proc("x", "q"),
      "two/V2__a.sql": proc("y", "q"),
      "one/V3__use.sql": "exec q(1)\nexec q(x => 1)",
    }));

  test("a version in a folder beside the root may run among them", () =>
    verify({
      "db/migration/V1__a.sql": proc("a"),
      "db/hotfix/V2__a.sql": proc("b"),
      "db/migration/V3__use.sql": "exec p(1)\nexec p(b => 1)",
    }));

  test.each([
    ["execute immediate 'drop procedure p'; exception when others then null;", ["use.sql:1 removed-routine"]],
    [
      "for r in (select 1 from user_objects where object_name = 'P') loop execute immediate 'drop procedure p'; end loop;",
      ["use.sql:1 removed-routine"],
    ],
    ["if :is_test then execute immediate 'drop procedure p'; end if;", []],
  ])("a review of %j reports %j", async (code, expected) => {
    const review = await reviewOf({ "V1__a.sql": proc("a"), "use.sql": "exec p(1)" }, { "V2__b.sql": block(code) });
    expect(review.places).toEqual(expected);
  });

  test("what a later version drops for good is not judged", () =>
    verify({
      "api.pks": API,
      "V1__a.sql": [
        spec() + body(BROKEN),
        `create trigger on_t after insert on t ${BROKEN}\n/\n`,
        `create procedure again is ${JUDGED}/\n`,
      ].join(""),
      "V2__b.sql": "drop package job; drop table t; drop procedure again; create table t (c date);",
      "V3__c.sql": `create procedure again is ${block("null;")}`,
    }));

  test("a review sees a new version break a unit that an old one left", async () => {
    const base = { "V1__a.sql": `${proc("a")}create procedure q is\n${block("p(a => 1);")}exec p(a => 1)` };
    expect((await reviewOf(base, { "V2__b.sql": proc("b") })).places).toEqual(["V1__a.sql:4 unknown-parameter"]);
    expect((await reviewOf(base, { "V2__b.sql": "drop procedure p;" })).places).toEqual([
      "V1__a.sql:4 removed-routine",
    ]);
    expect((await reviewOf(base, { "V2__b.sql": "drop procedure p; drop procedure q;" })).places).toEqual([]);
    expect(
      (await reviewOf(base, { "U1__a.sql": "drop procedure p;", "uninstall.sql": "drop procedure p;" })).places,
    ).toEqual([]);
  });
});

const changelog = (items: string) =>
  `<databaseChangeLog xmlns="http://www.liquibase.org/xml/ns/dbchangelog">${items}</databaseChangeLog>`;
const include = (file: string) => `<include file="${file}" relativeToChangelogFile="true"/>`;
const formatted = (code: string, options = "") => `--liquibase formatted sql\n--changeset team:1 ${options}\n${code}`;

describe("in a Liquibase changelog", () => {
  test("includes give the order, whatever the files are called", () =>
    verify({
      "res/db/master.xml": changelog(
        `${include("z.sql")}${include("sub/log.xml")}<includeAll path="classpath:db/all/"/>`,
      ),
      "res/db/z.sql": formatted(`${proc("first")}--rollback drop procedure p;`),
      "res/db/sub/log.xml": changelog(include("../y.sql") + include("../a.sql")),
      "res/db/y.sql": formatted("exec p(«first => »1)"),
      "res/db/a.sql": formatted(proc("second")),
      "res/db/all/1.sql": formatted("exec p(«second => »1)"),
      "res/db/all/2.sql": formatted(proc("third")),
      "res/db/use.sql": "exec p(«third => »1)",
    }));

  test("a changeset that is run again is judged by what is there in the end", () =>
    verify({
      "log.xml": changelog(["p1.sql", "q.sql", "p2.sql"].map(include).join("")),
      "p1.sql": formatted(proc("old")),
      "q.sql": formatted(`create or replace procedure q is ${block("p(«new => »1);")}`, "runOnChange:true"),
      "p2.sql": formatted(proc("new")),
    }));

  test("a body that is run again is not compared with a specification that is replaced", () =>
    verify({
      "log.xml": changelog(["old.sql", "body.sql", "new.sql"].map(include).join("")),
      "old.sql": formatted(spec().replace("run", "old")),
      "body.sql": formatted(body("begin null; end;"), "runOnChange:true"),
      "new.sql": formatted(spec()),
    }));

  test("a unit may call one that a later file creates, and a later file may drop it", () =>
    verify({
      "api.pks": API,
      "log.xml": changelog(["a.sql", "b.sql", "c.sql", "log.xml"].map(include).join("")),
      "a.sql": formatted(`create procedure q is ${block("p(«a => »1);")}create procedure dead is ${BROKEN}\n/\n`),
      "b.sql": formatted(proc("a")),
      "c.sql": formatted("drop procedure dead;"),
    }));

  test("its own changesets stand in order among the files that it includes", () => {
    const sql = (id: number, code: string) =>
      `<changeSet id="${id}" author="a"><sql splitStatements="false">${code}</sql></changeSet>`;
    const dynamic = (name: string) => block(`if 1 &lt; 2 then execute immediate 'call p(«${name} => »1)'; end if;`);
    return verify({
      "log.xml": changelog(
        sql(1, proc("a")) + sql(2, dynamic("a")) + include("b.sql") + sql(3, "exec p(«b => »1)") + sql(4, proc("c")),
      ),
      "b.sql": formatted(`exec p(1)\n${proc("b")}`),
      "use.sql": "exec p(«c => »1)",
    });
  });

  test.each(["context:test", "dbms:h2"])("a changeset with %s replaces nothing for other installations", (options) =>
    verify(
      `${formatted(proc("a"))}--changeset team:2 ${options}\n${proc("b")}--changeset team:3\n${block("p(1); p(a => 1);")}`,
    ),
  );

  test("a file that several changesets run stands at the last of them", () => {
    const changes = ['<sqlFile path="q.sql"/>', '<dropProcedure procedureName="q"/>', '<sqlFile path="q.sql"/>'];
    return verify({
      "api.pks": API,
      "log.xml": changelog(
        changes.map((change, id) => `<changeSet id="${id}" author="a">${change}</changeSet>`).join(""),
      ),
      "q.sql": `create procedure q is ${JUDGED}`,
    });
  });

  test("a file that a changeset runs once is checksummed", async () => {
    const runs = (path: string, options = "") =>
      `<changeSet id="${path}" author="a" ${options}><sqlFile path="${path}"/></changeSet>`;
    const files = {
      "log.xml": changelog(runs("a.sql") + runs("b.sql", 'runOnChange="true"')),
      "a.sql": API,
      "b.sql": API,
      "c.sql": API,
    };
    const verdicts = await Promise.all(
      ["a.sql", "b.sql", "c.sql"].map(async (path) => (await resolved(files, path)).isRunOnce()),
    );
    expect(verdicts).toEqual([true, false, false]);
  });
});

test.each([
  ["db/V1_2__a.sql", "x", false, [["", "x"]]],
  ["db/R__a.sql", "x", false, []],
  ["a.sql", "x", true, [["", "x"]]],
  ["a.sql", "--changeset a:1\nx", false, []],
  [
    "a.sql",
    '-- liquibase formatted sql\n--changeset a:1 runOnChange:true\nx\n-- changeset "b c":2 runAlways:true\ny',
    true,
    [["b c:2", '-- changeset "b c":2 runAlways:true\ny']],
  ],
  [
    "a.xml",
    `<databaseChangeLog><changeSet id='1' author="a>"/><!-- <changeSet runOnChange="true"> --><changeSet id="2" runOnChange="true"/>`,
    false,
    [["a>:1", `<changeSet id='1' author="a>"/><!-- <changeSet runOnChange="true"> -->`]],
  ],
])("in %s, %j (included: %s) has these checksums: %j", (path, text, isIncluded, expected) => {
  expect(checksummedSpans(path, text, isIncluded).map(({ id, start, end }) => [id, text.slice(start, end)])).toEqual(
    expected,
  );
});

describe("passed over is", () => {
  test("a unit that its script drops, also in dynamic SQL, but not one that it reinstalls", async () => {
    const trigger = (name: string, code: string) => `create trigger ${name} after insert on t ${code}\n/\n`;
    const files = {
      "api.pks": API,
      "all.sql": [
        `${trigger("a", BROKEN)}drop trigger a;\n`,
        trigger("b", BROKEN) + block("if x then execute immediate 'drop trigger b'; end if;"),
        `create procedure c is ${block("execute immediate 'begin api.gone; end;';")}drop procedure c;\n`,
        `drop trigger d;\n${trigger("d", JUDGED)}`,
        `${trigger("e", JUDGED)}create procedure tidy is ${block("execute immediate 'drop trigger e';")}`,
      ].join(""),
    };
    await verify(files);
    expect((await resolved(files, "all.sql")).passedOver.map(({ name }) => name)).toEqual(["A", "B", "C"]);
  });

  test("a body whose specification is only a DROP, and it supplies nothing", () =>
    verify({
      "api.pks": API,
      "spec/job.pks": "drop package app.job;",
      "body/job.pkb": body(BROKEN).replace("run", "run(a number)"),
      "use.sql": "exec job.run(1)",
    }));

  test("no body that only an uninstall or a revert script drops", () =>
    verify({
      "api.pks": API,
      "lone.pkb": body(JUDGED, "lone"),
      "uninstall.sql": "drop package lone; drop package job;",
      "db/spec/job.pks": spec(),
      "db/job.pkb": body(JUDGED),
      "db/job.sql": "drop package job;",
    }));

  test("a second body beside the file that is named after the package", () =>
    verify({
      "api.pks": API,
      "db/job.pks": spec(),
      "db/job.pkb": body(JUDGED),
      "db/job_old.pkb": body(BROKEN).replace("run", "other"),
      "db/hr_util.pkb": body(JUDGED, "hr.util"),
      "db/util.pkb": body(JUDGED, "sales.util"),
    }));

  test("a SQLcl project's released copy, which supplies only its own release", async () => {
    const source = "src/database/app/procedures/p.sql";
    const files = {
      "api.pks": API,
      [source]: proc("today", "app.p"),
      "src/database/app/procedures/q.sql": `create procedure app.q is\n${block("p(today => 1);")}`,
      "dist/releases/1.0/changes/a/app/procedures/p.sql": `create procedure app.p(old number) is ${BROKEN}`,
      "dist/releases/1.0/changes/a/_custom/run.sql": "exec app.p(old => 1)",
      "dist/releases/next/changes/b/_custom/run.sql": "exec app.p(«today => »1)",
    };
    await verify(files);
    const { places } = await reviewOf(files, { [source]: null });
    expect(places).toContain("src/database/app/procedures/q.sql:2 removed-routine");
  });

  test("a released copy is left unparsed only where its release is closed and today's version exists", async () => {
    const staged = (release: string, name: string) => `dist/releases/${release}/changes/a/app/procedures/${name}.sql`;
    const broken = (name: string) => `create procedure app.${name} is ${BROKEN}`;
    const [copy, next, onlyVersion] = [staged("1.0", "p"), staged("next", "p"), staged("1.0", "q")];
    const files = {
      "api.pks": API,
      "src/database/app/procedures/p.sql": proc("today", "app.p"),
      [copy]: broken("p"),
      [next]: broken("p"),
      [onlyVersion]: broken("q"),
    };
    const workspace = await openWorkspace(files);
    expect(Object.keys(files).filter((path) => workspace.dependenciesIfPassedOver(path))).toEqual([copy]);
    const { findings, passedOver } = await run(files);
    expect(findings.map(({ path }) => path).sort()).toEqual([onlyVersion, next]);
    expect(passedOver).toBe(1);
  });
});
