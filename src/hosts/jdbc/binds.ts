// How Java code binds a prepared call. Where it binds by name, the driver adds the names itself.
import type { BindMode } from "../../model/facts.js";
import type { Node } from "../../syntax/runtime/tree.js";
import { isReachable } from "../program/escape-analysis.js";
import { isHandedOn, usesOfObject } from "../program/objects.js";
import type { Program } from "../program/program.js";
import type { CallTerm } from "../program/syntax.js";
import { isSentByLibrary } from "./senders.js";

interface BindCall {
  /** An index or a name. */
  node: Node;
  isOutput: boolean;
}

export interface Binds {
  /** Whether the code surely binds by position, or not at all. */
  byPosition: boolean;
  /** Nothing that is out of sight gets the text or its statement. */
  isAllInSight: boolean;
  /** The calls that bind by name. One that `isOutput` could name a function's result. */
  names: BindCall[];
  modeOf?: (number: number) => BindMode["mode"] | undefined;
}

export const UNSEEN_BINDS: Binds = { byPosition: false, isAllInSight: false, names: [] };

const BINDER = /^(?:(?:set|get)[A-Z]\w*|register(?:IndexTable)?OutParameter)$/;
const STATEMENT_OPTION = /^[sg]et(?:Fetch|Max|Query|Escape|CursorName|Poolable|Large|More|Row[PC]|Lob|Execute)|AtName$/;
/** Any other method, such as `unwrap` or a pool's `getDelegate`, may give the statement another name. */
const KEEPS_STATEMENT =
  /^(?:execute\w*|close\w*|clear\w+|addBatch|cancel|wasNull|is[A-Z]\w+|get(?:ResultSet|UpdateCount|Warnings|\w*MetaData|Connection|GeneratedKeys))$/;
const CLOSES = /^(?:safe|quiet|silent)?close(?:Quietly|Silently|Statements?|Resources?|All)?$/i;
const INTEGER_TYPES = /^(?:int|short|Integer)$/;

function isIndex(program: Program, node: Node): boolean {
  if (/integer_literal$|^update_expression$/.test(node.type)) return true;
  if (node.type === "binary_expression")
    return node.children.every((part, at) => at % 2 === 1 || isIndex(program, part));
  return INTEGER_TYPES.test(program.variableOf(node)?.type ?? "");
}

/** Known only where every index is written out as a number. */
function modesOf(program: Program, binders: BindCall[]): Binds["modeOf"] {
  if (binders.some(({ node }) => node.type !== "decimal_integer_literal")) return undefined;
  const numbers = (isOutput: boolean): Set<number> =>
    new Set(binders.filter((binder) => binder.isOutput === isOutput).map(({ node }) => Number(program.textOf(node))));
  const [inputs, outputs] = [numbers(false), numbers(true)];
  return (number) =>
    outputs.has(number) ? (inputs.has(number) ? "in out" : "out") : inputs.has(number) ? "in" : undefined;
}

/** As in `DbUtils.closeQuietly(statement)`. */
function isBeingClosed(program: Program, mention: Node): boolean {
  return CLOSES.test(program.callAt(program.parentOf(program.parentOf(mention)))?.method ?? "");
}

export function bindsOf(program: Program, prepare: CallTerm): Binds {
  // `JdbcTemplate.execute` hands a CallableStatement to its callback.
  const callback = prepare.method === "execute" ? prepare.arguments[1]?.value : undefined;
  if (callback && !callback.type.endsWith("_literal")) return UNSEEN_BINDS;
  const isForLibrary = isSentByLibrary(program, prepare);
  // Only a CallableStatement can bind by a parameter's name, or take a value back. A helper may well make one.
  if (prepare.method !== "prepareCall")
    return isForLibrary ? { byPosition: true, isAllInSight: true, names: [], modeOf: () => "in" } : UNSEEN_BINDS;
  const { variable, calls, mentions, isMixed } = usesOfObject(program, prepare.node);
  const isOption = ({ method }: CallTerm): boolean => STATEMENT_OPTION.test(method) || KEEPS_STATEMENT.test(method);
  const isBinder = (call: CallTerm): boolean => BINDER.test(call.method) && call.arguments.length > 0;
  const used = calls.filter((call) => !isOption(call));
  const binders = used
    .filter(isBinder)
    .flatMap(({ method, arguments: [first] }) =>
      first ? [{ node: first.value, isOutput: !method.startsWith("set") }] : [],
    );
  const others = binders.filter(({ node }) => !isIndex(program, node));
  const exits = mentions.filter((mention) => isHandedOn(program, mention) && !isBeingClosed(program, mention));
  const isShared = !used.every(isBinder) || (variable !== undefined && isReachable(program, variable));
  const isAllInSight = isForLibrary && !isShared && exits.length === 0;
  // The driver refuses a mix of names and positions, so one index settles how a call is judged.
  const byPosition = others.length === 0 && (binders.length > 0 || isAllInSight);
  // Once it has run, a statement is handed on only to be read.
  const run = calls.find(({ method }) => method.startsWith("execute"))?.node.start ?? Infinity;
  const areModesInSight = !isMixed && !isShared && exits.every(({ start }) => start > run);
  return {
    byPosition,
    isAllInSight,
    names: isMixed ? [] : others,
    modeOf: areModesInSight ? modesOf(program, binders) : undefined,
  };
}
