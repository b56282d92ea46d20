// A folder on disk with its configuration, opened for checking.
import { existsSync, lstatSync, realpathSync, statSync } from "node:fs";
import { isAbsolute, join, relative, resolve, sep } from "node:path";
import type { CacheOptions } from "../cache/location.js";
import type { Config } from "../config/config.js";
import { UserError } from "../errors.js";
import type { FileNote } from "../finding.js";
import type { Store } from "../indexing/store.js";
import { listFolder } from "../snapshot/folder.js";
import { askGit } from "../snapshot/git.js";
import type { SnapshotFile } from "../snapshot/snapshot.js";
import { type Checker, openChecker } from "./checkers/checker.js";
import { loadConfig } from "./configuration.js";
import { openCache } from "./engine.js";
import { ruleFilter, type Selection } from "./selection.js";

export interface ProjectOptions extends CacheOptions, Selection {
  /** Default: git's top level, else the current directory. */
  root?: string;
  /** A configuration file. Default: `.github/plsql-review.yml` under the root. */
  config?: string;
  /** Files and folders to report on. Default: all. */
  paths?: readonly string[];
  /** How many threads work. Default: as many as pay. */
  threads?: number;
}

export interface Project {
  root: string;
  config: Config;
  checker: Checker;
  /** All the files that are read. */
  listed: SnapshotFile[];
  /** Those to report on. */
  files: SnapshotFile[];
  /** Files that were asked for by name, and are not read. */
  passedOver: FileNote[];
  /** Folders that cannot be opened, each ending in `/`. */
  unlisted: FileNote[];
  /** Whether the run is for all paths and all rules. */
  isWhole: boolean;
  /** Whether the path lies among those asked for. It need not exist. */
  covers: (path: string) => boolean;
  runs: (rule: string) => boolean;
  /** Whether the file itself was asked for, and not only its folder. */
  isNamed: (path: string) => boolean;
}

export async function findRoot(root: string | undefined): Promise<string> {
  const folder = root ?? (await askGit(".", "rev-parse", "--show-toplevel")) ?? ".";
  if (!existsSync(folder) || !statSync(folder).isDirectory()) throw new UserError(`${folder}: no such folder.`);
  return realpathSync(folder);
}

/** For `a/b/c.sql`, `a` and `a/b`. */
export function foldersAbove(path: string): string[] {
  return Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index));
}

/** A path is taken from the current directory or, failing that, from the root. */
function underRoot(root: string, given: string): string {
  const inside = [resolve(given), resolve(root, given)]
    .filter((path) => existsSync(path))
    .map((path) => relative(root, realpathSync(path)));
  if (inside.length === 0) throw new UserError(`${given}: no such file or folder.`);
  const path = inside.find((candidate) => candidate.split(sep)[0] !== ".." && !isAbsolute(candidate));
  if (path === undefined)
    throw new UserError(`${given} is outside the root, ${root}. Use --root to check another folder.`);
  return path.split(sep).join("/");
}

async function openProject(root: string, config: Config, store: Store, options: ProjectOptions): Promise<Project> {
  const runs = ruleFilter(options);
  const targets = new Set((options.paths ?? []).map((path) => underRoot(root, path)));
  const named = new Set([...targets].filter((path) => lstatSync(join(root, path)).isFile()));
  const { files: listed, unlisted } = await listFolder(root, (path) => config.scans(path), [...named]);
  const isEverything = targets.size === 0 || targets.has("");
  const covers = (path: string): boolean =>
    isEverything || targets.has(path) || foldersAbove(path).some((folder) => targets.has(folder));
  return {
    root,
    config,
    listed,
    files: listed.filter(({ path }) => covers(path) && !config.excludes(path)),
    checker: await openChecker({ root, settings: config.settings }, listed, store, options.threads),
    passedOver: [...named]
      .filter((path) => !config.reads(path))
      .map((path) => ({ path, reason: 'not a PL/SQL file by its name; see "include"' })),
    unlisted: unlisted.filter(({ path }) => !config.excludes(path.slice(0, -1))),
    isWhole: isEverything && (options.rules ?? []).length === 0,
    covers,
    runs,
    isNamed: (path) => named.has(path),
  };
}

/** `config` stands in for the one on disk. */
export async function withProject<Result>(
  options: ProjectOptions,
  warn: (message: string) => void,
  use: (project: Project) => Promise<Result>,
  config?: Config,
): Promise<Result> {
  const root = await findRoot(options.root);
  const inForce = (config ?? (await loadConfig(root, options.config, warn))).including(options.rules ?? []);
  return openCache(options, root, warn).using(root, async (store) =>
    use(await openProject(root, inForce, store, options)),
  );
}
