// JavaScript and TypeScript.
import { child, childrenOf, type Node } from "../../syntax/runtime/tree.js";
import type { Program } from "../program/program.js";
import {
  CLASS,
  FUNCTION,
  initialOf,
  itemsOf,
  sumOf,
  type Syntax,
  templateOf,
  type Term,
  type Variable,
} from "../program/syntax.js";

const ESCAPES = /\\(?:u\{[\da-fA-F]{1,6}\}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|\r\n|[^sU])/g;
const SCOPE = /^(?:statement_block|for_statement|switch_body)$/;
const PATTERN = /_pattern$|^(?:required|optional)_parameter$|^formal_parameters$/;

function termOf(node: Node, program: Program): Term | undefined {
  const { children } = node;
  switch (node.type) {
    case "string":
    case "template_string": {
      const literal = {
        start: node.start + 1,
        end: node.end - 1,
        escapes: ESCAPES,
        doubleQuote: children[0]?.type === '"' ? '\\"' : '"',
      };
      return templateOf(literal, childrenOf(node, "template_substitution"), (hole) => hole.children[1]);
    }
    case "binary_expression":
      return sumOf(node);
    case "parenthesized_expression":
    case "await_expression":
      return { kind: "same", inner: children[1] };
    case "as_expression":
    case "satisfies_expression":
    case "non_null_expression":
      return { kind: "same", inner: children[0] };
    case "ternary_expression":
      return { kind: "choice", options: [children[2], children[4]] };
    case "identifier":
    case "shorthand_property_identifier":
    case "shorthand_property_identifier_pattern":
      return { kind: "name", name: program.textOf(node) };
    case "member_expression":
      return { kind: "name", name: program.textOf(children.at(-1)), owner: children[0] };
    case "call_expression": {
      const callee = children[0] && program.termOf(program.bare(children[0]));
      const list = child(node, "arguments");
      if (callee?.kind !== "name" || !list) return undefined;
      return {
        kind: "call",
        node,
        receiver: callee.owner,
        method: callee.name,
        arguments: itemsOf(list).map((value) => ({ value })),
      };
    }
    case "array":
      return { kind: "list", items: itemsOf(node).map((value) => ({ value })) };
    case "object":
      return {
        kind: "dictionary",
        items: itemsOf(node).map((item) =>
          item.type === "pair" ? { name: item.children[0], value: item.children.at(-1) ?? item } : { value: item },
        ),
      };
    case "assignment_expression":
    case "augmented_assignment_expression":
      return { kind: "assignment", target: children[0], operator: children[1]?.type ?? "", value: children.at(-1) };
    case "if_statement":
      return {
        kind: "if",
        conditions: children.slice(1, 2),
        branches: [children[2], child(node, "else_clause")?.children[1]],
      };
    default:
      return undefined;
  }
}

/** The names that a pattern such as `{ a, b: [c = 1] }` binds. */
function namesIn(node: Node | undefined): Node[] {
  if (!node) return [];
  if (node.type === "identifier" || node.type === "shorthand_property_identifier_pattern") return [node];
  if (!PATTERN.test(node.type)) return [];
  const end = node.children.findIndex(({ type }) => type === "=");
  return node.children.slice(0, end < 0 ? undefined : end).flatMap(namesIn);
}

function declaredBy(node: Node, program: Program): Variable[] {
  const bound = (pattern: Node | undefined, region: Node): Variable[] =>
    namesIn(pattern).map((name) => ({ name, region }));
  const [first] = node.children;
  switch (node.type) {
    case "variable_declarator": {
      const region = program.enclosing(
        node,
        program.parentOf(node)?.type === "variable_declaration" ? FUNCTION : SCOPE,
      );
      return first?.type === "identifier" ? [{ name: first, region, initial: initialOf(node) }] : bound(first, region);
    }
    case "formal_parameters":
      return bound(node, program.parentOf(node) ?? node);
    case "arrow_function":
      return bound(node.children[node.children.findIndex(({ type }) => type === "=>") - 1], node);
    case "catch_clause":
      return bound(node.children[2], node);
    case "for_in_statement": {
      const keyword = node.children.findIndex(({ type }) => /^(?:const|let|var)$/.test(type));
      return keyword < 0 ? [] : bound(node.children[keyword + 1], node);
    }
    case "field_definition":
    case "public_field_definition": {
      const name = node.children.find(({ type }) => type.endsWith("property_identifier"));
      const isPrivate =
        name?.type === "private_property_identifier" ||
        program.textOf(child(node, "accessibility_modifier")) === "private";
      return name
        ? [
            {
              name,
              region: program.enclosing(node, CLASS),
              initial: initialOf(node),
              field: { isFixed: true, isPrivate },
            },
          ]
        : [];
    }
    default:
      return [];
  }
}

function isRebound(name: Node, program: Program): boolean {
  const parent = program.parentOf(name);
  if (!parent) return false;
  // `var` may declare one name twice.
  if (parent.type === "variable_declarator") return parent.children[0] === name;
  if (parent.type === "for_in_statement") return parent.children[2] === name;
  return parent.type.endsWith("_pattern") && namesIn(parent).includes(name);
}

function isImported(name: Node, program: Program): boolean {
  const variable = program.variableOf(name);
  if (variable)
    return (
      program.callAt(program.enclosing(variable.name, /^variable_declarator$/).children.at(-1))?.method === "require"
    );
  const binds = (node: Node): boolean =>
    node.type === "identifier" ? program.textOf(node) === program.textOf(name) : node.children.some(binds);
  return childrenOf(program.tree.root, "import_statement").some(binds);
}

export const javascript: Syntax = {
  title: "JavaScript or TypeScript",
  termOf,
  declaredBy,
  isRebound,
  isJavaLike: false,
  isExported: ({ name }, program) =>
    program.parentOf(program.enclosing(name, /^(?:lexical|variable)_declaration$/))?.type === "export_statement",
  isImported,
};
