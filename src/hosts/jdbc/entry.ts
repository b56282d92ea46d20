import type { Host } from "../host.js";
import { isJavaForAnotherDatabase } from "../java/drivers.js";
import { mayStartSql, spellings } from "../program/spelling.js";

/** The methods of JDBC, `JdbcTemplate` and JPA whose first argument is SQL. */
export const TAKES_SQL = String.raw`prepare(?:Call|Statement)|execute(?:Update|Query|LargeUpdate)?|addBatch|(?:batchU|u)pdate|query(?:For\w+)?|create(?:Native|SQL)Query`;

const SENDS_SQL = new RegExp(String.raw`\b(?:${TAKES_SQL})\s*[(/]`);
const MAY_START_ESCAPE = /"(?:\s|\\[nrts])*\{(?:\s|\\[nrts])*[?:c"]/i;

export const jdbc: Host = {
  name: "jdbc",
  languages: ["java"],
  platform: "jvm",
  screen(text) {
    if (!(MAY_START_ESCAPE.test(text) || SENDS_SQL.test(text)) || isJavaForAnotherDatabase(text)) return undefined;
    const searchable = spellings(text);
    return text.includes("prepareCall") || mayStartSql(searchable) ? { headings: [], searchable } : undefined;
  },
  reader: () => import("./read.js"),
  choosesAtRunTime: true,
};
