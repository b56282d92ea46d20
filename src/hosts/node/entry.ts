import type { Host } from "../host.js";
import { mayStartSql, spellings } from "../program/spelling.js";
import { NODE_IMPORT } from "../signs.js";
import { usesOnly } from "../sql/databases.js";

/** The methods of node-oracledb whose first argument is SQL. */
export const TAKES_SQL = "execute(?:Many)?|queryStream";

const SENDS_SQL = new RegExp(String.raw`[./]\s*(?:${TAKES_SQL})\s*[(<!/?]`);
const OTHER_DRIVERS = new RegExp(NODE_IMPORT);
const LONGEST_USUAL_LINE = 300;

/** Going by the mean length of its lines. A short file may well be one line. */
function isMinified(text: string): boolean {
  let lines = 1;
  const enough = text.length / LONGEST_USUAL_LINE;
  for (let at = text.indexOf("\n"); at >= 0 && lines < enough; at = text.indexOf("\n", at + 1)) lines++;
  return lines < enough && enough > 10;
}

export const node: Host = {
  name: "node",
  languages: ["javascript", "typescript", "tsx"],
  platform: "node",
  screen(text) {
    if (!SENDS_SQL.test(text) || usesOnly(OTHER_DRIVERS, text) || isMinified(text)) return undefined;
    const searchable = spellings(text);
    return mayStartSql(searchable) ? { headings: [], searchable } : undefined;
  },
  reader: () => import("./read.js"),
  choosesAtRunTime: true,
};
