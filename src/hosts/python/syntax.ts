import { remember } from "../../base/collections.js";
import { child, childrenOf, type Node } from "../../syntax/runtime/tree.js";
import type { Program } from "../program/program.js";
import {
  initialOf,
  itemsOf,
  type Passed,
  type Syntax,
  templateOf,
  type Term,
  type Variable,
} from "../program/syntax.js";

/** Before any other character, a backslash stays. */
const ESCAPE = /\\(?:u[\da-fA-F]{4}|U[\da-fA-F]{8}|x[\da-fA-F]{2}|[0-3][0-7]{2}|[0-7]{1,2}|\r\n|[\n\\'"bfnrtv])/.source;
const BRACES = /\{\{|\}\}/.source;
const ESCAPES = {
  plain: new RegExp(ESCAPE, "g"),
  format: new RegExp(`${ESCAPE}|${BRACES}`, "g"),
  rawFormat: new RegExp(BRACES, "g"),
};
const SCOPE = /^(?:function_definition|class_definition|lambda|\w+_comprehension|generator_expression)$/;
const PATTERN = /^(?:pattern_list|(?:tuple|list|list_splat|dictionary_splat)_pattern)$/;

function stringOf(node: Node, program: Program): Term | undefined {
  const [open, close] = [node.children[0], node.children.at(-1)];
  const opener = program.textOf(open).toLowerCase();
  if (!open || !close || /[bt]/.test(opener)) return undefined;
  const [isRaw, isFormat] = [opener.includes("r"), opener.includes("f")];
  const escapes = isRaw ? (isFormat ? ESCAPES.rawFormat : undefined) : isFormat ? ESCAPES.format : ESCAPES.plain;
  const doubleQuote = /(?:'|""")$/.test(opener) ? '"' : isRaw ? null : '\\"';
  const literal = { start: open.end, end: close.start, escapes, doubleQuote };
  return templateOf(literal, childrenOf(node, "interpolation"), ({ children }) =>
    children.length === 3 ? children[1] : undefined,
  );
}

/** The operands of `a + b + c`, which the grammar nests to the left. */
function sumOf(node: Node): Term | undefined {
  const parts: Node[] = [];
  let left: Node | undefined = node;
  for (; left?.type === "binary_operator" && left.children[1]?.type === "+"; left = left.children[0])
    parts.push(left.children[2] ?? left);
  return left && parts.length > 0 ? { kind: "text", parts: [left, ...parts.reverse()] } : undefined;
}

function passed(list: Node | undefined): Passed[] {
  return itemsOf(list)
    .filter(({ type }) => type !== "line_continuation")
    .map((item) =>
      /^(?:keyword_argument|pair)$/.test(item.type)
        ? { name: item.children[0], value: item.children.at(-1) ?? item }
        : { value: item },
    );
}

function termOf(node: Node, program: Program): Term | undefined {
  const { children } = node;
  switch (node.type) {
    case "string":
      return stringOf(node, program);
    case "concatenated_string":
      return { kind: "text", parts: childrenOf(node, "string") };
    case "binary_operator":
      return sumOf(node);
    case "parenthesized_expression":
    case "await":
      return { kind: "same", inner: children[1] };
    case "conditional_expression":
      return { kind: "choice", options: [children[0], children[4]] };
    case "identifier": {
      const parent = program.parentOf(node);
      return parent?.type === "keyword_argument" && parent.children[0] === node
        ? undefined
        : { kind: "name", name: program.textOf(node) };
    }
    case "attribute":
      return { kind: "name", name: program.textOf(children.at(-1)), owner: children[0] };
    case "call": {
      const callee = program.termOf(children[0]);
      const list = child(node, "argument_list");
      return callee?.kind === "name" && list
        ? { kind: "call", node, receiver: callee.owner, method: callee.name, arguments: passed(list) }
        : undefined;
    }
    case "list":
    case "tuple":
      return { kind: "list", items: passed(node) };
    case "dictionary":
      return { kind: "dictionary", items: passed(node) };
    case "assignment":
      return { kind: "assignment", target: children[0], operator: "=", value: initialOf(node) };
    case "augmented_assignment":
      return { kind: "assignment", target: children[0], operator: children[1]?.type ?? "", value: children.at(-1) };
    case "if_statement": {
      const clauses = [node, ...childrenOf(node, "elif_clause")];
      const branches = [...clauses, child(node, "else_clause")].map((clause) => child(clause, "block"));
      return { kind: "if", conditions: clauses.flatMap((clause) => clause.children.slice(1, 2)), branches };
    }
    default:
      return undefined;
  }
}

function isRebound(name: Node, program: Program): boolean {
  const parent = program.parentOf(name);
  if (!parent) return false;
  if (
    PATTERN.test(parent.type) ||
    /^(?:as_pattern_target|delete_statement|aliased_import|dotted_name)$/.test(parent.type)
  )
    return true;
  if (/^(?:tuple|list)$/.test(parent.type)) return isRebound(parent, program);
  if (/^for_(?:statement|in_clause)$/.test(parent.type))
    return parent.children[parent.children.findIndex(({ type }) => type === "in") - 1] === name;
  return parent.type === "named_expression" && parent.children[0] === name;
}

function isParameter(name: Node, program: Program): boolean {
  const parent = program.parentOf(name);
  return (
    /^(?:lambda_)?parameters$/.test(parent?.type ?? "") ||
    (parent?.type.endsWith("_parameter") === true && parent.children[0] === name)
  );
}

const globalsByScope = new WeakMap<Node, Set<string>>();

/** Python has no declarations: the first binding of a name in a scope serves as one. */
function declaredBy(node: Node, program: Program): Variable[] {
  if (node.type === "global_statement" || node.type === "nonlocal_statement") {
    const names = remember(globalsByScope, program.enclosing(node, SCOPE), () => new Set<string>());
    for (const name of childrenOf(node, "identifier")) names.add(program.textOf(name));
  }
  if (node.type !== "identifier" || !(program.isAssignedAt(node) || isParameter(node, program))) return [];
  const region = program.enclosing(node, SCOPE);
  if (globalsByScope.get(region)?.has(program.textOf(node))) return [];
  const assignment = program.assignmentTo(node);
  const field = region.type === "class_definition" ? { isFixed: true, isPrivate: false } : undefined;
  return [{ name: node, region, field, initial: assignment?.operator === "=" ? assignment.value : undefined }];
}

export const pythonSyntax: Syntax = {
  title: "Python",
  termOf,
  declaredBy,
  isRebound,
  isJavaLike: false,
  isExported: ({ region }, program) => region === program.tree.root,
  isImported: (name, program) =>
    /^(?:dotted_name|aliased_import)$/.test(program.parentOf(program.variableOf(name)?.name)?.type ?? ""),
};
