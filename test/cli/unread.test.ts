import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, expect, test } from "vitest";
import { check, review } from "../../src/index.js";
import { targetsOf } from "../../src/project/targets.js";
import { findGit } from "../../src/snapshot/find-git.js";
import { API, block, BROKEN_CALL, CONFIG, NAMED_CALL } from "../support/bot.js";
import { GitRepository, writeFiles } from "../support/git-repository.js";
import { cli, history, scratch } from "../support/scratch.js";
import * as unread from "../support/unread.js";

const { GIBBERISH, LFS_POINTER, OLD_API } = unread;
const WITH_OLD_COPY = { "old/api.pks": OLD_API, "db/jobs/job.sql": block(NAMED_CALL) };
const noteOn = (path: string, reason: string) => ({ path, reason: expect.stringContaining(reason) });

describe("check", () => {
  test.each(["sps", "SPB", "ddl", "func", "pld", "sql.oracle", "pks.ora"])("reads .%s", async (extension) => {
    const root = scratch({ ...WITH_OLD_COPY, [`db/api.${extension}`]: API, [`db/x.${extension}`]: block(BROKEN_CALL) });
    expect(await check({ root })).toMatchObject({ findings: [{ path: `db/x.${extension}` }], skipped: [] });
  });

  test.each([
    ["db/mail.spec", API, "looks like PL/SQL"],
    ["db/mail.txt", `-- The mailer\r\nset define off\r\n${API}`, "looks like PL/SQL"],
    ["db/mail.src", API.replace("create or replace ", ""), "looks like PL/SQL"],
    ["db/all.sql", unread.pastSizeLimit(API), "16 MB"],
    ["db/api.pks", LFS_POINTER, "Git LFS"],
    ["db/010_hr.api.sql", LFS_POINTER, "Git LFS"],
  ])("names %s, and lets no older copy speak for it", async (path, text, reason) => {
    const root = scratch({ ...WITH_OLD_COPY, [path]: text });
    for (const args of [["--threads", "2"], []]) {
      const report = JSON.parse(cli(root, ["check", "--format", "json", ...args]).stdout);
      expect([report.findings, [...report.unread, ...report.skipped]]).toEqual([[], [noteOn(path, reason)]]);
    }
  });

  test("reads a named file once `include` has it", async () => {
    const root = scratch({ "api.pks": API, "job.script": block(BROKEN_CALL) });
    expect((await check({ root, paths: ["job.script"] })).skipped).toEqual([noteOn("job.script", '"include"')]);
    writeFiles(root, { [CONFIG]: "include: ['*.script']" });
    expect(await check({ root })).toMatchObject({ findings: [{ rule: "unknown-parameter" }], skipped: [] });
  });

  const many = (count: number, item: (at: number) => string) => Array.from({ length: count }, (_, at) => item(at));
  const overloads = (count: number) =>
    `create package p as ${many(count, (at) => `procedure run(p${at} date);`).join("\n")} end;`;
  test.each([
    ["60 steps", { "a.pks": unread.typeChain(65, "date") }, block("chain.run(p => true);")],
    ["64 synonyms", { "api.pks": API, "a.sql": unread.synonymChain(80) }, block("s80.send;")],
    ["50 types", { "a.sql": unread.inheritance(55) }, `declare v t55; ${block("v.run;")}`],
    ["256 overloads", { "a.pks": overloads(300) }, block("p.run;")],
    ["256 overloads", { "a.pks": overloads(600) }, block("p.run;")],
    [
      "64 differing copies",
      Object.fromEntries(many(70, String).map((at) => [`r${at}/p.pks`, overloads(Number(at) + 1)])),
      block("p.run;"),
    ],
  ])("says that a call is past the limit of %s", async (limit, files, job) => {
    const { findings, skipped } = await check({ root: scratch({ ...files, "job.sql": job }) });
    expect([findings, skipped]).toEqual([[], expect.arrayContaining([noteOn("job.sql", `limit of ${limit}`)])]);
  });

  test("takes no circle for a chain", async () => {
    const circles = `create synonym a for b;\ncreate synonym b for a;
create view v as select c from w;\ncreate view w as select c from v;
create procedure run(p v.c%type) is begin null; end;\n/\n`;
    const root = scratch({ "a.sql": circles, "job.sql": block("a.run;", "run(p => 1);") });
    expect((await check({ root })).skipped).toEqual([]);
  });
});

describe("a PATH", () => {
  const files = {
    "db/Job.sql": block("null;"),
    "docs/a.md": "",
    "web/a.js": "run();",
    "gen/a.sql": block("null;"),
    "old/a.sql": block("null;"),
    ".gitignore": "gen",
    [CONFIG]: "exclude: [old]",
  };

  test.each([
    ["docs", "holds no PL/SQL"],
    ["web", "holds no PL/SQL"],
    ["gen", ".gitignore"],
    ["old", '"exclude"'],
    ["old/a.sql", '"exclude"'],
  ])("that selects nothing is named: %s", async (path, reason) => {
    expect((await check({ root: scratch(files), paths: ["db", path] })).skipped).toEqual([noteOn(path, reason)]);
  });

  test("and so is a root without PL/SQL", () => {
    const { status, stderr } = cli(scratch({ "a.md": "", "package.json": "{}" }), ["check", "--quiet"]);
    expect([status, stderr]).toEqual([0, expect.stringContaining("No file is checked")]);
  });

  test("in another letter case is found, or corrected", () => {
    const root = scratch(files);
    const { status, stdout, stderr } = cli(root, ["check", "DB/job.sql"]);
    const expected = existsSync(join(root, "DB")) ? [0, "in 1 file"] : [2, "Did you mean db/Job.sql"];
    expect([status, stdout + stderr]).toEqual([expected[0], expect.stringContaining(String(expected[1]))]);
  });

  test("takes git's spelling of the same folder, and not of another", () => {
    const root = scratch({ "db/a.sql": "" });
    // A link gives one folder two names, as a file system that ignores case does.
    if (!existsSync(join(root, "DB"))) symlinkSync("db", join(root, "DB"));
    expect([...targetsOf(root, [join(root, "db")], ["DB/a.sql", "dbx/a.sql"])]).toEqual(["DB"]);
    expect([...targetsOf(root, [join(root, "db")], ["db/a.sql", "dbx/a.sql"])]).toEqual(["db"]);
  });
});

test.each([[[]], [["--sparse-index"]]])("a sparse checkout is named, with its configuration: %j", (options) => {
  const repository = new GitRepository(scratch());
  repository.commit("main", { ...WITH_OLD_COPY, "db/specs/api.pks": API, "web/a.js": "", [CONFIG]: "" });
  repository.git("sparse-checkout", "set", "--cone", ...options, "db/jobs", "old");
  const { stdout, stderr } = cli(repository.root, ["check", "--format", "json"]);
  expect(JSON.parse(stdout)).toMatchObject({ findings: [], unread: [noteOn("db/specs/", "sparse checkout")] });
  expect(stderr).toMatch(/plsql-review.yml is outside the sparse checkout[^]*lacks 1 PL\/SQL file/);
});

describe("a submodule", () => {
  function withSubmodule() {
    const { repository, root } = history({ "api.pks": API, "job.sql": block(NAMED_CALL) }, {});
    writeFiles(root, { "lib/api.pks": API });
    const inner = new GitRepository(join(root, "lib"));
    inner.commit("main", {});
    repository.commit("change", { "api.pks": null });
    return { repository, inner, root };
  }

  test("is named by check, also as a PATH", async () => {
    const { root } = withSubmodule();
    expect((await check({ root })).skipped).toEqual([noteOn("lib", "submodule")]);
    expect((await check({ root, paths: ["lib"] })).skipped).toEqual([noteOn("lib", "--root lib")]);
  });

  test("makes a review neutral when it comes or changes, and what moves into it is not removed", async () => {
    const { root, repository, inner } = withSubmodule();
    const neutral = { findings: [], verdict: "success", conclusion: "neutral", gaps: [noteOn("lib", "submodule")] };
    expect(await review({ root, base: "main" })).toMatchObject({ ...neutral, apiChanges: [] });
    inner.commit("main", { "api.pks": OLD_API });
    expect(await review({ root, base: "HEAD", uncommitted: true })).toMatchObject(neutral);
    repository.commit("change", {});
    expect(await review({ root, base: "HEAD~1" })).toMatchObject(neutral);
    repository.commit("change", { "more.sql": block("null;") });
    expect(await review({ root, base: "HEAD~1" })).toMatchObject({ conclusion: "success", skipped: [] });
  });
});

test("a repository that git refuses for its owner is named, with the remedy", () => {
  const { root } = history({ "api.pks": API }, { "job.sql": block(BROKEN_CALL) });
  const env = { GIT_TEST_ASSUME_DIFFERENT_OWNER: "1", GIT_CONFIG_NOSYSTEM: "1" };
  const advice = expect.stringContaining(`safe.directory "${root}"`);
  expect(cli(root, ["check"], env)).toMatchObject({ status: 1, stderr: advice });
  expect(cli(root, ["review", "--base", "main"], env)).toMatchObject({ status: 2, stderr: advice });
});

describe("review", () => {
  test.each([[[]], [["--quiet"]], [["--format", "concise"]]])("does not say that unread text passes: %j", (options) => {
    const { root } = history({}, { "a.sql": block(GIBBERISH), "b.spec": API });
    const { status, stdout, stderr } = cli(root, ["review", "--base", "main", ...options]);
    expect(status).toBe(0);
    expect(stdout + stderr).toMatch(/b\.spec skipped[^]*would be neutral: 2 files were not read in full\./);
  });

  test("--uncommitted looks into a new file of an unknown extension", async () => {
    const { root } = history({ "api.pks": API }, {});
    writeFiles(root, { "job.script": block(BROKEN_CALL) });
    expect((await review({ root, base: "main", uncommitted: true })).gaps).toMatchObject([{ path: "job.script" }]);
  });
});

describe("git", () => {
  /** Programs that leave a file behind when they are run. */
  function plant(root: string, ...paths: string[]) {
    for (const path of paths) {
      writeFiles(root, { [path]: `#!/bin/sh\necho > "${root}/ran"\n` });
      chmodSync(join(root, path), 0o755);
    }
  }

  test("is never taken from the repository", () => {
    const { root } = history({ "db/api.pks": API }, { "db/job.sql": block(BROKEN_CALL) });
    plant(root, "git", "db/git", "node_modules/.bin/git");
    execFileSync(join(root, "git"));
    writeFiles(root, { ran: null });
    const PATH = ["", ".", join(root, "node_modules/.bin"), root, process.env.PATH].join(delimiter);
    for (const args of [["check"], ["review", "--base", "main", "--uncommitted"]])
      expect(cli(join(root, "db"), args, { PATH }).status).toBe(1);
    expect(existsSync(join(root, "ran"))).toBe(false);
  });

  test("on Windows is the git.exe of a folder on the PATH", () => {
    const [root, programs] = [scratch(), scratch()];
    plant(root, "git.exe");
    plant(programs, "git.exe");
    expect(findGit(root, [".", root, `"${programs}"`].join(delimiter), "win32")).toBe(join(programs, "git.exe"));
    expect(findGit(root, ".", "win32")).toBeUndefined();
  });
});
