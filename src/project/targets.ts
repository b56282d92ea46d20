// The PATHs that a person gives to `check`. One that selects nothing must not look like a clean result.
import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { isAbsolute, join, parse, relative, resolve, sep } from "node:path";
import { UserError } from "../base/errors.js";
import type { Config } from "../config/config.js";
import type { SnapshotFile } from "../snapshot/snapshot.js";

/** For `a/b/c.sql`, `a` and `a/b`. */
export function foldersAbove(path: string): string[] {
  return Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index));
}

/** `target` is a file or a folder, from the root. The root itself is "". */
function isUnder(target: string, path: string): boolean {
  return target === "" || path === target || path.startsWith(`${target}/`);
}

/** The path that exists, and differs from this absolute one in letter case alone. */
function inOtherCase(path: string): string | undefined {
  let found = parse(path).root;
  try {
    for (const part of path.slice(found.length).split(sep)) {
      const name = existsSync(join(found, part))
        ? part
        : readdirSync(found).find((other) => other.toLowerCase() === part.toLowerCase());
      if (name === undefined) return undefined;
      found = join(found, name);
    }
    return found;
  } catch {
    return undefined;
  }
}

function notFound(root: string, given: string): UserError {
  const [meant] = [resolve(), root].flatMap((from) => {
    const path = inOtherCase(resolve(from, given));
    return path === undefined ? [] : [isAbsolute(given) ? path : relative(from, path)];
  });
  const advice = meant === undefined ? "" : ` Did you mean ${meant}, which differs in letter case?`;
  return new UserError(`${given}: no such file or folder.${advice}`);
}

/** A path is taken from the current directory or, failing that, from the root. */
function underRoot(root: string, given: string): string {
  // Where the file system ignores case, only the native call gives a name as it is spelt on disk.
  const inside = [resolve(given), resolve(root, given)]
    .filter((path) => existsSync(path))
    .map((path) => relative(realpathSync.native(root), realpathSync.native(path)));
  if (inside.length === 0) throw notFound(root, given);
  const path = inside.find((candidate) => candidate.split(sep)[0] !== ".." && !isAbsolute(candidate));
  if (path === undefined)
    throw new UserError(`${given} is outside the root, ${root}. Use --root to check another folder.`);
  return path.split(sep).join("/");
}

function isSameEntry(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) => statSync(path, { bigint: true, throwIfNoEntry: false }));
  return first !== undefined && first.dev === second?.dev && first.ino === second.ino;
}

/** Where the file system ignores case, git may list a file or folder in other ways than the disk has it. */
function spellingsOf(root: string, target: string, paths: readonly string[]): string[] {
  const folded = target.toLowerCase();
  const alike = paths.filter((path) => isUnder(folded, path.slice(0, target.length + 1).toLowerCase()));
  const spellings = [...new Set(alike.map((path) => path.slice(0, target.length)))].filter(
    (spelling) => spelling === target || isSameEntry(join(root, spelling), join(root, target)),
  );
  return spellings.length > 0 ? spellings : [target];
}

/** The targets as git spells them. Most are spelt alike, and a hook may give thousands. */
export function targetsOf(root: string, given: readonly string[], paths: readonly string[]): Set<string> {
  const known = new Set(given.length > 0 ? paths : []);
  const targets = given.map((path) => underRoot(root, path));
  return new Set(targets.flatMap((target) => (known.has(target) ? target : spellingsOf(root, target, paths))));
}

/** For a target under which no file is checked. */
export function whyEmpty(
  target: string,
  isFile: boolean,
  files: readonly SnapshotFile[],
  submodules: readonly string[],
  config: Config,
): string {
  const submodule = submodules.find((folder) => isUnder(folder, target));
  if (submodule !== undefined) return `it is in a submodule; use --root ${submodule} to check that`;
  if (files.some(({ path }) => isUnder(target, path) && config.reads(path) && config.excludes(path)))
    return 'left out by "exclude"';
  return isFile
    ? 'not a PL/SQL file by its name; see "include"'
    : 'it holds no PL/SQL that is read; see "include" and .gitignore';
}
