// The working tree as git would commit it. Nothing is written to the repository.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { withCleanUp } from "../base/signals.js";
import { askGit, git, type GitContext, runGit } from "./git.js";

/** Git would run a configured filter's command on each file that it looks into. */
async function withoutFilters(root: string): Promise<NodeJS.ProcessEnv> {
  const keys = await askGit(root, "config", "-z", "--name-only", "--get-regexp", String.raw`^filter\.`);
  const env: NodeJS.ProcessEnv = {};
  let count = Number(process.env.GIT_CONFIG_COUNT) || 0;
  for (const key of keys?.split("\0").filter((name) => name !== "") ?? []) {
    env[`GIT_CONFIG_KEY_${count}`] = key;
    env[`GIT_CONFIG_VALUE_${count++}`] = "";
  }
  return { ...env, GIT_CONFIG_COUNT: String(count) };
}

/** The files under `root` that differ from HEAD, staged or not, and those that are new and not ignored. */
export async function uncommittedPaths(root: string): Promise<string[]> {
  const [env, prefix = ""] = await Promise.all([withoutFilters(root), askGit(root, "rev-parse", "--show-prefix")]);
  const options = ["--porcelain", "-z", "--untracked-files=all", "--no-renames", "--ignore-submodules=dirty"];
  const entries = (await git({ cwd: root, env }, "status", ...options, "--", ".")).split("\0");
  return [
    ...new Set(entries.filter((entry) => entry !== "").map((entry) => entry.slice("XY ".length + prefix.length))),
  ];
}

/** Hands `use` a tree that is `commit` with the `paths` as they are on disk, and the place where git knows that tree. */
export async function withWorkingTree<Result>(
  root: string,
  commit: string,
  paths: readonly string[],
  use: (place: GitContext, tree: string) => Promise<Result>,
): Promise<Result> {
  if (paths.length === 0) return use(root, commit);
  const [filters, objects] = await Promise.all([withoutFilters(root), git(root, "rev-parse", "--git-path", "objects")]);
  const scratch = mkdtempSync(join(tmpdir(), "plsql-review-"));
  const place = {
    cwd: root,
    env: { ...filters, GIT_INDEX_FILE: join(scratch, "index"), GIT_OBJECT_DIRECTORY: join(scratch, "objects") },
    settings: ["core.splitIndex=false", "core.sparseCheckout=false", "core.safecrlf=false"],
  };
  async function work(): Promise<Result> {
    mkdirSync(join(scratch, "objects/info"), { recursive: true });
    writeFileSync(join(scratch, "objects/info/alternates"), resolve(root, objects.slice(0, -1)));
    await git(place, "read-tree", commit);
    await runGit(place, ["update-index", "--add", "--remove", "--replace", "-z", "--stdin"], `${paths.join("\0")}\0`);
    return use(place, (await git(place, "write-tree", "--missing-ok")).trim());
  }
  return withCleanUp(work, () => rmSync(scratch, { recursive: true, force: true, maxRetries: 3 }));
}
