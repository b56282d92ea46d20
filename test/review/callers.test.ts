import { describe, expect, test } from "vitest";
import { Cache } from "../../src/index/store.js";
import { inlineParser } from "../../src/index/parsers.js";
import { reviewOf } from "../support/engine.js";

const spec = (members: string) => `create package api as\n${members}\nend;`;
const use = (statement: string, declarations = "") => `declare ${declarations} begin\n${statement}\nend;`;
const TWO = "procedure p(a number, b number := 0);";

describe("an untouched caller", () => {
  test.each([
    ["renamed", "procedure p(x number, b number := 0);", "api.p(a => 1);", "unknown-parameter"],
    ["renamed", "procedure p(x number, b number := 0);", "api.p(1);", undefined],
    ["added", "procedure p(a number, b number := 0, c number);", "api.p(1);", "missing-argument"],
    ["added with a default", "procedure p(a number, b number := 0, c number := 0);", "api.p(1, 2);", undefined],
    ["added in the middle", "procedure p(a number, c number := 0, b number := 0);", "api.p(1, 2);", "rebound-argument"],
    ["removed", "procedure p(a number);", "api.p(1, 2);", "too-many-arguments"],
    ["made OUT", "procedure p(a out number, b number := 0);", "api.p(1);", "out-argument"],
    ["retyped", "procedure p(a boolean, b number := 0);", "api.p(1);", "argument-type"],
    ["overloaded", `${TWO} procedure p(c number);`, "api.p(1);", "ambiguous-call"],
    ["overloaded", `${TWO} procedure p(c varchar2);`, "api.p('1');", "rebound-argument"],
    ["hidden", "", "api.p(1);", "unknown-member"],
    [
      "renamed, in dynamic SQL",
      "procedure p(x number);",
      "execute immediate 'begin api.p(a => 1); end;';",
      "unknown-parameter",
    ],
    ["changed, of a call that was broken before", "procedure p(x number);", "api.p(1, 2, 3);", undefined],
  ])("of something %s: %s", async (_, changed, call, rule) => {
    const { places } = await reviewOf({ "api.pks": spec(TWO), "use.sql": use(call) }, { "api.pks": spec(changed) });
    expect(places).toEqual(rule ? [`use.sql:2 ${rule}`] : []);
  });

  test("is found through a synonym, a subtype, and a value whose type it never names", async () => {
    const type = (attribute: string, parameter: string) =>
      `create type t as object (${attribute} number, member procedure m(${parameter} number)) not final;`;
    const base = {
      "t.tps": type("a", "x"),
      "sub.tps": "create type sub under t (b number);",
      "alias.syn": "create synonym alias for sub;",
      "api.pks": spec("v sub;"),
      "make.sql": use(":o := alias(a => 1, b => 2);"),
      "move.sql": use("api.v.m(x => 1);"),
    };
    expect((await reviewOf(base, { "t.tps": type("z", "y") })).places).toEqual([
      "make.sql:2 unknown-parameter",
      "move.sql:2 unknown-parameter",
    ]);
  });

  test("in Java is warned of a new order only where it binds by position", async () => {
    const java = (bind: string) => `class A { void f() { db.prepareCall("{call api.p(?, ?)}").setInt(${bind}, 1); } }`;
    const base = {
      "api.pks": spec("procedure p(a number, b number);"),
      "Index.java": java("1"),
      "Name.java": java('"a"'),
    };
    const { places } = await reviewOf(base, { "api.pks": spec("procedure p(b number, a number);") });
    expect(places).toEqual(["Index.java:1 rebound-argument"]);
  });

  test("of a private routine is found in its own file, though its lines move", async () => {
    const body = (heading: string, padding = "") =>
      `create package body api as${padding}\nprocedure q(${heading}) is begin null; end;\nbegin\nq(1, 2);\nend;`;
    expect(
      (await reviewOf({ "api.pkb": body("a number, b number") }, { "api.pkb": body("b number, a number", "\n\n") }))
        .places,
    ).toEqual(["api.pkb:6 rebound-argument"]);
  });

  test("in a second copy of a body is reported, since check would fail on it", async () => {
    const body = "create package body job as procedure run is begin\napi.p(1); end; end;";
    const base = {
      "src/api.pks": spec(TWO),
      "src/job.pks": "create package job as procedure run; end;",
      "src/job.pkb": body,
      "hotfix/1.sql": body,
    };
    expect((await reviewOf(base, { "src/api.pks": spec("") })).places).toEqual([
      "hotfix/1.sql:2 unknown-member",
      "src/job.pkb:2 unknown-member",
    ]);
  });

  test("that is excluded stays silent", async () => {
    expect(
      (
        await reviewOf(
          { "api.pks": spec(TWO), "old/use.sql": use("api.p(1);") },
          { "api.pks": spec("") },
          { exclude: ["old"] },
        )
      ).places,
    ).toEqual([]);
  });

  test("that could not be judged before is judged now", async () => {
    const { places } = await reviewOf({ "use.sql": use("api.p(1, 2, 3);") }, { "api.pks": spec(TWO) });
    expect(places).toEqual(["use.sql:2 too-many-arguments"]);
  });

  test.each([
    ["another fault", "procedure p(a number);", "api.p(b => 1);", ["use.sql:2 unknown-parameter"]],
    ["one more missing argument", "procedure p(a number, b number);", "api.p;", ["use.sql:2 missing-argument"]],
    ["the same fault under a new name", "procedure p(x number, b number := 0);", "api.p;", []],
    ["the same fault", "procedure p(a number, c date := null);", "api.p;", []],
  ])("that was broken before, and now has %s", async (_, changed, call, places) => {
    const review = await reviewOf({ "api.pks": spec(TWO), "use.sql": use(call) }, { "api.pks": spec(changed) });
    expect(review.places).toEqual(places);
  });

  test("through a schema that nothing names is judged only if it fitted before", async () => {
    const base = { "api.pks": spec(TWO), "use.sql": use("x.api.p(a => 1);\nx.api.p(z => 1);") };
    const { places } = await reviewOf(base, { "api.pks": spec("procedure p(c number);") });
    expect(places).toEqual(["use.sql:2 unknown-parameter"]);
  });
});

test("a changed body is compared with its untouched specification", async () => {
  const body = (heading: string) => `create package body api as procedure p(${heading}) is begin null; end; end;`;
  const { places } = await reviewOf(
    { "api.pks": spec(TWO), "api.pkb": body("a number, b number") },
    { "api.pkb": body("a number") },
  );
  expect(places).toEqual(["api.pks:2 spec-body-mismatch"]);
});

test("an old error that is only moved or reindented stays unreported, and a new one beside it does not", async () => {
  const { places } = await reviewOf(
    { "api.pks": spec(TWO), "use.sql": use("api.p(x => 1);") },
    { "use.sql": use("api.p(y => 1);\n    API.P( x => 1 );") },
  );
  expect(places).toEqual(["use.sql:2 unknown-parameter"]);
});

test("only the changed files, what they call and their callers are parsed, and each blob once", async () => {
  const parsed = [];
  const engine = {
    cache: new Cache(),
    parser: { ...inlineParser, parse: (request) => (parsed.push(request.text), inlineParser.parse(request)) },
  };
  const others = Object.fromEntries(
    Array.from({ length: 50 }, (_, at) => [`${at}.pks`, `create package other${at} as procedure p; end;`]),
  );
  const base = { ...others, "api.pks": spec(TWO), "use.sql": use("api.p(1);") };
  const changes = { "api.pks": spec("procedure p;"), "new.sql": use("other7.p;") };
  await reviewOf(base, changes, {}, engine);
  await reviewOf(base, changes, {}, engine);
  expect(parsed.sort()).toEqual([base["api.pks"], base["use.sql"], others["7.pks"], ...Object.values(changes)].sort());
});
