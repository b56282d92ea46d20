// Which of several files that define one name is meant, seen from the caller's file.
import { bestBy } from "../base/collections.js";
import { migrationOf } from "../migrations/flyway.js";
import { folderOf, stemOf } from "../migrations/paths.js";

/** The version of a Flyway migration such as `V1_2__add.sql`, in a form that compares as text. */
export function migrationVersion(path: string): string | undefined {
  const migration = migrationOf(path);
  return migration?.kind === "versioned" ? migration.order : undefined;
}

/** More shared folders are nearer; so is a file in the shared folder itself, and nearest of all `a.pks` for `a.pkb`. */
export function closeness(path: string, from: string): number {
  let alike = 0;
  while (alike < path.length && path.charCodeAt(alike) === from.charCodeAt(alike)) alike++;
  const shared = alike === 0 ? 0 : path.lastIndexOf("/", alike - 1) + 1;
  const dot = path.lastIndexOf(".");
  const isTwin = dot < alike && dot === from.lastIndexOf(".") && !path.includes("/", dot);
  return shared * 3 + Number(!path.includes("/", shared)) + Number(isTwin);
}

export function nearestPaths(paths: readonly string[], from: string): string[] {
  return bestBy(paths, (path) => closeness(path, from));
}

/**
 * Seen from `db/jobs/run.sql`, the bundle `db/install_all.sql` is a little nearer than `db/packages/mail.pks`. But it is
 * as likely to be an old install script, so a file that is named after the object ties with it.
 */
export function withOwnFiles(nearest: string[], paths: readonly string[], from: string, name: string): string[] {
  const [first] = nearest;
  if (first === undefined || nearest.length === paths.length) return nearest;
  const folder = folderOf(first);
  const isAbove = from.startsWith(folder) && folder !== folderOf(from);
  if (!isAbove || nearest.some((path) => stemOf(path) === name || migrationOf(path))) return nearest;
  return [...nearest, ...paths.filter((path) => path.startsWith(folder) && stemOf(path) === name)];
}
