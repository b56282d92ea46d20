import { describe, expect, test } from "vitest";
import { fixesOnOffer } from "../../src/review/fixes.js";
import { blobSha } from "../../src/snapshot/snapshot.js";
import { block, fixed, reviewed, spec } from "./pull-request.js";

const AB = "procedure p(a number, b number := 0);";
const BA = "procedure p(b number := 0, a number);";
const before = (text: string) => text.replace(/«(?:([^»|]*)\|)?[^»]*»/g, "$1");
const after = (text: string) => text.replace(/«(?:[^»|]*\|)?([^»]*)»/g, "$1");

/** In `marked`, «new» is what the mend must insert, and «old|new» what it must replace. Returns what was left. */
async function mends(old: string, current: string, marked: string, path = "use.sql") {
  const asUnit = (text: string) => (text.startsWith("create") ? text : spec(text));
  const base = { "api.pks": asUnit(old), [path]: before(marked) };
  const changes = { "api.pks": asUnit(current) };
  const { files, left } = await fixed("callers", base, changes);
  expect(files.find((file) => file.path === path)?.bytes.toString() ?? base[path]).toBe(after(marked));
  const { findings } = await reviewed(base, { ...changes, [path]: after(marked) });
  const unlisted = findings.filter(
    ({ severity, line }) => severity !== "suggestion" && !left.some((note) => note.line === line),
  );
  expect(unlisted).toEqual([]);
  return left.map(({ line, reason }) => `${line} ${reason}`);
}

describe("style", () => {
  const api = spec("procedure p(a number, b number, c number);");
  const NAMED = "api.p(a => 1, b => 2, c => 3);";

  test("is fixed on every changed line, past the cap on comments, and nowhere else", async () => {
    const old = "api.p(7, 8, 9);\n";
    const head = block(old + "api.p(1, 2, 3);\n".repeat(40));
    const { files, left } = await fixed("style", { "api.pks": api, "use.sql": block(old) }, { "use.sql": head });
    expect(left).toEqual([]);
    expect(files).toEqual([
      {
        path: "use.sql",
        sha: blobSha(Buffer.from(head)),
        calls: 40,
        bytes: Buffer.from(block(old + `${NAMED}\n`.repeat(40))),
      },
    ]);
  });

  test.each([
    ["windows-1252 with mixed line ends", (text: string) => Buffer.from(`-- café\r\n${text}`, "latin1")],
    ["UTF-16", (text: string) => Buffer.from(`\ufeff-- café\n${text}`, "utf16le")],
  ])("keeps every other byte of a file in %s", async (_, encode) => {
    const { files } = await fixed("style", { "api.pks": api }, { "use.sql": encode(block("api.p(1, 2, 3);")) });
    expect(files.map(({ bytes }) => bytes)).toEqual([encode(block(NAMED))]);
  });

  test("spares a changeset that the base has, and not one that the change adds", async () => {
    const changeset = (id: number, call: string) => `--changeset ann:${id} endDelimiter:/\n${block(call)}`;
    const log = (...changesets: string[]) => `--liquibase formatted sql\n${changesets.join("")}`;
    const base = { "api.pks": api, "log.sql": log(changeset(1, "null;")), "V1__a.sql": block("null;") };
    const call = "api.p(1, 2, 3);";
    const changes = {
      "log.sql": log(changeset(1, call), changeset(2, call)),
      "V1__a.sql": block(call),
      "V2__b.sql": block(call),
    };
    const { files } = await fixed("style", base, changes);
    expect(Object.fromEntries(files.map(({ path, bytes }) => [path, bytes.toString()]))).toEqual({
      "log.sql": log(changeset(1, call), changeset(2, NAMED)),
      "V2__b.sql": block(NAMED),
    });
    expect((await reviewed(base, changes)).findings).toHaveLength(2);
  });

  test("never names the arguments of a call that has gone astray", async () => {
    const reordered = spec("procedure p(c number, b number, a number);");
    const base = { "api.pks": api, "use.sql": block("api.p(1, 2, 3);") };
    const changes = { "api.pks": reordered, "use.sql": block("  api.p(1, 2, 3);") };
    expect((await fixed("style", base, changes, { rules: { "rebound-argument": "off" } })).files).toEqual([]);
  });
});

describe("callers are mended", () => {
  test.each([
    ["reordered", AB, BA, "api.p(«a => »1, «b => »2); api.p(«a => »1); api.p(«a => »1, b => 2); api.p(a => 1);"],
    ["inserted", AB, "procedure p(a number, x date := null, b number := 0);", "api.p(«a => »1, «b => »2); api.p(1);"],
    [
      "renamed",
      AB,
      "procedure p(a number, c number := 0);",
      "api.p(1, «b|c» => 2); api.p(«B|c»=>2, a=>1); api.p(1, 2);",
    ],
    ["all renamed", AB, 'procedure p("x y" number, z number := 0);', 'api.p(«a|"x y"» => 1, «b|z» => 2);'],
    [
      "renamed while others move",
      "procedure p(a date, b number, c number);",
      "procedure p(x date, c number, b number);",
      "api.p(«x => »null, «b => »1, «c => »2);",
    ],
    [
      "shifted by an optional one that is gone",
      "procedure p(a number := 0, b number := 0, c date := null);",
      "procedure p(b number := 0, a number := 0);",
      "api.p(«a => »1);",
    ],
    [
      "nested",
      "function f(a number, b number) return number;",
      "function f(b number, a number) return number;",
      ":x := api.f(«a => »api.f(«a => »1, «b => »2), «b => »3);",
    ],
    [
      "in SQL",
      "function f(a number, b number) return number;",
      "function f(b number, a number) return number;",
      "select api.f(«a => »1, «b => »x) into :x from t;",
    ],
    ["in dynamic SQL", AB, BA, "execute immediate 'begin api.p(«a => »:1, «b => »:2); end;' using 1, 2;"],
    [
      "overloaded",
      `${AB} procedure p(a date, b number);`,
      `${BA} procedure p(b number, a date);`,
      "api.p(«a => »1, «b => »2); api.p(«a => »sysdate, «b => »2);",
    ],
    [
      "captured by a new overload",
      "procedure p(text varchar2);",
      "procedure p(text varchar2); procedure p(id number);",
      "api.p(«text => »1); api.p('x');",
    ],
    [
      "a cursor's",
      "cursor c(a number, b number) is select 1 x from dual;",
      "cursor c(b number, a number) is select 1 x from dual;",
      "open api.c(«a => »1, «b => »2);",
    ],
  ])("%s", async (_, old, current, statements) => {
    expect(await mends(old, current, block(statements))).toEqual([]);
  });

  test("along a chain, and for a constructor", async () => {
    const type = (a: string, b: string, name: string) =>
      `create type t as object (${a} number, ${b} number, member function f(${name} number) return t, member function g(${a} number, ${b} number) return t);`;
    const chain = block(":x := t(«x => »1, «y => »2).f(«n|m» => 1).g(«x => »3, «y => »4).f(«n|m» => 2);");
    expect(await mends(type("x", "y", "n"), type("y", "x", "m"), chain)).toEqual([]);
  });

  test("in Java and in a mapper, with the binds in their order", async () => {
    const java = 'class A { void f() { db.prepareCall("{call api.p(«\\"x\\" => »?, " + "«b => »?)}").setInt(1, 2); } }';
    expect(
      await mends('procedure p("x" number, b number);', 'procedure p(b number, "x" number);', java, "A.java"),
    ).toEqual([]);
    const mapper =
      '<mapper namespace="m"><update id="u" statementType="CALLABLE">{call api.p(«a => »#{one}, «b => »#{two})}</update></mapper>';
    expect(await mends(AB, BA, mapper, "Mapper.xml")).toEqual([]);
  });

  test("in the changed file itself, and not where the author has seen to it", async () => {
    const body = (heading: string, second: string) =>
      `create package body api as\nprocedure q(${heading}) is begin null; end;\nbegin\nq(«a => »1, «b => »2);\nq(${second});\nend;`;
    const head = body("b number, a number", "4, 3");
    const { files } = await fixed(
      "callers",
      { "api.pkb": before(body("a number, b number", "3, 4")) },
      { "api.pkb": before(head) },
    );
    expect(files).toMatchObject([{ bytes: Buffer.from(after(head)), calls: 1 }]);
  });

  test("where the line has changed only because a parameter that it passes on was renamed", async () => {
    const job = (heading: string, given: string) => `create procedure job(${heading}) is begin\napi.p(${given});\nend;`;
    const base = { "api.pks": spec(AB), "job.prc": job("x number, y number", "x, y") };
    const mended = async (head: string) =>
      (await fixed("callers", base, { "api.pks": spec(BA), "job.prc": head })).files.map(({ bytes }) =>
        bytes.toString(),
      );
    expect(await mended(job("z number, y number", "z, y"))).toEqual([job("z number, y number", "a => z, b => y")]);
    expect(await mended(job("y number, x number", "y, x"))).toEqual([]);
  });

  test("on lines that the change adds or edits, where they use an old name", async () => {
    const base = {
      "api.pks": spec("procedure p(a date, b number, c number);"),
      "use.sql": block("api.p(null, 1, c => 2);"),
    };
    const head = block(
      "api.p(null, 7, «c|z» => 8);\napi.p(«c|z» => 1, b => 2, a => null);\napi.p(null, 1, typo => 2);",
    );
    const changes = { "api.pks": spec("procedure p(a date, b number, z number);"), "use.sql": before(head) };
    expect((await fixed("callers", base, changes)).files).toMatchObject([
      { bytes: Buffer.from(after(head)), calls: 2 },
    ]);
  });
});

describe("callers are listed and left", () => {
  test.each([
    [
      "a new parameter needs a value",
      AB,
      "procedure p(x date, a number, b number := 0);",
      "api.p(1, 2);",
      "needs a value",
    ],
    ["a parameter is gone", AB, "procedure p(b number := 0);", "api.p(1, 2);", "PLS-00306"],
    [
      "the new name has another type",
      AB,
      "procedure p(a number, c date := null);",
      "api.p(1, b => 2);",
      "no parameter",
    ],
    [
      "the new name has another default",
      "procedure p(keep boolean := true);",
      "procedure p(purge boolean := false);",
      "api.p(keep => true);",
      "no parameter",
    ],
    [
      "two new names could be meant",
      AB,
      "procedure p(a number, x number := 0, y number := 0);",
      "api.p(1, b => 2);",
      "no parameter",
    ],
    [
      "a parameter is renamed and moved",
      "procedure p(a number, b varchar2);",
      "procedure p(b varchar2, c number);",
      "api.p(1, 2);",
      "used to go",
    ],
    [
      "names would be ambiguous",
      "procedure p(a number, b date);",
      "procedure p(b date, a number); procedure p(b date, a number, c date := null);",
      "api.p(1, sysdate);",
      "would not surely bind",
    ],
    ["the routine is gone", AB, "", "api.p(1);", "declares no"],
    ["the call cannot be bound", AB, BA, "api.p(1 $if $$x $then , 2 $end);", ""],
  ])("%s", async (_, old, current, statement, reason) => {
    expect(await mends(old, current, block(statement))).toEqual([expect.stringMatching(new RegExp(`^2 .*${reason}`))]);
  });

  test("the program binds by name", async () => {
    const java = 'class A { void f() { db.prepareCall("{call api.p(?)}").setInt("a", 2); } }';
    expect(await mends(AB, "procedure p(x number, b number := 0);", java, "A.java")).toEqual([
      expect.stringContaining("cannot be edited"),
    ]);
  });

  test("a migration has been applied", async () => {
    expect(await mends(AB, BA, block("api.p(1, 2);"), "V1__load.sql")).toEqual([expect.stringContaining("checksum")]);
  });
});

test("each kind of fix is on offer only where it has something to do", async () => {
  const base = { "api.pks": spec(AB), "use.sql": block("api.p(1, 2);") };
  const offers = async (changes) => fixesOnOffer(await reviewed(base, changes));
  expect(await offers({ "api.pks": spec(BA) })).toEqual(["callers"]);
  expect(await offers({ "api.pks": spec("procedure p(a number);") })).toEqual([]);
  expect(await offers({ "new.sql": block("api.p(1, null);") })).toEqual(["style"]);
});
