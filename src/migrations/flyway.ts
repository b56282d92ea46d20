// The order in which Flyway runs files, going by their names, and the files that it keeps checksums of.
import type { Sign } from "../syntax/scan/command-facts.js";
import { ANY_SCRIPT, MIGRATION_PREFIX, MIGRATION_SEPARATOR, runnerOf, scriptNameOf } from "./flyway-signs.js";
import { fileNameOf, folderOf } from "./paths.js";

/** A version needs no description: `V2.sql` is one. */
const MIGRATION = /(?:^|\/)(?:([VBU])(\d+(?:[._]\d+)*)(?:__[^/]*|\.(?:sql|SQL))|R__[^/]*)$/;
const MIGRATION_ROOT = /^.*?(?:migrat|flyway)[^/]*\//i;
const WIDEST_NUMBER = 40;

export interface Migration {
  /** `V1__a.sql` and the baseline `B1__a.sql` run once. `R__a.sql` runs after all those, and `U1__a.sql` takes `V1` back. */
  kind: "versioned" | "repeatable" | "undo";
  /** Compares as text. */
  order: string;
  /** The first folder above it that is named like `migration` or `flyway`. */
  root?: string;
}

export function migrationOf(path: string): Migration | undefined {
  const match = MIGRATION.exec(path);
  if (!match) return undefined;
  const [, letter, version] = match;
  const root = MIGRATION_ROOT.exec(path)?.[0];
  if (version === undefined) return { kind: "repeatable", order: "~", root };
  const parts = version.split(/[._]/).map((part) => part.padStart(WIDEST_NUMBER, "0"));
  while (parts.length > 1 && Number(parts.at(-1)) === 0) parts.pop();
  const order = parts.join(".");
  return letter === "U" ? { kind: "undo", order: `${order}!`, root } : { kind: "versioned", order, root };
}

/** With no common root, `sql/1.0/` and `sql/2.0/` are still one line of migrations, but `hr/` and `sales/` may be two. */
export function areOneLine(a: string, b: string): boolean {
  const [first = "", second = ""] = [a, b].map((path) =>
    folderOf(path)
      .split("/")
      .filter((part) => !/\d/.test(part))
      .join("/"),
  );
  return first.startsWith(second) || second.startsWith(first);
}

/** The signs of that name in any file. */
type FindSigns = (name: string) => readonly { path: string; heading: Sign }[];

/** Flyway's settings may lie outside the repository, so any prefix counts before the usual separator. `U` undoes. */
const VERSION_WITH_ANY_PREFIX = /(?:^|\/)(?!U\d)(?:[A-Za-z]+[-_.]?)?\d+(?:[._]\d+)*__[^/]*$/;

export const isNamedAsVersion = (path: string): boolean =>
  migrationOf(path)?.kind === "versioned" || VERSION_WITH_ANY_PREFIX.test(path);

/** With any prefix and any separator that the repository sets. One that is not written out may be anything. */
function isVersionBySettings(path: string, find: FindSigns): boolean {
  const choices = (sign: string, usual: string, unknown: string): string =>
    [usual, ...new Set(find(sign).map(({ heading }) => heading.setting?.replaceAll(".", "\\.") ?? unknown))].join("|");
  if (find(MIGRATION_PREFIX).length + find(MIGRATION_SEPARATOR).length === 0) return false;
  const [prefix, separator] = [choices(MIGRATION_PREFIX, "V|B", "\\D*"), choices(MIGRATION_SEPARATOR, "__", "\\D")];
  return new RegExp(String.raw`^(?:${prefix})\d+(?:[._]\d+)*(?:${separator}|\.\w+$)`).test(fileNameOf(path));
}

/** The file, and the scripts that may run it with `@` or START, by any number of steps. Only the file's name is compared. */
export function withRunners(path: string, find: FindSigns): Set<string> {
  const paths = new Set([path]);
  for (const script of paths) {
    for (const runner of find(runnerOf(scriptNameOf(script)))) paths.add(runner.path);
    for (const runner of find(runnerOf(ANY_SCRIPT)))
      if (script.startsWith(folderOf(runner.path))) paths.add(runner.path);
  }
  return paths;
}

/** The checksum of a migration covers the scripts that it runs. */
export const isPartOfVersion = (path: string, find: FindSigns): boolean =>
  [...withRunners(path, find)].some((script) => isNamedAsVersion(script) || isVersionBySettings(script, find));
