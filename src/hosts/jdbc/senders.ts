// Tells the methods of JDBC, Spring and JPA from a program's own helpers, which have the same names.
import type { Node } from "../../syntax/runtime/tree.js";
import { isOwnHelper } from "../program/escape-analysis.js";
import type { Program } from "../program/program.js";
import { type CallTerm, simpleName } from "../program/syntax.js";

const LIBRARY_TYPE =
  /^(?:(?:Oracle)?(?:Connection|(?:Prepared|Callable)?Statement)|(?:NamedParameter)?Jdbc(?:Template|Operations)|QueryRunner|EntityManager|(?:Stateless)?Session)$/;
/** Where no type is in sight: a field that is inherited, or a getter. */
const LIBRARY_NAME = /jdbc(?:Template|Operations)?$|^createStatement$/i;
/** Hardly anything but a library has a method of these names on an object. */
const LIBRARY_METHOD = /^(?:prepare|create)/;

/** Nothing where its type is not in sight. */
function isOfLibraryType(program: Program, receiver: Node): boolean | undefined {
  const variable = program.variableOf(receiver);
  if (variable?.type === "var" && variable.initial && variable.initial.end <= receiver.start)
    return isOfLibraryType(program, program.bare(variable.initial));
  const term = program.termOf(receiver);
  // The parameter of a lambda has its own name in the place of a type.
  const type = term?.kind === "new" ? term.type : simpleName(variable?.type ?? "");
  if (/^[A-Z]/.test(type)) return LIBRARY_TYPE.test(type);
  const name = term?.kind === "call" ? term.method : term?.kind === "name" ? term.name : "";
  // A static method, as in `Db.update(…)`.
  if (/^[A-Z]\w*[a-z]/.test(name)) return false;
  return LIBRARY_NAME.test(name) || undefined;
}

export function isSentByLibrary(program: Program, call: CallTerm): boolean {
  if (!call.receiver || isOwnHelper(program, call)) return false;
  return isOfLibraryType(program, program.bare(call.receiver)) ?? LIBRARY_METHOD.test(call.method);
}
