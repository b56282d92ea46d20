import { describe, expect, test } from "vitest";
import type { Settings } from "../../src/config/schema.js";
import { API, block, BROKEN_CALL, NAMED_CALL } from "../support/bot.js";
import { GIBBERISH, LFS_POINTER, OLD_API, pastSizeLimit, synonymChain, typeChain } from "../support/unread.js";
import { type Changes, reviewed } from "./pull-request.js";

const USED = { "db/api.pks": API, "db/job.sql": block(NAMED_CALL) };
const RENAMED = API.replace("p_to", "p_whom");

async function outcome(base: Record<string, string>, changes: Changes, settings?: Settings) {
  const { gaps, findings, coverage, apiChanges } = await reviewed(base, changes, settings);
  return {
    gaps: gaps.map(({ path }) => path),
    noted: [...coverage.unread, ...coverage.skipped].map(({ path }) => path),
    rules: findings.map(({ rule }) => rule),
    removed: apiChanges.filter(({ change }) => change === "removed").length,
  };
}
const onlyGap = (path: string) => ({ gaps: [path], noted: [path], rules: [], removed: 0 });

describe("a change that is not read has a gap", () => {
  test.each([
    ["syntax", "a.sql", block(GIBBERISH)],
    ["nesting", "a.sql", `${"begin ".repeat(500)}null;${" end;".repeat(500)}`],
    ["binary", "a.pkb", Buffer.alloc(100)],
    ["an LFS pointer", "a.sql", LFS_POINTER],
    ["an unknown extension", "a.script", block(BROKEN_CALL)],
    ["a template", "a.sql.j2", `{% if x %}\n${API}{% endif %}`],
    ["a test script", "a.tst", `PL/SQL Developer Test script 3.0\n3\nbegin\n${BROKEN_CALL}\nend;\n0\n0\n`],
    ["a lone call", "a.run", `exec ${BROKEN_CALL}`],
    ["no extension", "bin/job", `-- nightly\nbegin\n${BROKEN_CALL}\nend;`],
    ["UTF-16 under an unknown extension", "a.spec", Buffer.from(`\ufeff${API}`, "utf16le")],
  ])("%s", async (_, path, content) => {
    expect(await outcome(USED, { [path]: content })).toEqual(onlyGap(path));
  });

  test.each([
    ["prose that quotes code", "notes.txt", `Run this:\n\n${API}`],
    ["Perl that quotes code", "a.pl", `use DBI;\n$db->do(<<END);\n${API}END\n`],
    ["XML that carries code", "a.bpmn", `<?xml version="1.0"?>\n<script>\n${block("null;")}</script>`],
    ["a page", "README.md", API],
    ["a backup", "db/api.pks.bak", API],
    ["a shell script", "bin/install", `#!/bin/sh\nsqlplus <<END\n${API}END\n`],
    ["a picture in LFS", "logo.xcf", LFS_POINTER],
    ["another database's twin", "a.sql.postgresql", "create function f() returns int as $$ $$ language plpgsql;"],
    ["wrapped code", "a.plb", "create package body a wrapped\na000000\n1\nabcd\n/\n"],
    ["another dialect", "a.sql", "create function f() returns int as $$ begin end $$ language plpgsql;"],
  ])("but not for %s", async (_, path, content) => {
    expect(await outcome(USED, { [path]: content })).toMatchObject({ gaps: [], rules: [] });
  });

  test.each([{ exclude: ["*.script"] }, { include: ["!*.script"] }])("nor for what %j leaves out", async (settings) => {
    expect(await outcome(USED, { "a.script": block(BROKEN_CALL) }, settings)).toMatchObject({ gaps: [], noted: [] });
  });
});

describe("text that was unread before", () => {
  const script = (first: string, unread = GIBBERISH) => block(first) + block("null;", unread, "null;");
  const base = { ...USED, "a.sql": script("null;") };

  test("is listed, and is no gap, while the change leaves it alone", async () => {
    expect(await outcome(base, { "a.sql": script("null;\nnull;") })).toMatchObject({ gaps: [], noted: ["a.sql"] });
  });

  test("is a gap once it is edited", async () => {
    expect(await outcome(base, { "a.sql": script("null;", `more ${GIBBERISH}`) })).toEqual(onlyGap("a.sql"));
  });

  test("is a gap if the edit is beyond the faults that are listed", async () => {
    const faults = block(GIBBERISH).repeat(25);
    const { gaps } = await outcome({ "a.sql": faults }, { "a.sql": faults + block("other nonsense ?? ;") });
    expect(gaps).toEqual(["a.sql"]);
  });

  test("stays out of a review that reads its file for another reason", async () => {
    const files = { "api.pks": API, "a.sql": script(NAMED_CALL) };
    expect(await outcome(files, { "api.pks": RENAMED })).toMatchObject({ noted: [], rules: ["unknown-parameter"] });
  });

  test.each([
    ["a.sql", script("null;", `api.send(p_to => 1) ${GIBBERISH}`)],
    ["a.script", block(NAMED_CALL)],
    ["a.sql", pastSizeLimit(block(NAMED_CALL))],
  ])("is a gap where it may hide a broken caller, and else stays out: %# %s", async (path, text) => {
    const files = { "api.pks": API, [path]: text };
    expect(await outcome(files, { "api.pks": RENAMED })).toEqual(onlyGap(path));
    expect(await outcome(files, { "api.pks": API.replace("a number", "z number") })).toMatchObject({ noted: [] });
  });
});

describe("a specification that goes out of sight is not removed", () => {
  test.each<[string, Changes, string]>([
    ["past the size limit", { "db/api.pks": pastSizeLimit(API) }, "db/api.pks"],
    ["into a file past the limit", { "db/api.pks": null, "db/all.sql": pastSizeLimit(API) }, "db/all.sql"],
    ["into LFS", { "db/api.pks": LFS_POINTER }, "db/api.pks"],
    ["into a new file in LFS", { "db/api.pks": null, "db/all.sql": LFS_POINTER }, "db/all.sql"],
    ["by encryption", { "db/api.pks": Buffer.alloc(100) }, "db/api.pks"],
    ["to an unknown extension", { "db/api.pks": null, "db/api.spec": API }, "db/api.spec"],
  ])("%s", async (_, changes, path) => {
    expect(await outcome(USED, changes)).toEqual(onlyGap(path));
  });

  test("nor is a body", async () => {
    const body = "create package body p as procedure run is begin null; end; end;\n/\n";
    const base = { "p.pks": "create package p as procedure run; end;\n/\n", "bodies.sql": body };
    expect(await outcome(base, { "bodies.sql": LFS_POINTER })).toEqual(onlyGap("bodies.sql"));
  });

  test("and an older copy does not speak for it", async () => {
    const base = { ...USED, "old/api.pks": OLD_API };
    for (const content of [pastSizeLimit(API), LFS_POINTER])
      expect(await outcome(base, { "db/api.pks": content })).toEqual(onlyGap("db/api.pks"));
  });

  test("but one that is deleted beside a large file is", async () => {
    const { rules } = await outcome(USED, { "db/api.pks": null, "data.sql": pastSizeLimit("") });
    expect(rules).toEqual(["removed-routine"]);
  });

  test("the name of a deleted LFS pointer proves nothing", async () => {
    const base = { "api.sql": LFS_POINTER, "job.sql": block(NAMED_CALL) };
    expect(await outcome(base, { "api.sql": null })).toEqual(onlyGap("api.sql"));
  });
});

test("a file that a changed line would be checked against is a gap", async () => {
  const job = (last: string, first = "null;") => block(first, "api.send(p_to => 'a', p_subject => 'b',", last);
  const base = { "db/api.spec": API, "old/api.pks": OLD_API, "db/job.sql": job("p_urgent => true);") };
  expect(await outcome(base, { "db/job.sql": job("p_urgnt => true);") })).toEqual(onlyGap("db/api.spec"));
  expect(await outcome(base, { "db/job.sql": job("p_urgent => true);", "commit;") })).toMatchObject({ noted: [] });
});

describe("a caller at the end of a chain", () => {
  test.each([
    [50, { gaps: [], rules: ["argument-type"] }],
    [65, { gaps: expect.arrayContaining(["job.sql"]), rules: [] }],
  ])("of %i steps of %%TYPE is judged or named", async (count, expected) => {
    const base = { "chain.pks": typeChain(count, "boolean"), "job.sql": block("chain.run(p => true);") };
    expect(await outcome(base, { "chain.pks": typeChain(count, "date") })).toMatchObject(expected);
  });

  test.each([
    [60, { gaps: [], rules: ["unknown-parameter"] }],
    [80, { gaps: ["job.sql"], rules: [] }],
  ])("of %i synonyms is judged or named", async (count, expected) => {
    const call = NAMED_CALL.replace("api", `s${count}`);
    const base = { "api.pks": API, "names.sql": synonymChain(count), "job.sql": block(call) };
    expect(await outcome(base, { "api.pks": RENAMED })).toMatchObject(expected);
  });
});
