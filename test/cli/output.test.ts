import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { applyPatch } from "diff";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { patchOf } from "../../src/report/patch.js";
import { check } from "../../src/index.js";
import { applyEdits, combineFixes } from "../../src/source/edits.js";
import { API, block, CALL, CONFIG, NAMED_CALL } from "../support/bot.js";
import { cli, inProject, scratch } from "../support/scratch.js";

const BROKEN = "api.send;";
const MISSPELT = "null; -- plsql-review-disable-line named-notaton";
const MIXED = { "api.pks": API, "job.sql": block(BROKEN, CALL, MISSPELT) };
const many = (count: number) => block(...Array<string>(count).fill(CALL));
const rulesIn = (stdout: string) => Array.from(stdout.matchAll(/\[([a-z-]+)\]$/gm), ([, rule]) => rule);

describe("choosing findings", () => {
  test("--quiet hides suggestions, and still counts them", () => {
    const { stdout } = cli(scratch({ ...MIXED, "w.plb": "create procedure w wrapped\nabc" }), ["check", "--quiet"]);
    expect([stdout.includes("w.plb"), stdout.includes("Skipped all or part of 1 file.")]).toEqual([false, true]);
    expect(rulesIn(stdout)).toEqual(["missing-argument", "bad-suppression"]);
    expect(stdout).toMatch(/1 error, 1 warning and 1 suggestion .* Suggestions are not shown/);
  });

  test("--rule may be repeated, and decides the status", () => {
    const { stdout, status } = cli(scratch(MIXED), ["check", "--rule", "named-notation", "--rule", "bad-suppression"]);
    expect([rulesIn(stdout), status]).toEqual([["named-notation", "bad-suppression"], 0]);
  });

  test("a rule that is off everywhere is switched on, and one that is on somewhere stays as configured", async () => {
    const job = block(CALL, "api.send(p_subject => 'b', p_to => 'a');");
    const config = "rules: { named-notation: off }\noverrides: [{ files: [new], rules: { named-notation: warning } }]";
    const root = scratch({ "api.pks": API, "new/a.sql": job, "old/a.sql": job, [CONFIG]: config });
    const { findings } = await check({ root, rules: ["named-notation", "argument-order"] });
    expect(findings.map(({ path, rule }) => `${path} ${rule}`)).toEqual([
      "new/a.sql named-notation",
      "new/a.sql argument-order",
      "old/a.sql argument-order",
    ]);
  });

  test("--fix keeps to --rule", async () => {
    const root = scratch(MIXED);
    expect(await check({ root, fix: true, rules: ["missing-argument"] })).toMatchObject({ fixed: 0 });
  });

  test.each([
    [CALL, "suggestion", 1],
    [CALL, "warning", 0],
    [MISSPELT, "warning", 1],
    [BROKEN, "warning", 1],
    [BROKEN, "never", 0],
  ])("%s under --fail-on %s gives %i", (statement, severity, status) => {
    const root = scratch({ "api.pks": API, "job.sql": block(statement) });
    expect(cli(root, ["check", "--quiet", "--fail-on", severity]).status).toBe(status);
  });
});

describe("text", () => {
  test("a long report ends with its warnings and errors, each shown once", () => {
    const { stdout } = cli(scratch({ ...MIXED, "later.sql": many(30), "odd.sql": "what is this" }), ["check"]);
    expect(rulesIn(stdout)).toEqual([...Array(31).fill("named-notation"), "bad-suppression", "missing-argument"]);
    expect(stdout).toMatch(/odd\.sql:1 not read.*\n\nWarnings\n[^]*\nErrors\n\njob\.sql:2:3 error/);
  });

  test("a very long line is shown from near each finding", () => {
    const calls = Array.from({ length: 60 }, (_, at) => CALL.replace("'a'", `'a${at}'`));
    const { stdout } = cli(scratch({ "api.pks": API, "job.sql": block(calls.join(" ")) }), ["check"]);
    expect(stdout).toContain(NAMED_CALL.replace("'a'", "'a59'"));
    expect(Math.max(...stdout.split("\n").map((line) => line.length))).toBeLessThan(260);
  });

  test("a wrapped rewrite shows all its lines", () => {
    const root = scratch({ "api.pks": API, "job.sql": many(1), [CONFIG]: "rules: { named-notation: { wrapAt: 40 } }" });
    expect(cli(root, ["check"]).stdout).toMatch(
      / 2 - {3}api.send\('a'.*\n +\+ {3}api.send\(\n(?: +\+ {5}p_\w+ +=> .*\n){3} +=/,
    );
  });

  test.each([
    [{ "z.sql": block(BROKEN) }, 1],
    [{}, 0],
  ])("a reader that stops early does not change the status", (files, status) => {
    const script = 'set -o pipefail; "$0" "$1" check --no-cache 2>&1 | head -1';
    const run = spawnSync("bash", ["-c", script, process.execPath, inProject("dist/cli/main.js")], {
      cwd: scratch({ "api.pks": API, "a.sql": many(1000), ...files }),
      encoding: "utf8",
    });
    expect([run.status, run.stdout]).toEqual([status, expect.stringMatching(/^a\.sql:2:3 .*\n$/)]);
  });
});

test("concise is one line a finding, with all else on standard error", () => {
  const { stdout, stderr } = cli(scratch({ ...MIXED, "odd.sql": "what is this" }), ["check", "--format", "concise"]);
  expect(stdout).toMatch(/^job.sql:2:3: error: .*\[missing-argument\]\njob.sql:3:3: suggestion: .*\n.*\]\n$/);
  expect(stderr).toMatch(/odd.sql:1 not read[^]*1 error, 1 warning and 1 suggestion in 3 files/);
});

test("GitLab's fingerprints are distinct, and survive moved lines", () => {
  const root = scratch({ "api.pks": API, "a.sql": block(BROKEN, CALL, CALL), "b.sql": block(CALL) });
  const issues = () => JSON.parse(cli(root, ["check", "--format", "gitlab"]).stdout);
  const before = issues();
  expect(before[0]).toEqual({
    description: expect.stringContaining("`api.send`"),
    check_name: "missing-argument",
    fingerprint: expect.any(String),
    severity: "critical",
    location: { path: "a.sql", lines: { begin: 2, end: 2 } },
  });
  const fingerprints = before.map(({ fingerprint }) => fingerprint);
  expect(new Set(fingerprints).size).toBe(4);
  writeFileSync(join(root, "a.sql"), block("null;", BROKEN, CALL, CALL));
  expect(issues().map(({ fingerprint }) => fingerprint)).toEqual(fingerprints);
  expect(JSON.parse(cli(scratch(), ["check", "--format", "gitlab"]).stdout)).toEqual([]);
});

test.each([
  ["--format", "text"],
  ["--format", "concise"],
  ["--format", "json"],
  ["--format", "gitlab"],
  ["--format", "sarif"],
  ["--statistics"],
  ["--fix"],
])("with %s %s, no name or code starts a workflow command or holds a control character", (...args) => {
  const job = block(`${CALL} -- ##[error]x`, "what now;");
  const root = scratch({ "api.pks": API, "::error::x.sql": job, " ::a/##[error]\n::b\x1b\x9b.sql": job });
  const { stdout, stderr } = cli(root, ["check", ...args]);
  expect(stdout + stderr).toMatch(/(?:::|%3A)a/);
  expect(stdout + stderr).not.toMatch(/^\s*::|##\[|[^\n\P{Cc}]/mu);
});

test("an annotation's file holds no control character", () => {
  const { stdout } = cli(scratch({ "api.pks": API, "a\x1b\t\x85.sql": block(BROKEN) }), [
    "check",
    "--format",
    "github",
  ]);
  expect(stdout).toMatch(/^::error file=a\ufffd{3}\.sql,/);
});

describe("--fix --diff", () => {
  test("whatever the edits, the patch gives what they give", () => {
    const text = fc.array(fc.constantFrom("a", "b", "\n", "\n", "\r\n"), { minLength: 1, size: "large" });
    const edit = fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom("x", "y\nz"));
    const holds = fc.property(text, fc.array(edit, { minLength: 1 }), (parts, wanted) => {
      const source = { text: parts.join(""), encoding: "utf-8", markLength: 0 };
      const { edits } = combineFixes(
        wanted.map(([at, length, text]) => {
          const start = at % source.text.length;
          return { edits: [{ start, end: Math.min(start + length, source.text.length), text }] };
        }),
      );
      const patch = patchOf("a.sql", source, edits);
      expect(applyPatch(source.text, patch, { autoConvertLineEndings: false })).toBe(applyEdits(source.text, edits));
    });
    fc.assert(holds, { seed: 1, numRuns: 300 });
  });

  test.each([
    ["a byte-order mark", (text: string) => Buffer.from(`\ufeff${text}`)],
    ["Windows-1252", (text: string) => Buffer.from(text, "latin1")],
    ["CR", (text: string) => Buffer.from(text.replaceAll("\n", "\r"))],
  ])("git applies the patch to a file with %s", (_, save) => {
    const code = (call: string) => block(`${call} -- é`, ...Array<string>(9).fill("null;"), call);
    const root = scratch({ "api.pks": API, "é b.sql": save(code(CALL)) });
    const args = [inProject("dist/cli/main.js"), "check", "--fix", "--diff", "--no-cache"];
    const input = execFileSync(process.execPath, args, { cwd: root, stdio: "pipe" });
    execFileSync("git", ["apply"], { cwd: root, input, stdio: "pipe" });
    expect(readFileSync(join(root, "é b.sql"))).toEqual(save(code(NAMED_CALL)));
  });
});
