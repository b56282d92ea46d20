// The parameters that Spring code declares, and the values that it sends.
import type { BindMode } from "../../model/facts.js";
import type { Node } from "../../syntax/runtime/tree.js";
import { type ListedArgument, listedName } from "../program/listed-calls.js";
import { startOfChain, usesOfObject } from "../program/objects.js";
import type { Program } from "../program/program.js";
import type { CallTerm } from "../program/syntax.js";

const MODES = new Map<string, BindMode["mode"]>([
  ["SqlParameter", "in"],
  ["SqlOutParameter", "out"],
  ["SqlInOutParameter", "in out"],
]);
/** These describe results, and take no place in the call. */
const NO_PARAMETER = /^SqlReturn(?:ResultSet|UpdateCount)$/;
const ADDS_VALUE = /^addValue$/;
const MAP = /^(?:MapSqlParameterSource|(?:Linked)?HashMap|TreeMap)$/;
const SCALAR_TYPE =
  /^(?:String|int|long|double|boolean|Integer|Long|Double|Boolean|Big(?:Decimal|Integer)|Date|Timestamp|Local\w+)$/;

export function allKnown<Item>(items: (Item | undefined)[]): Item[] | undefined {
  return items.includes(undefined) ? undefined : (items as Item[]);
}

export function namedAt(program: Program, node: Node | undefined, mode?: BindMode["mode"]): ListedArgument | undefined {
  return node && { start: node.start, end: node.end, name: listedName(program, node), mode };
}

function declaredAt(program: Program, node: Node): (ListedArgument | undefined)[] {
  const term = program.termOf(program.soleValue(node));
  if (term?.kind === "list") return term.items.flatMap(({ value }) => declaredAt(program, value));
  if (term?.kind !== "new") return [undefined];
  if (NO_PARAMETER.test(term.type)) return [];
  const mode = MODES.get(term.type);
  return [mode && namedAt(program, term.arguments[0]?.value, mode)];
}

/** What a call such as `declareParameters(…)` declares, in order. Each that cannot be told is `undefined`. */
export function declaredBy(program: Program, call: CallTerm): (ListedArgument | undefined)[] {
  return call.arguments.flatMap(({ value }) => declaredAt(program, value));
}

function keysOfNew(program: Program, origin: Node): Node[] | undefined {
  const term = program.termOf(origin);
  if (term?.kind === "call") {
    const isLiteralMap = /^(?:(?:Immutable)?Map\.of|Collections\.(?:singleton|empty)Map)$/.test(
      `${program.textOf(term.receiver)}.${term.method}`,
    );
    return isLiteralMap ? term.arguments.filter((_, at) => at % 2 === 0).map(({ value }) => value) : undefined;
  }
  if (term?.kind !== "new" || !MAP.test(term.type) || term.initializer) return undefined;
  const [first, second] = term.arguments.map(({ value }) => value);
  if (!first || first.type === "decimal_integer_literal") return [];
  return second ? [first] : keysOfNew(program, program.soleValue(first));
}

/** The keys of a map of values, where the whole making of it is in sight. One that is added under a condition counts. */
function keysOf(program: Program, node: Node): ListedArgument[] | undefined {
  const { origin, variable, calls, mentions, isMixed } = usesOfObject(program, node, ADDS_VALUE);
  const first = origin && keysOfNew(program, origin);
  const isSent = (mention: Node): boolean =>
    /^execute/.test(program.callAt(program.parentOf(program.parentOf(mention)))?.method ?? "");
  if (
    !first ||
    isMixed ||
    variable?.field ||
    !mentions.every(isSent) ||
    !calls.every(({ method }) => /^(?:addValue|put)$/.test(method))
  )
    return undefined;
  const keys = allKnown(
    [...first, ...calls.map((call) => call.arguments[0]?.value)].map((key) => namedAt(program, key)),
  );
  return keys?.every(({ name }) => name) ? keys : undefined;
}

/** The values that one `execute` sends: their names, or else their number. Nothing where that cannot be told. */
export function sentBy(
  program: Program,
  { method, arguments: given }: CallTerm,
): ListedArgument[] | number | undefined {
  const values = given.slice(method === "execute" ? 0 : 1).map(({ value }) => value);
  const [only] = values;
  if (!only || values.length > 1) return values.length;
  const start = startOfChain(program, only, ADDS_VALUE);
  const isScalar =
    (start.type.endsWith("_literal") && start.type !== "null_literal") ||
    SCALAR_TYPE.test(program.variableOf(start)?.type ?? "");
  return isScalar ? 1 : keysOf(program, only);
}
