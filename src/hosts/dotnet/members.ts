// What C# code does to one object, in order: the properties that it sets, and the methods that it calls.
import type { Node } from "../../syntax/runtime/tree.js";
import { isHandedOn, type ObjectUses } from "../program/objects.js";
import type { Program } from "../program/program.js";
import { type CallTerm, itemsOf } from "../program/syntax.js";

export type Action = { node: Node } & (
  | { kind: "set"; property: string; value: Node; isAppended: boolean }
  /** `node` is the property, such as `command.Parameters`. */
  | { kind: "get"; property: string }
  | { kind: "call"; call: CallTerm }
  | { kind: "handed on" }
);

function actionAt(program: Program, node: Node): Action[] {
  const term = program.termOf(node);
  if (term?.kind !== "name") return [];
  const { value, operator } = program.assignmentTo(node) ?? {};
  return [
    value
      ? { node, kind: "set", property: term.name, value, isAppended: operator !== "=" }
      : { node, kind: "get", property: term.name },
  ];
}

export function actionsOn(program: Program, { origin, calls, mentions }: ObjectUses): Action[] {
  const made = program.termOf(origin);
  const initial = itemsOf(made?.kind === "new" ? made.initializer : undefined).flatMap(({ children: [target] }) =>
    target ? actionAt(program, target) : [],
  );
  const later = mentions.flatMap((node): Action[] =>
    isHandedOn(program, node) ? [{ node, kind: "handed on" }] : actionAt(program, program.parentOf(node) ?? node),
  );
  return [...initial, ...later, ...calls.map((call): Action => ({ node: call.node, kind: "call", call }))].sort(
    (a, b) => a.node.start - b.node.start,
  );
}

/** `Output` for `ParameterDirection.Output`. Nothing for any other expression. */
export function memberOf(program: Program, enumeration: string, node: Node | undefined): string | undefined {
  const term = program.termOf(node);
  return term?.kind === "name" && program.textOf(term.owner).endsWith(enumeration) ? term.name : undefined;
}
