// What `check` says of the files that a sparse checkout leaves off the disk.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { groupBy } from "../base/collections.js";
import { plural } from "../base/wording.js";
import type { FileNote } from "../source/finding.js";
import { foldersAbove } from "./targets.js";

/** One note for each folder that is missing as a whole, since it may stand for thousands of files. */
export function sparseNotes(root: string, paths: readonly string[]): FileNote[] {
  const highestMissing = (path: string): string => {
    const folder = foldersAbove(path).find((above) => !existsSync(join(root, above)));
    return folder === undefined ? path : `${folder}/`;
  };
  return Array.from(groupBy(paths, highestMissing), ([path, own]) => ({
    path,
    reason: `outside the sparse checkout${path.endsWith("/") ? `, with ${plural(own.length, "file")} to check` : ""}`,
  }));
}

export function sparseWarning(count: number): string {
  return (
    `This sparse checkout lacks ${plural(count, "PL/SQL file")}, so calls into what is missing are not checked. ` +
    "`git sparse-checkout disable` brings all."
  );
}
