// ODP.NET, and Dapper on top of it.
import type { Node } from "../../syntax/runtime/tree.js";
import type { HostFile } from "../host.js";
import { isOwnHelper } from "../program/escape-analysis.js";
import { addListedCall } from "../program/listed-calls.js";
import { type ObjectUses, usesOfObject } from "../program/objects.js";
import { type Program, programOf } from "../program/program.js";
import { simpleName } from "../program/syntax.js";
import { textsOf } from "../program/texts.js";
import { Command } from "./command.js";
import { memberOf } from "./members.js";
import { cSharp } from "./syntax.js";

const OTHER_PROVIDERS = /\b(?:Sql|Npgsql|MySql|SQLite|Sqlite|DB2|Odbc|OleDb)(?:Connection|Command)\b/;
const DAPPER_METHODS = /^(?:Execute(?:Scalar|Reader)?|Query(?:First|Single|Multiple)?(?:OrDefault)?)(?:Async)?$/;

/** The expression that makes or names a command, where this node gives one its text. */
function commandAt(program: Program, node: Node): Node | undefined {
  const term = program.termOf(node);
  if (term?.kind === "new") return term.type === "OracleCommand" ? node : undefined;
  return term?.kind === "name" && term.name === "CommandText" && program.assignmentTo(node) ? term.owner : undefined;
}

function typeOf(program: Program, { origin, variable }: ObjectUses): string {
  const made = program.termOf(origin);
  return made?.kind === "new" && made.type ? made.type : simpleName(variable?.type ?? "");
}

function readDapper(program: Program): void {
  for (const call of program.callsOf(DAPPER_METHODS)) {
    const {
      receiver,
      arguments: [sql, ...others],
    } = call;
    if (
      !receiver ||
      !sql ||
      (sql.name && program.textOf(sql.name) !== "sql") ||
      memberOf(program, "CommandBehavior", sql.value)
    )
      continue;
    const isProcedure = others.some(({ value }) => memberOf(program, "CommandType", value) === "StoredProcedure");
    if (isProcedure) addListedCall(program, { host: "dotnet", path: [sql.value] });
    else
      textsOf(program).readSql("dotnet", sql.value, {
        hasOnlyColonBinds: true,
        goesOutOfSight: isOwnHelper(program, call),
      });
  }
}

export function read(file: HostFile): void {
  const program = programOf(file, cSharp);
  const isAllOracle = !OTHER_PROVIDERS.test(file.text);
  const seen = new Set<unknown>();
  for (const node of program.nodes) {
    const term = program.termOf(node);
    const sql =
      term?.kind === "new" && term.type === "OracleDataAdapter" && term.arguments.length === 2
        ? term.arguments[0]?.value
        : undefined;
    if (sql && program.isSound(node)) textsOf(program).readSql("dotnet", sql, { hasOnlyColonBinds: true });
    const command = commandAt(program, node);
    if (!command || !program.isSound(node)) continue;
    const uses = usesOfObject(program, command);
    const identity = uses.origin ?? uses.variable;
    const type = typeOf(program, uses);
    const isOracle = type === "OracleCommand" || (isAllOracle && /^(?:|var|I?DbCommand)$/.test(type));
    if (isOracle && !seen.has(identity)) new Command(program, uses).read();
    seen.add(identity);
  }
  if (isAllOracle && file.text.includes("Dapper")) readDapper(program);
}
