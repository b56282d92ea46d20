// The order in which Flyway runs files, going by their names.
import { folderOf } from "./paths.js";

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
