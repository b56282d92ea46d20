// Finds the folders that hold old copies of code.
import { groupBy } from "../../base/collections.js";
import { literalGlob } from "../../base/globs.js";
import { plural } from "../../base/wording.js";
import { foldersAbove } from "../targets.js";
import type { Proposal } from "./proposal.js";

/** Telling in any part of a name, as in `db_old`. Migrations are history too, but new ones deserve a review. */
const WORD =
  /(?:^|[^a-z])(?:archive[ds]?|attic|backups?|bak|deprecated|hotfix(?:es)?|legacy|obsolete|old|retired)(?![a-z])/i;
/** Telling only alone or before a number: `price_history` is as likely a table's folder. */
const WHOLE_NAME = /^(?:dist|history|patch(?:es)?|releases?|snapshots?|versions)(?:[ ._-]?v?\d.*)?$/i;
const VERSION_OR_DATE = /^(?:[rv]?\d+(?:[._-]\d+)+|v\d+|(?:19|20)\d\d+)$/i;
const looksOld = (name: string): boolean => [WORD, WHOLE_NAME, VERSION_OR_DATE].some((pattern) => pattern.test(name));
const MOST_PROPOSED = 20;

/** The highest folder above the file whose name suggests history. */
function oldFolderOf(path: string): string | undefined {
  return foldersAbove(path).find((folder) => looksOld(folder.slice(folder.lastIndexOf("/") + 1)));
}

/** A name alone may mislead, so it is sure only where most of what the folder defines has a live copy elsewhere. */
export function historyFolders(files: readonly { path: string; defines: readonly string[] }[]): Proposal[] {
  const byFolder = groupBy(files, ({ path }) => oldFolderOf(path));
  const live = new Set(byFolder.get(undefined)?.flatMap(({ defines }) => defines));
  return [...byFolder]
    .sort(([, a], [, b]) => b.length - a.length)
    .flatMap(([folder, own]): Proposal[] => {
      if (folder === undefined) return [];
      const defined = [...new Set(own.flatMap(({ defines }) => defines))];
      const copies = defined.filter((name) => live.has(name)).length;
      const found =
        copies > 0
          ? `${copies} of its ${plural(defined.length, "object")} also defined elsewhere`
          : "going by its name alone";
      const value = `${folder.includes("/") ? "" : "/"}${literalGlob(folder)}/`;
      return [
        { value, why: `${plural(own.length, "file")}; ${found}`, isSure: copies > 0 && copies * 2 >= defined.length },
      ];
    })
    .sort((a, b) => Number(b.isSure) - Number(a.isSure))
    .slice(0, MOST_PROPOSED);
}
