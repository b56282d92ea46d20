// node-oracledb.
import type { HostFile } from "../host.js";
import { isOwnHelper } from "../program/escape-analysis.js";
import { programOf } from "../program/program.js";
import { textsOf } from "../program/texts.js";
import { TAKES_SQL } from "./entry.js";
import { javascript } from "./syntax.js";

const SENDS_SQL = new RegExp(`^(?:${TAKES_SQL})$`);

export function read(file: HostFile): void {
  const program = programOf(file, javascript);
  for (const call of program.callsOf(SENDS_SQL)) {
    const sql = call.receiver && call.arguments[0]?.value;
    if (sql)
      textsOf(program).readSql("node", sql, { hasOnlyColonBinds: true, goesOutOfSight: isOwnHelper(program, call) });
  }
}
