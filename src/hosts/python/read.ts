// python-oracledb and cx_Oracle.
import type { Node } from "../../syntax/runtime/tree.js";
import type { HostFile } from "../host.js";
import { isOwnHelper } from "../program/escape-analysis.js";
import { addListedCall, type ListedArgument, listedName } from "../program/listed-calls.js";
import { type Program, programOf } from "../program/program.js";
import type { CallTerm, Passed } from "../program/syntax.js";
import { textsOf } from "../program/texts.js";
import { TAKES_NAME, TAKES_SQL } from "./entry.js";
import { pythonSyntax } from "./syntax.js";

const SENDS_SQL = new RegExp(`^(?:${TAKES_SQL})$`);
const CALLS_BY_NAME = new RegExp(`^${TAKES_NAME}$`);

const isSpread = ({ value }: Passed): boolean => value.type.endsWith("_splat");

/** The argument at this position, or under one of these keywords. */
function argumentOf(
  program: Program,
  { arguments: given }: CallTerm,
  position: number,
  keyword: RegExp,
): Node | undefined {
  const found = given.find(({ name }, at) => (name ? keyword.test(program.textOf(name)) : at === position));
  return found?.value.type === "none" ? undefined : found?.value;
}

function positional(program: Program, list: Node | undefined): ListedArgument[] | undefined {
  if (!list) return [];
  const term = program.termOf(program.soleValue(list));
  return term?.kind === "list" && !term.items.some(isSpread)
    ? term.items.map(({ value: { start, end } }) => ({ start, end }))
    : undefined;
}

/** The entries of `{"a": 1}` or `dict(a=1)`. One whose key is not known has no name. */
function named(program: Program, dictionary: Node | undefined): ListedArgument[] | undefined {
  if (!dictionary) return [];
  const term = program.termOf(program.soleValue(dictionary));
  const isDict = term?.kind === "call" && term.method === "dict" && !term.receiver;
  const entries = isDict ? term.arguments : term?.kind === "dictionary" ? term.items : undefined;
  return entries?.map(({ name: key, value }) => ({
    start: (key ?? value).start,
    end: value.end,
    name:
      key && isDict
        ? { start: key.start, end: key.end, text: program.textOf(key), constants: [] }
        : listedName(program, key),
  }));
}

function readCallByName(program: Program, call: CallTerm): void {
  const name = argumentOf(program, call, 0, /^(?:name|procname)$/);
  if (!name) return;
  const isFunction = call.method.endsWith("func");
  // A function's return type comes second.
  const first = isFunction ? 2 : 1;
  const byPosition = positional(program, argumentOf(program, call, first, /^(?:parameters|params)$/));
  const byName = named(program, argumentOf(program, call, first + 1, /^(?:keyword_?[pP]arameters|kparams)$/));
  const isKnown = byPosition && byName?.every((entry) => entry.name) && !call.arguments.some(isSpread);
  addListedCall(program, {
    host: "python",
    path: [name],
    isFunction,
    ...(isKnown && byName ? { arguments: [...byPosition, ...byName] } : { names: byName }),
  });
}

export function read(file: HostFile): void {
  const program = programOf(file, pythonSyntax);
  for (const call of program.callsOf(SENDS_SQL)) {
    const sql = call.receiver && argumentOf(program, call, 0, /^(?:statement|sql)$/);
    // A cursor's `fetchmany` takes a number, and a connection's takes SQL.
    const takesNumber = call.method === "fetchmany" && !textsOf(program).of(sql);
    if (sql && !takesNumber)
      textsOf(program).readSql("python", sql, { hasOnlyColonBinds: true, goesOutOfSight: isOwnHelper(program, call) });
  }
  for (const call of program.callsOf(CALLS_BY_NAME)) if (call.receiver) readCallByName(program, call);
}
