// C#.
import { child, childrenOf, type Node } from "../../syntax/runtime/tree.js";
import type { Program } from "../program/program.js";
import {
  CLASS,
  initialOf,
  itemsOf,
  type Literal,
  type Passed,
  simpleName,
  sumOf,
  type Syntax,
  templateOf,
  type Term,
  type Variable,
} from "../program/syntax.js";

const ESCAPE = /\\(?:u[\da-fA-F]{4}|U[\da-fA-F]{8}|x[\da-fA-F]{2}|[^])/.source;
const BRACES = /\{\{|\}\}/.source;
const ESCAPES = {
  plain: new RegExp(ESCAPE, "g"),
  interpolated: new RegExp(`${ESCAPE}|${BRACES}`, "g"),
  verbatim: /""/g,
  both: new RegExp(`""|${BRACES}`, "g"),
};
const SCOPE = /^(?:block|switch_body|(?:for|using|fixed)_statement)$/;

function literalOf(node: Node, program: Program): Literal {
  const [opener = "", prefix = ""] = /^([$@]*)(?:'|"{3,}|")/.exec(program.textOf(node)) ?? [];
  const isVerbatim = prefix.includes("@");
  const quotes = isVerbatim ? 1 : opener.length - prefix.length;
  const span = { start: node.start + prefix.length + quotes, end: node.end - quotes };
  if (quotes > 1) return { ...span, doubleQuote: '"' };
  const escapes = isVerbatim
    ? prefix === "@"
      ? ESCAPES.verbatim
      : ESCAPES.both
    : prefix
      ? ESCAPES.interpolated
      : ESCAPES.plain;
  return { ...span, escapes, doubleQuote: isVerbatim ? '""' : '\\"' };
}

function passed(node: Node): Passed[] {
  return itemsOf(child(node, "argument_list")).map((argument) => ({
    name: child(argument, ":") && argument.children[0],
    value: argument.children.at(-1) ?? argument,
  }));
}

function termOf(node: Node, program: Program): Term | undefined {
  const { children } = node;
  switch (node.type) {
    case "string_literal":
    case "character_literal":
    case "verbatim_string_literal":
    case "raw_string_literal":
    case "interpolated_string_expression":
      return templateOf(literalOf(node, program), childrenOf(node, "interpolation"), (hole) =>
        hole.children.length === 3 ? hole.children[1] : undefined,
      );
    case "binary_expression":
      return sumOf(node);
    case "parenthesized_expression":
    case "await_expression":
      return { kind: "same", inner: children[1] };
    case "cast_expression":
      return { kind: "same", inner: children.at(-1) };
    case "as_expression":
      return { kind: "same", inner: children[0] };
    case "conditional_expression":
      return { kind: "choice", options: [children[2], children[4]] };
    case "identifier":
      return { kind: "name", name: program.textOf(node) };
    case "member_access_expression":
      return { kind: "name", name: simpleName(program.textOf(children.at(-1))), owner: children[0] };
    case "conditional_access_expression": {
      const member = child(node, "member_binding_expression");
      return member && { kind: "name", name: simpleName(program.textOf(member)), owner: children[0] };
    }
    case "invocation_expression": {
      const callee = program.termOf(children[0]);
      return callee?.kind === "name"
        ? { kind: "call", node, receiver: callee.owner, method: callee.name, arguments: passed(node) }
        : undefined;
    }
    case "object_creation_expression":
    case "implicit_object_creation_expression": {
      const type = node.type.startsWith("implicit")
        ? (program.variableWith(node)?.type ?? "")
        : program.textOf(children[1]);
      return {
        kind: "new",
        type: simpleName(type),
        arguments: passed(node),
        initializer: child(node, "initializer_expression"),
      };
    }
    case "array_creation_expression":
    case "implicit_array_creation_expression":
      return { kind: "same", inner: child(node, "initializer_expression") };
    case "initializer_expression":
      return { kind: "list", items: itemsOf(node).map((value) => ({ value })) };
    case "assignment_expression":
      return { kind: "assignment", target: children[0], operator: children[1]?.type ?? "", value: children.at(-1) };
    case "if_statement":
      return { kind: "if", conditions: children.slice(2, 3), branches: [children[4], children[6]] };
    default:
      return undefined;
  }
}

function fieldOf(declaration: Node, program: Program): Variable["field"] {
  const modifiers = childrenOf(declaration, "modifier").map((modifier) => program.textOf(modifier));
  const isPrivate = !modifiers.some((modifier) => /^(?:public|internal|protected)$/.test(modifier));
  return { isPrivate, isFixed: isPrivate || modifiers.includes("const") || modifiers.includes("readonly") };
}

function declaredBy(node: Node, program: Program): Variable[] {
  const parent = program.parentOf(node) ?? node;
  /** The last name before any `=` or `in`, since a type can be an identifier too. */
  const bound = (region: Node): Variable[] => {
    const end = node.children.findIndex(({ type }) => type === "=" || type === "in");
    const name =
      node.children.slice(0, end > 0 ? end : undefined).findLast(({ type }) => type === "identifier") ?? node;
    return [{ name, region, type: program.textOf(node.children[node.children.indexOf(name) - 1]) }];
  };
  switch (node.type) {
    case "variable_declaration": {
      const field = parent.type === "field_declaration" ? fieldOf(parent, program) : undefined;
      const region = program.enclosing(node, field ? CLASS : SCOPE);
      const type = program.textOf(node.children[0]);
      return childrenOf(node, "variable_declarator").map((one) => ({
        name: one.children[0] ?? one,
        initial: initialOf(one),
        type,
        region,
        field,
      }));
    }
    case "parameter":
      return bound(program.parentOf(parent) ?? parent);
    case "implicit_parameter":
    case "catch_declaration":
      return bound(parent);
    case "foreach_statement":
      return bound(node);
    case "declaration_expression":
    case "declaration_pattern":
      return bound(program.enclosing(node, SCOPE));
    default:
      return [];
  }
}

function isRebound(name: Node, program: Program): boolean {
  const parent = program.parentOf(name);
  return (
    parent?.type === "argument" &&
    (parent.children.some(({ type }) => type === "out" || type === "ref") ||
      program.parentOf(parent)?.type === "tuple_expression")
  );
}

export const cSharp: Syntax = { title: "C#", termOf, declaredBy, isRebound, isJavaLike: true };
