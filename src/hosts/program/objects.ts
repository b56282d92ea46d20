// Follows one object, such as a prepared statement, from where it is made to all that the file does with it.
import { remember } from "../../base/collections.js";
import { contains } from "../../source/span.js";
import type { Node } from "../../syntax/runtime/tree.js";
import { stopIfOutOfTime } from "../host.js";
import type { Program } from "./program.js";
import { type CallTerm, FUNCTION, LOOP, type Variable } from "./syntax.js";

export interface ObjectUses {
  /** The expression that makes it, where that is in sight. */
  origin?: Node;
  variable?: Variable;
  /** The calls of its methods, in order. */
  calls: CallTerm[];
  /** The other places where it stands: as an argument, say, or before a property. */
  mentions: Node[];
  /** Its variable holds other objects too, and some of these uses may be theirs. */
  isMixed: boolean;
}

const NOTHING = /^(?:null_literal|null|none)$/;
const NEVER = /(?!)/;

/** For each use of a variable, the value that it surely has there. */
type Values = Map<Node, Node | undefined>;
const valuesByVariable = new WeakMap<Variable, Values>();

/** Whether the variable has, at `use`, the value that stands last above it, and no other of those that it is `given`. */
function surelyReaches(program: Program, value: Node, use: Node, given: Node[]): boolean {
  if (program.enclosing(value, FUNCTION) !== program.enclosing(use, FUNCTION) || !program.runsWith(value, use))
    return false;
  // An exception may leave the value before it in place.
  const mayFail = (block: Node): boolean =>
    program.parentOf(block)?.type.startsWith("try_") === true && block.type.endsWith("block") && !contains(block, use);
  // A value that is given further down in a loop comes round again.
  const comesRound = (loop: Node): boolean =>
    LOOP.test(loop.type) && !contains(loop, value) && given.some((other) => contains(loop, other));
  return ![...program.ancestorsOf(value)].some(mayFail) && ![...program.ancestorsOf(use)].some(comesRound);
}

function valuesOf(program: Program, variable: Variable): Values {
  return remember(valuesByVariable, variable, () => {
    const uses = program.usesOf(variable);
    const givenAt = (use: Node): Node => program.assignmentTo(use)?.value ?? use;
    const isValue = (node: Node | undefined): node is Node => node !== undefined && !NOTHING.test(node.type);
    const given = [variable.initial, ...uses.filter((use) => program.isAssignedAt(use)).map(givenAt)].filter(isValue);
    const values: Values = new Map();
    let [previous, last]: (Node | undefined)[] = [undefined, variable.initial];
    for (const use of uses) {
      if (program.isAssignedAt(use)) {
        if (isValue(givenAt(use))) [previous, last] = [last, givenAt(use)];
      } else if (given.length === 1) values.set(use, given[0]);
      else {
        // In `s = wrap(s)`, the inner mention still has the value before.
        const value = last && contains(last, use) ? previous : last;
        values.set(use, value && surelyReaches(program, value, use, given) ? value : undefined);
      }
    }
    return values;
  });
}

/** The variable that receives this value. */
function holderOf(program: Program, value: Node): Variable | undefined {
  const term = program.termOf(program.parentOf(value));
  if (term?.kind === "assignment" && term.value === value) return program.variableOf(term.target);
  return program.variableWith(value);
}

/** Where a chain of calls starts. The `fluent` methods return the object that they are called on. */
export function startOfChain(program: Program, node: Node, fluent: RegExp): Node {
  const call = program.callAt(node);
  return call?.receiver && fluent.test(call.method) ? startOfChain(program, call.receiver, fluent) : program.bare(node);
}

/** Adds the chain of calls on `start` to `uses`. Returns its end, unless that is no longer the object. */
export function followChain(program: Program, start: Node, fluent: RegExp, calls: CallTerm[]): Node | undefined {
  const call = program.callOn(start);
  if (!call) return program.wrapped(start);
  calls.push(call);
  return fluent.test(call.method) ? followChain(program, call.node, fluent, calls) : undefined;
}

/** `node` makes the object, or mentions it. */
export function usesOfObject(program: Program, node: Node, fluent = NEVER): ObjectUses {
  stopIfOutOfTime();
  const start = startOfChain(program, node, fluent);
  const named = program.variableOf(start);
  const value = named ? valuesOf(program, named).get(start) : followChain(program, start, fluent, []);
  const variable = named ?? (value && holderOf(program, value));
  const origin = named ? value && startOfChain(program, value, fluent) : start;
  const uses: ObjectUses = { origin, variable, calls: [], mentions: [], isMixed: false };
  const starts = origin ? [origin] : [];
  for (const [use, known] of variable ? valuesOf(program, variable) : []) {
    if (!known || known === value) starts.push(use);
    uses.isMixed ||= !known;
  }
  for (const from of starts) {
    const end = followChain(program, from, fluent, uses.calls);
    const isStored = variable !== undefined && end === value;
    // An assignment has a value of its own, which may go further: `return s = …`.
    const parent = program.parentOf(end);
    const isAssigned = program.termOf(parent)?.kind === "assignment";
    const mention = isStored ? (isAssigned ? parent : undefined) : end;
    if (mention && program.parentOf(mention)?.type !== "expression_statement") uses.mentions.push(mention);
  }
  return uses;
}

/** Whether the object goes where this file cannot follow it, from one of its `mentions`. */
export function isHandedOn(program: Program, mention: Node): boolean {
  const parent = program.parentOf(mention);
  if (program.termOf(parent)?.kind === "name") return false;
  return !/^(?:binary_expression|resource|using_statement)$/.test(parent?.type ?? "");
}
