import { existsSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { review } from "../../src/index.js";
import { API, block, CALL, CONFIG, NAMED_CALL } from "../support/bot.js";
import { writeFiles } from "../support/git-repository.js";
import { cli, history, scratch } from "../support/scratch.js";

const OTHER = CALL.replace("'a'", "'z'");
const NAMED_OTHER = NAMED_CALL.replace("'a'", "'z'");
const RENAMED = API.replace("p_to", "p_whom");
const read = (root: string, path: string) => readFileSync(join(root, path), "utf8");
const run = (root: string, ...args: string[]) => cli(root, ["review", "--base", "main", ...args]);

describe("what is reviewed", () => {
  test("an empty range and uncommitted work are not passed in silence", () => {
    const { root, repository } = history({ "api.pks": API }, {});
    repository.git("checkout", "main");
    writeFiles(root, { "new.sql": block("api.send;"), "notes.txt": "" });
    const { status, stderr } = run(root);
    expect(status).toBe(0);
    expect(stderr).toContain('There is nothing to review: "HEAD" has no commit that "main" lacks.');
    expect(stderr).toContain("Uncommitted changes in 1 file, such as new.sql, were not reviewed. --uncommitted");
  });

  test("--uncommitted takes edited, staged, new, moved and deleted files, and writes nothing", async () => {
    const old = block(...Array<string>(9).fill(CALL));
    const { root, repository } = history(
      {
        "db/api.pks": API,
        "db/edited.sql": block(CALL),
        "db/moved.sql": old,
        "db/p.prc": "create procedure p is begin null; end;",
        "db/use.sql": block("p;"),
        ".gitignore": "ignored.sql",
      },
      { "db/committed.sql": block(CALL) },
    );
    const db = join(root, "db");
    writeFiles(db, { "edited.sql": block(CALL, OTHER), "p.prc": null, "staged.sql": block(CALL) });
    writeFiles(db, { "new é.sql": block(CALL), "ignored.sql": block(CALL) });
    renameSync(join(db, "moved.sql"), join(db, "there.sql"));
    repository.git("add", "db/staged.sql");
    const state = () => [readdirSync(join(root, ".git"), { recursive: true }), readFileSync(join(root, ".git/index"))];
    const before = state();
    const { findings, comments } = await review({ root: db, base: "main", uncommitted: true });
    expect(findings.map(({ path, line, rule }) => `${path}:${line} ${rule}`)).toEqual([
      "committed.sql:2 named-notation",
      "edited.sql:3 named-notation",
      "new é.sql:2 named-notation",
      "staged.sql:2 named-notation",
      "use.sql:2 removed-routine",
    ]);
    expect(comments.map(({ path }) => path)).toContain("new é.sql");
    expect(state()).toEqual(before);
  });

  test("no filter or hook of the repository is run", () => {
    const { root, repository } = history({ "api.pks": API, ".gitattributes": "*.sql filter=a=b", "a.sql": "x" }, {});
    repository.git("config", "filter.a=b.clean", "touch ran; cat");
    repository.git("config", "filter.a=b.required", "true");
    writeFiles(root, { "a.sql": "y", "b.sql": block("api.send;") });
    expect([run(root).status, run(root, "--uncommitted").status, existsSync(join(root, "ran"))]).toEqual([0, 1, false]);
  });

  test("the working tree belongs to no other head", () => {
    const { status, stderr } = run(history({}, {}).root, "--head", "main", "--fix");
    expect([status, stderr]).toEqual([2, expect.stringContaining('check out "main" first')]);
  });
});

describe("the report", () => {
  test("says what the bot's check would conclude, whatever the options and the status", () => {
    const { root } = history({ "api.pks": API, [CONFIG]: "review: { failOn: suggestion }" }, { "a.sql": block(CALL) });
    expect(run(root)).toMatchObject({ status: 0, stdout: expect.stringMatching(/The bot's check would fail\.\n$/) });
    expect(run(root, "--fail-on", "suggestion").status).toBe(1);
    const narrowed = JSON.parse(run(root, "--rule", "missing-argument", "--format", "json").stdout);
    expect(narrowed).toMatchObject({ findings: [], comments: [], verdict: "failure" });
  });

  test("lists the API changes, and a long one ends with its errors", async () => {
    const calls = Array.from({ length: 30 }, (_, at) => CALL.replace("'a'", `'${at}'`));
    const { root } = history(
      { "api.pks": API, "a.sql": block(NAMED_CALL) },
      { "api.pks": RENAMED, "z.sql": block(...calls) },
    );
    expect(run(root).stdout).toMatch(
      /named-notation[^]*API changes\n {2}api\.send[^]*\nErrors\n[^]*a\.sql:2:\d+ error/,
    );
    expect(await review({ root, base: "main", quiet: true })).toMatchObject({
      findings: [{ rule: "unknown-parameter" }],
      apiChanges: [{ name: "api.send", change: "altered" }],
    });
  });
});

describe("fixing", () => {
  const changed = () => history({ "api.pks": API, "a.sql": block(CALL) }, { "a.sql": block(CALL, OTHER) });

  test("--fix mends the changed lines only, reports what is left, and has nothing to do a second time", () => {
    const { root } = changed();
    expect(run(root, "--fix")).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("Rewrote 1 call in a.sql"),
      stdout: expect.stringContaining("No findings"),
    });
    expect(read(root, "a.sql")).toBe(block(CALL, NAMED_OTHER));
    expect(run(root, "--fix")).toMatchObject({ status: 0, stderr: expect.stringContaining("0 calls") });
  });

  test("a file with uncommitted edits is left, and with --uncommitted keeps them", () => {
    const { root } = changed();
    writeFiles(root, { "a.sql": block("null;", CALL, OTHER) });
    expect(run(root, "--fix")).toMatchObject({ status: 2, stderr: expect.stringContaining("has uncommitted edits") });
    expect(read(root, "a.sql")).toBe(block("null;", CALL, OTHER));
    expect(run(root, "--fix", "--uncommitted").status).toBe(0);
    expect(read(root, "a.sql")).toBe(block("null;", CALL, NAMED_OTHER));
  });

  test.each(["--fix", "--fix-callers"])(
    "%s exits with 2 where a name cannot be written in the file's encoding",
    (flag) => {
      const legacy = (...calls: string[]) => Buffer.from(`-- café\n${block(...calls)}`, "latin1");
      const head = flag === "--fix" ? legacy(NAMED_CALL, OTHER) : legacy(NAMED_CALL);
      const { root } = history(
        { "api.pks": API, "a.sql": legacy(NAMED_CALL) },
        { "api.pks": API.replace("p_to", "p_кому"), "a.sql": head },
      );
      expect(run(root, flag)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining("a.sql was left as it is: the result cannot be written in its encoding"),
      });
      expect(readFileSync(join(root, "a.sql"))).toEqual(head);
    },
  );

  test("a call that may be up to date is listed with the reason, and stays as it is", async () => {
    const pay = (parameters: string) => `create procedure pay(${parameters}) is begin null; end;`;
    const use = (values: string) => block(`execute immediate 'begin pay(:1, :2); end;' using ${values};`);
    const { root } = history(
      { "pay.prc": pay("a number, b number"), "a.sql": use("7, 8") },
      { "pay.prc": pay("b number, a number"), "a.sql": use("8, 7") },
    );
    const listed = [{ path: "a.sql", line: 2, reason: expect.stringContaining("touches what feeds it") }];
    expect(run(root, "--fail-on", "warning")).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("a.sql:2 needs a look: the change also touches"),
      stdout: expect.stringContaining("It is not certain whether 1 call of `pay` must change too"),
    });
    expect(await review({ root, base: "main", fixCallers: true })).toMatchObject({
      fixed: 0,
      left: listed,
      unsureCalls: listed,
    });
    expect(read(root, "a.sql")).toBe(use("8, 7"));
  });

  test("the names are those of the working tree", async () => {
    const { root } = changed();
    writeFiles(root, { "api.pks": RENAMED });
    await review({ root, base: "main", fix: true });
    expect(read(root, "a.sql")).toBe(block(CALL, NAMED_OTHER.replace("p_to", "p_whom")));
  });

  test("a checkout with CRLF keeps it", async () => {
    const { root, repository } = changed();
    repository.git("config", "core.autocrlf", "true");
    rmSync(join(root, "a.sql"));
    repository.git("checkout", "a.sql");
    await review({ root, base: "main", fix: true });
    expect(read(root, "a.sql")).toBe(block(CALL, NAMED_OTHER).replaceAll("\n", "\r\n"));
  });

  test("--fix-callers and --fix together leave a clean review", async () => {
    const { root } = history(
      { "api.pks": API, "a.sql": block(NAMED_CALL) },
      { "api.pks": RENAMED, "a.sql": block(NAMED_CALL, "null;", OTHER) },
    );
    expect(run(root).stdout).toContain("`review --base main --fix-callers`");
    expect(await review({ root, base: "main", fix: true, fixCallers: true })).toMatchObject({
      findings: [],
      fixed: 2,
      fixedFiles: ["a.sql"],
      verdict: "success",
    });
    expect(read(root, "a.sql")).toBe(block(NAMED_CALL, "null;", NAMED_OTHER).replaceAll("p_to", "p_whom"));
  });
});

describe("a clone that lacks something says what to fetch, and that is enough", () => {
  function cloned(...options: string[]) {
    const { root: origin, repository } = history(
      { "api.pks": API, "a.sql": block(NAMED_CALL) },
      { "api.pks": RENAMED },
    );
    repository.git("config", "uploadpack.allowFilter", "true");
    const root = scratch();
    repository.git("clone", ...options, `file://${origin}`, root);
    const follow = (advice: string) => repository.git("-C", root, .../`git ([^`]*)`/.exec(advice)[1].split(" "));
    const review = () => cli(root, ["review", "--base", "origin/main"]);
    return { root, origin, follow, review };
  }

  test.each([[["--depth=1"]], [["--depth=1", "--no-single-branch"]], [["--single-branch"]]])("%j", (options) => {
    const { follow, review } = cloned(...options);
    const { status, stderr } = review();
    expect(status).toBe(2);
    follow(stderr);
    expect(review().status).toBe(1);
  });

  test.each(["blob:none", "tree:0"])("--filter=%s, while its origin is out of reach", (filter) => {
    const { origin, follow, review } = cloned(`--filter=${filter}`);
    renameSync(origin, `${origin}-away`);
    const { status, stderr } = review();
    renameSync(`${origin}-away`, origin);
    expect([status, stderr]).toEqual([2, expect.stringContaining("This partial clone lacks")]);
    follow(stderr);
    rmSync(origin, { recursive: true });
    expect(review().status).toBe(1);
  });

  test("a partial clone whose origin answers is just reviewed", () => {
    expect(cloned("--filter=blob:none").review().status).toBe(1);
  });

  test("a branch that only the remote has is suggested", () => {
    expect(run(cloned().root).stderr).toContain('Did you mean "origin/main"?');
  });
});
