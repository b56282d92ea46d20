import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import type { Finding, Severity } from "../../src/source/finding.js";
import { sarifFormat } from "../../src/report/sarif.js";
import { Coverage } from "../../src/engine/coverage.js";
import { API, block, BROKEN_CALL, CALL, NAMED_CALL } from "../support/bot.js";
import { cli, history, inProject, scratch } from "../support/scratch.js";

describe("with --root", () => {
  const BASE = { "our db/app/api.pks": API };
  const HEAD = { "our db/app/job.sql": block(BROKEN_CALL, CALL, "what now;") };
  const PATHS = {
    github: /file=([^,]+)/g,
    gitlab: /"path":"(.+?)"/g,
    sarif: /"uri":"(.+?)"/g,
    json: /"path":"(.+?)"/g,
  };
  function pathsOf(format: keyof typeof PATHS, cwd: string, args: string[], env = {}) {
    const { stdout } = cli(cwd, [...args, "--format", format], env);
    return [...new Set(Array.from(stdout.matchAll(PATHS[format]), ([, path]) => decodeURIComponent(path)))].sort();
  }

  test.each([
    ["github", ["our db/app/job.sql"]],
    ["gitlab", ["our db/app/job.sql"]],
    ["sarif", ["our db/app/api.pks", "our db/app/job.sql"]],
    ["json", ["job.sql"]],
  ] as const)("%s gives the paths %j", (format, paths) => {
    const { root } = history(BASE, HEAD);
    expect(pathsOf(format, join(root, "our db"), ["check", "--root", "app"])).toEqual(paths);
    expect(pathsOf(format, root, ["review", "--base", "main", "--root", "our db/app/"])).toEqual(paths);
  });

  test("a checkout without git has the top that CI names, if the root is under it", () => {
    const top = scratch({ ...BASE, ...HEAD });
    const under = (env: object) => pathsOf("github", top, ["check", "--root", "our db/app"], env);
    expect(under({ GITHUB_WORKSPACE: top })).toEqual(["our db/app/job.sql"]);
    expect(under({ CI_PROJECT_DIR: scratch() })).toEqual(["job.sql"]);
  });

  test("fingerprints and the baseline do not depend on where the root lies", () => {
    const fingerprints = (cwd: string, root: string) =>
      JSON.parse(cli(cwd, ["check", "--root", root, "--format", "gitlab"]).stdout).map((issue) => issue.fingerprint);
    const { root } = history(BASE, HEAD);
    const alone = fingerprints(scratch({ "api.pks": API, "job.sql": HEAD["our db/app/job.sql"] }), ".");
    expect([alone.length > 1, fingerprints(root, "our db/app")]).toEqual([true, alone]);
    cli(root, ["check", "--root", "our db/app", "--write-baseline", "--format", "sarif"]);
    expect(fingerprints(root, "our db/app")).toEqual([]);
  });
});

test.each([
  [{ suggestion: 24_999, error: 1 }, "24999 note, 1 error", undefined],
  [{ suggestion: 25_000, warning: 2, error: 1 }, "1 error, 2 warning, 24997 note", "leaves out 3 suggestions."],
  [{ warning: 1, error: 25_002 }, "25000 error", "leaves out 2 errors and 1 warning."],
])("SARIF of %o holds %s", (counts, kept, omission) => {
  const warnings = [];
  const format = sarifFormat("", (message) => warnings.push(message));
  const place = { path: "a.sql", line: 1, column: 1, endLine: 1, endColumn: 2 };
  let text = "";
  for (const [severity, count] of Object.entries(counts) as [Severity, number][])
    text += format.findings(
      Array<Finding>(count).fill({ ...place, rule: "rule", severity, message: "", declarations: [] }),
      undefined,
    );
  const [{ results, invocations }] = JSON.parse(text + format.end(new Coverage(), {})).runs;
  const runs = results
    .map(({ level }) => level[0])
    .join("")
    .match(/e+|w+|n+/g);
  expect(runs.map((run) => `${run.length} ${{ e: "error", w: "warning", n: "note" }[run[0]]}`).join(", ")).toBe(kept);
  const said = omission ? [expect.stringContaining(omission)] : [];
  expect([warnings, invocations[0].toolExecutionNotifications.map(({ message }) => message.text)]).toEqual([
    said,
    said,
  ]);
});

describe("the pre-commit hook", () => {
  /** pre-commit runs the entry, then `args`, then the staged files. */
  function runHook(root: string, args: string[], files: string[]) {
    const [{ entry }] = parse(readFileSync(inProject(".pre-commit-hooks.yaml"), "utf8"));
    return cli(root, [...entry.split(" ").slice(1), ...args, ...files]);
  }

  test("takes args", () => {
    const root = scratch({ "api.pks": API, "job.sql": block(CALL) });
    expect([[], ["--fail-on", "suggestion"], ["--fix"]].map((args) => runHook(root, args, ["job.sql"]).status)).toEqual(
      [0, 1, 0],
    );
    expect(readFileSync(join(root, "job.sql"), "utf8")).toBe(block(NAMED_CALL));
  });

  test.each([[[]], [["--format=concise"]], [["--quiet", "--"]]])("with %j, takes no file for an option", (args) => {
    const names = ["--config=a.sql", "-h.sql", "job.sql"];
    const root = scratch({ "api.pks": API, ...Object.fromEntries(names.map((name) => [name, block(BROKEN_CALL)])) });
    const { status, stdout } = runHook(root, args, ["api.pks", ...names]);
    expect([status, names.filter((name) => stdout.includes(`${name}:2`))]).toEqual([1, names]);
  });
});
