import { remember } from "../../base/collections.js";
import { child, childrenOf, type Node } from "../../syntax/runtime/tree.js";
import type { Program } from "../program/program.js";
import { BACKSLASH } from "../program/spelling.js";
import {
  CLASS,
  initialOf,
  itemsOf,
  type Passed,
  simpleName,
  sumOf,
  type Syntax,
  type Term,
  type Variable,
} from "../program/syntax.js";

const PARAMETER_LISTS = /^(?:formal_parameters|inferred_parameters|resource_specification)$/;
const SCOPE = /^(?:block|constructor_body|switch_block|for_statement)$/;

const passed = (list: Node | undefined): Passed[] => itemsOf(list).map((value) => ({ value }));

function termOf(node: Node, program: Program): Term | undefined {
  const { children } = node;
  switch (node.type) {
    case "string_literal":
    case "character_literal": {
      const quotes = program.file.text.startsWith('"""', node.start) ? 3 : 1;
      return {
        kind: "text",
        parts: [{ start: node.start + quotes, end: node.end - quotes, escapes: BACKSLASH, doubleQuote: '\\"' }],
      };
    }
    case "binary_expression":
      return sumOf(node);
    case "parenthesized_expression":
      return { kind: "same", inner: children[1] };
    case "cast_expression":
      return { kind: "same", inner: children.at(-1) };
    case "ternary_expression":
      return { kind: "choice", options: [children[2], children[4]] };
    case "identifier":
      return program.parentOf(node)?.type === "method_invocation" && program.parentOf(node)?.children.at(-2) === node
        ? undefined
        : { kind: "name", name: program.textOf(node) };
    case "field_access":
      return { kind: "name", name: program.textOf(children.at(-1)), owner: children[0] };
    case "method_invocation":
      return {
        kind: "call",
        node,
        receiver: children.length > 2 ? children[0] : undefined,
        method: program.textOf(children.at(-2)),
        arguments: passed(children.at(-1)),
      };
    case "explicit_constructor_invocation":
      return { kind: "call", node, method: program.textOf(children.at(-2)), arguments: passed(children.at(-1)) };
    case "object_creation_expression":
      return {
        kind: "new",
        type: simpleName(program.textOf(children[1])),
        arguments: passed(child(node, "argument_list")),
        initializer: child(node, "class_body"),
      };
    case "array_creation_expression":
      return { kind: "same", inner: child(node, "array_initializer") };
    case "array_initializer":
    case "element_value_array_initializer":
      return { kind: "list", items: passed(node) };
    case "assignment_expression":
      return { kind: "assignment", target: children[0], operator: children[1]?.type ?? "", value: children[2] };
    case "if_statement":
      return { kind: "if", conditions: children.slice(1, 2), branches: [children[2], children[4]] };
    default:
      return undefined;
  }
}

const typeIn = (declaration: Node, program: Program): string =>
  program.textOf(declaration.children.find(({ type }) => type !== "modifiers"));

export function modifiersOf(declaration: Node | undefined): string[] {
  return child(declaration, "modifiers")?.children.map(({ type }) => type) ?? [];
}

function declarators(node: Node, program: Program, region: Node, field?: Variable["field"]): Variable[] {
  return childrenOf(node, "variable_declarator").map((declarator) => ({
    name: declarator.children[0] ?? declarator,
    initial: initialOf(declarator),
    type: typeIn(node, program),
    region,
    field,
  }));
}

function declaredBy(node: Node, program: Program): Variable[] {
  const nameIn = (holder: Node, region: Node): Variable[] => {
    const isUse = holder.type === "resource" && holder.children.length === 1;
    const name =
      holder.type === "identifier"
        ? holder
        : (child(holder, "identifier") ?? child(holder.children.at(-1), "identifier"));
    return name && !isUse ? [{ name, region, initial: initialOf(holder), type: typeIn(holder, program) }] : [];
  };
  switch (node.type) {
    case "local_variable_declaration":
      return declarators(node, program, program.enclosing(node, SCOPE));
    case "constant_declaration":
    case "field_declaration": {
      const modifiers = modifiersOf(node);
      const isPrivate = modifiers.includes("private");
      // A framework may fill a field that has an annotation, such as `@Value`.
      const isFixed =
        node.type === "constant_declaration" ||
        modifiers.includes("final") ||
        (isPrivate && !modifiers.includes("annotation"));
      const owner = program.parentOf(program.enclosing(node, /^(?:class|interface|enum|annotation_type)_body$/));
      return owner ? declarators(node, program, owner, { isFixed, isPrivate }) : [];
    }
    case "enhanced_for_statement":
    case "lambda_expression":
      return childrenOf(node, "identifier")
        .filter((name) => name !== node.children.at(-1))
        .slice(0, 1)
        .flatMap((name) => nameIn(name, node));
    case "catch_formal_parameter":
      return nameIn(node, program.parentOf(node) ?? node);
    case "instanceof_expression":
      return node.children.slice(3).flatMap((name) => nameIn(name, program.enclosing(node, SCOPE)));
    default:
      return PARAMETER_LISTS.test(node.type)
        ? itemsOf(node).flatMap((item) => nameIn(item, program.parentOf(node) ?? node))
        : [];
  }
}

const importsByProgram = new WeakMap<Program, string[][]>();

/** The last two parts of each static import: a class, and a member or `*`. */
function staticImports(program: Program): string[][] {
  return remember(importsByProgram, program, () =>
    childrenOf(program.tree.root, "import_declaration")
      .filter((node) => child(node, "static"))
      .map((node) => (program.textOf(node).match(/[\w*]+/g) ?? []).slice(-2)),
  );
}

export function supertypesOf(declaration: Node, program: Program): string[] {
  return declaration.children
    .filter(({ type }) => /^(?:superclass|super_interfaces|extends_interfaces)$/.test(type))
    .flatMap(({ children: [, types] }) => (types?.type === "type_list" ? itemsOf(types) : [types]))
    .map((type) => simpleName(program.textOf(type)));
}

const foreignConstant: Syntax["foreignConstant"] = (node, program) => {
  const term = program.termOf(node);
  if (term?.kind !== "name") return undefined;
  const { name, owner } = term;
  if (owner) {
    const owners = [simpleName(program.textOf(owner))];
    return program.termOf(owner)?.kind === "name" && /^[A-Z]/.test(owners[0] ?? "") && !program.variableOf(owner)
      ? { name, owners }
      : undefined;
  }
  const importedAs = (member: string): string[] =>
    staticImports(program).flatMap(([type = "", last]) => (last === member ? [type] : []));
  const inherited = [...program.ancestorsOf(node)]
    .filter(({ type }) => CLASS.test(type))
    .flatMap((type) => supertypesOf(type, program));
  const exact = importedAs(name);
  const owners = [...inherited, ...(exact.length > 0 ? exact : importedAs("*"))];
  return owners.length > 0 && !/[a-z]/.test(name) ? { name, owners } : undefined;
};

export const java: Syntax = {
  title: "Java",
  termOf,
  declaredBy,
  isRebound: () => false,
  isJavaLike: true,
  foreignConstant,
};

export interface Annotation {
  node: Node;
  name: string;
  /** By element. One without a name is `value`. */
  values: Map<string, Node>;
}

export function annotationsOf(program: Program, names: RegExp): Annotation[] {
  return program.nodes.flatMap((node) => {
    const name = node.type === "annotation" ? simpleName(program.textOf(node.children[1])) : undefined;
    if (name === undefined || !names.test(name) || !program.isSound(node)) return [];
    const values = itemsOf(child(node, "annotation_argument_list")).map((item): [string, Node] =>
      item.type === "element_value_pair"
        ? [program.textOf(item.children[0]), item.children.at(-1) ?? item]
        : ["value", item],
    );
    return [{ node, name, values: new Map(values) }];
  });
}
