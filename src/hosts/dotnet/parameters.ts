// The parameters of a command.
import { child, type Node } from "../../syntax/runtime/tree.js";
import { type ListedArgument, listedName } from "../program/listed-calls.js";
import { usesOfObject } from "../program/objects.js";
import type { Program } from "../program/program.js";
import { itemsOf, type Passed } from "../program/syntax.js";
import { actionsOn, memberOf } from "./members.js";

export interface CommandParameter extends Omit<ListedArgument, "mode"> {
  /** A member of `ParameterDirection`. */
  direction: string;
}

/** Nothing where the list is not fully known. */
export type Parameters = CommandParameter[] | undefined;

const ADDS = /^(?:Add|AddWithValue)$/;
const directionAt = (program: Program, node: Node): string | undefined => memberOf(program, "ParameterDirection", node);

function isAdded(program: Program, mention: Node): boolean {
  const holder = program.enclosing(mention, /^(?:invocation|initializer)_expression$/);
  return holder.type === "initializer_expression" || ADDS.test(program.callAt(holder)?.method ?? "");
}

function fromArguments(program: Program, node: Node, given: Passed[]): CommandParameter | undefined {
  const direction = given.map(({ value }) => directionAt(program, value)).find(Boolean);
  // Past the name and the type, the last argument may be a direction that is held in a variable.
  const last = given.slice(2).at(-1)?.value;
  const isPlain =
    !last || last.type.endsWith("literal") || /^(?:int|string)$/.test(program.variableOf(last)?.type ?? "");
  if (!direction && !isPlain) return undefined;
  const name = given.find((one, at) => (one.name ? /name/i.test(program.textOf(one.name)) : at === 0))?.value;
  const { start, end } = node;
  return { start, end, name: listedName(program, name), direction: direction ?? "Input" };
}

/** Applies the properties that are set on the object which `node` makes or names. */
function withProperties(
  program: Program,
  node: Node,
  made: CommandParameter | undefined,
): CommandParameter | undefined {
  const uses = usesOfObject(program, node);
  if (!made || uses.isMixed) return undefined;
  const parameter = { ...made };
  for (const action of actionsOn(program, uses)) {
    if (action.kind === "handed on" && !isAdded(program, action.node)) return undefined;
    if (action.kind !== "set") continue;
    if (action.property === "ParameterName")
      parameter.name = program.runsWith(action.node, node) ? listedName(program, action.value) : undefined;
    if (action.property !== "Direction") continue;
    const direction = directionAt(program, action.value);
    if (!direction || !program.runsWith(action.node, node)) return undefined;
    parameter.direction = direction;
  }
  return parameter;
}

/** An expression whose value is a parameter object. */
export function parameterAt(program: Program, node: Node): CommandParameter | undefined {
  const { origin } = usesOfObject(program, node);
  const term = program.termOf(origin);
  const isNew = term?.kind === "new" && /^(?:OracleParameter|)$/.test(term.type);
  const isCreated = term?.kind === "call" && term.method === "CreateParameter" && term.arguments.length === 0;
  return isNew || isCreated
    ? withProperties(program, node, fromArguments(program, origin ?? node, term.arguments))
    : undefined;
}

export function extended(parameters: Parameters, added: (CommandParameter | undefined)[]): Parameters {
  return parameters && !added.includes(undefined) ? [...parameters, ...(added as CommandParameter[])] : undefined;
}

export function parametersIn(program: Program, list: Node | undefined): (CommandParameter | undefined)[] {
  const term = list && program.termOf(program.soleValue(list));
  return term?.kind === "list" ? term.items.map(({ value }) => parameterAt(program, value)) : [undefined];
}

/** `command.Parameters["x"].Direction = …`; `element` is the part before the dot. */
function afterElement(program: Program, element: Node, parameters: CommandParameter[]): Parameters {
  const property = program.parentOf(element) as Node;
  const term = program.termOf(property);
  if (term?.kind !== "name") return program.parentOf(element)?.type === "cast_expression" ? parameters : undefined;
  const value = program.assignmentTo(property)?.value;
  if (!value || !/^(?:Direction|ParameterName)$/.test(term.name)) return parameters;
  const key = itemsOf(child(element, "bracketed_argument_list"))[0]?.children[0];
  const name = listedName(program, key)?.text;
  const index = name ? parameters.findIndex((one) => one.name?.text === name) : Number(program.textOf(key));
  const [parameter, direction] = [parameters[index], directionAt(program, value)];
  return parameter && direction ? parameters.with(index, { ...parameter, direction }) : undefined;
}

/** The list after this mention of `command.Parameters`. It is the same list if the mention changes nothing. */
export function afterUse(program: Program, collection: Node, parameters: Parameters): Parameters {
  const parent = program.parentOf(collection) as Node;
  const call = program.callOn(collection);
  if (call?.method === "Clear") return [];
  if (!parameters) return undefined;
  if (parent.type === "element_access_expression") return afterElement(program, parent, parameters);
  if (!call) return program.termOf(parent)?.kind === "name" ? parameters : undefined;
  const [first, second] = call.arguments;
  if (call.method === "AddRange") return extended(parameters, parametersIn(program, first?.value));
  if (!ADDS.test(call.method) || !first) return /^(?:Contains|IndexOf)$/.test(call.method) ? parameters : undefined;
  const added = second ? fromArguments(program, call.node, call.arguments) : parameterAt(program, first.value);
  return extended(parameters, [withProperties(program, call.node, added)]);
}
