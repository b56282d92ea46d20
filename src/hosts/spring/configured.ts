// The object that a call such as `withProcedureName(…)` sets up, which may be `this`.
import { groupBy, remember } from "../../base/collections.js";
import type { Node } from "../../syntax/runtime/tree.js";
import { modifiersOf, supertypesOf } from "../java/syntax.js";
import { followChain, isHandedOn, startOfChain, usesOfObject } from "../program/objects.js";
import type { Program } from "../program/program.js";
import type { CallTerm } from "../program/syntax.js";

export interface Configured {
  /** The class of which it is an instance, or which its own class extends. */
  type?: string;
  /** The calls of its methods, in order. */
  calls: CallTerm[];
  /** Code that is out of sight may set it up further. */
  isOpen: boolean;
  /** Its variable holds other objects too, and some of the calls may be theirs. */
  isMixed: boolean;
}

const callsByProgram = new WeakMap<Program, Map<Node, CallTerm[]>>();

const isOnThis = ({ receiver }: CallTerm): boolean => !receiver || /^(?:this|super)$/.test(receiver.type);

/** The calls on `this`, by the body of the class that they stand in. */
function ownCalls(program: Program): Map<Node, CallTerm[]> {
  return remember(callsByProgram, program, () =>
    groupBy(program.callsOf(/./).filter(isOnThis), ({ node }) => program.enclosing(node, /^class_body$/)),
  );
}

function asThis(program: Program, node: Node, fluent: RegExp): Configured {
  const body = program.enclosing(node, /^class_body$/);
  const owner = program.parentOf(body) ?? body;
  const term = program.termOf(owner);
  const calls: CallTerm[] = [];
  for (const call of ownCalls(program).get(body) ?? []) {
    calls.push(call);
    if (fluent.test(call.method)) followChain(program, call.node, fluent, calls);
  }
  const isCompiled = calls.some(({ method }) => method === "compile");
  const type = term?.kind === "new" ? term.type : supertypesOf(owner, program)[0];
  return { type, calls, isOpen: !isCompiled && modifiersOf(owner).includes("abstract"), isMixed: false };
}

/** The `fluent` methods return the object that they are called on. */
export function configuredBy(program: Program, call: CallTerm, fluent: RegExp): Configured {
  const start = startOfChain(program, call.receiver ?? call.node, fluent);
  const first = program.callAt(start);
  const startsAtThis =
    !call.receiver ||
    /^(?:this|super)$/.test(start.type) ||
    (first !== undefined && !first.receiver && fluent.test(first.method));
  if (startsAtThis) return asThis(program, call.node, fluent);
  const { origin, calls, mentions, isMixed } = usesOfObject(program, start, fluent);
  const term = program.termOf(origin);
  const isSettled = calls.some(({ method }) => /^(?:compile|execute\w*)$/.test(method));
  const isOpen = !isSettled || mentions.some((mention) => isHandedOn(program, mention));
  return { type: term?.kind === "new" && !term.initializer ? term.type : undefined, calls, isOpen, isMixed };
}
