// How a Liquibase changelog takes in other files. That puts the files in order, and may checksum them.
import type { CommandFacts } from "../syntax/scan/command-facts.js";

export interface Include {
  /** As written. */
  path: string;
  /** Where it stands in the changelog. */
  at: number;
  /** The path starts at the changelog's folder, and not at some folder on the class path. */
  relative: boolean;
  /** `<include>`, `<includeAll>`, or a file that a changeset runs, such as `<sqlFile>`. */
  kind: "changelog" | "folder" | "sql";
  /** Its changeset has `runOnChange`. */
  rerun?: boolean;
  /** An `<includeAll>` that takes in only some of the folder's files. */
  filtered?: true;
  /** It is for another database, or its path holds a `${property}`. It gives no order, and may still keep checksums. */
  unsure?: true;
}

export interface Property {
  name: string;
  value: string;
}

export const PROPERTY = /\$\{([^}]{0,200})\}/g;
/** The name under which an include is listed where its path ends in a property. */
export const ANY_FILE = "${}";

/** Listed as it is written in a path, which no file is named like. */
export function propertyHeading({ name, value }: Property): CommandFacts & { property: string } {
  return { group: "include", name: `\${${name}}`, property: value };
}

/** Listed under the last part of its path, so that a file can look up what includes it. */
export function includeHeading(include: Include): CommandFacts & { include: Include } {
  const parts = include.path
    .replace(/^classpath\*?:/, "")
    .split(/[\\/]/)
    .filter((part) => part !== "" && part !== ".");
  const last = parts.at(-1) ?? ".";
  return {
    group: "include",
    name: last.includes("${") ? ANY_FILE : last,
    include: { ...include, path: parts.join("/") },
  };
}
