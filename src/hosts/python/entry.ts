import type { Host } from "../host.js";
import { mayStartSql, spellings } from "../program/spelling.js";
import { PYTHON_IMPORT } from "../signs.js";
import { usesOnly } from "../sql/databases.js";

/** The methods of python-oracledb and cx_Oracle whose first argument is SQL. */
export const TAKES_SQL = "(?:add_)?(?:execute(?:many)?|fetch(?:one|many|all))|fetch_df_(?:all|batches)|prepare";
export const TAKES_NAME = "(?:add_)?call(?:proc|func)";

const SENDS_SQL = new RegExp(String.raw`[.\n][ \t]*(?:${TAKES_SQL})\s*[(\\#]`);
const CALLS_BY_NAME = /call(?:proc|func)/;
const OTHER_DRIVERS = new RegExp(PYTHON_IMPORT, "m");

export const python: Host = {
  name: "python",
  languages: ["python"],
  platform: "python",
  screen(text) {
    const callsByName = CALLS_BY_NAME.test(text);
    if (!(callsByName || SENDS_SQL.test(text)) || usesOnly(OTHER_DRIVERS, text)) return undefined;
    const searchable = spellings(text);
    return callsByName || mayStartSql(searchable) ? { headings: [], searchable } : undefined;
  },
  reader: () => import("./read.js"),
  choosesAtRunTime: true,
};
