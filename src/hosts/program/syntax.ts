// What Java, Python, JavaScript and C# have in common. Each language says how its tree maps onto these terms.
import type { ConstantUse } from "../../model/facts.js";
import type { Span } from "../../source/span.js";
import type { Node } from "../../syntax/runtime/tree.js";
import type { Program } from "./program.js";

/** A stretch of a string literal, without its quotes. */
export interface Literal extends Span {
  /** Matches the escape sequences that this kind of literal knows. */
  escapes?: RegExp;
  /** How a double quote is written in it; `null` if it cannot be. */
  doubleQuote: string | null;
}

/** An argument, or an entry of a dictionary. */
export interface Passed {
  value: Node;
  /** A keyword, or a key. */
  name?: Node;
}

export interface CallTerm {
  kind: "call";
  node: Node;
  receiver?: Node;
  method: string;
  arguments: Passed[];
}

export type Term =
  /** Literals and expressions, one after the other: a string, a template or a concatenation. */
  | { kind: "text"; parts: (Literal | Node)[] }
  /** Parentheses, a cast or `await`. */
  | { kind: "same"; inner?: Node }
  | { kind: "choice"; options: (Node | undefined)[] }
  | { kind: "name"; name: string; owner?: Node }
  | CallTerm
  | { kind: "new"; type: string; arguments: Passed[]; initializer?: Node }
  | { kind: "list" | "dictionary"; items: Passed[] }
  | { kind: "assignment"; target?: Node; operator: string; value?: Node }
  /** A branch is missing where there is no `else`. */
  | { kind: "if"; conditions: Node[]; branches: (Node | undefined)[] };

export interface Variable {
  name: Node;
  /** Where the name is in force. */
  region: Node;
  initial?: Node;
  type?: string;
  field?: {
    /** No other file can give it a new value. */
    isFixed: boolean;
    isPrivate: boolean;
  };
}

export interface Syntax {
  title: string;
  termOf: (node: Node, program: Program) => Term | undefined;
  /** The variables that this node declares. Of two with one name and region, the first counts. */
  declaredBy: (node: Node, program: Program) => Variable[];
  /** Whether the name gets a new value here, by other means than a plain assignment. */
  isRebound: (name: Node, program: Program) => boolean;
  /** As in Java and C#: a method sees fields by their bare names, and a local only below its declaration. */
  isJavaLike: boolean;
  /** Whether other files can import a variable that is no field. */
  isExported?: (variable: Variable, program: Program) => boolean;
  /** Whether the expression is a name that an import gives its value. */
  isImported?: (name: Node, program: Program) => boolean;
  /** The constant of another file that an unknown name may stand for. */
  foreignConstant?: (name: Node, program: Program) => Omit<ConstantUse, "placeholder"> | undefined;
}

// The grammars name these kinds of node alike.
export const BLOCK = /^(?:root|block|statement_block|constructor_body)$/;
export const CLASS =
  /^(?:class|interface|enum|record|struct)_(?:declaration|definition)$|^(?:abstract_class_declaration|class)$/;
export const FUNCTION =
  /^(?:method|constructor|accessor|function|generator_function)_(?:declaration|definition|expression)$|^(?:lambda|lambda_expression|arrow_function|generator_function|local_function_statement|anonymous_method_expression)$/;
export const LOOP = /^(?:(?:enhanced_)?for(?:_in|each)?|while|do)_statement$/;
export const BRANCHING =
  /^(?:if_statement|switch_(?:block|body)|match_statement|(?:catch|except)_clause|(?:ternary|conditional)_expression|preproc_\w+)$/;

const PUNCTUATION = /^[()[\]{},]$/;

export function itemsOf(list: Node | undefined): Node[] {
  return list?.children.filter(({ type }) => !PUNCTUATION.test(type)) ?? [];
}

/** `a + b + c`, which the tree holds as one flat node. */
export function sumOf({ children }: Node): Term | undefined {
  const isSum = children.every(({ type }, at) => at % 2 === 0 || type === "+");
  return isSum ? { kind: "text", parts: children.filter((_, at) => at % 2 === 0) } : undefined;
}

/** What follows the `=` among the node's children. */
export function initialOf({ children }: Node): Node | undefined {
  return children.some(({ type }) => type === "=") ? children.at(-1) : undefined;
}

/** The text of a template: the stretches of `literal` around the `holes`, and what each hole holds. */
export function templateOf(literal: Literal, holes: Node[], valueOf: (hole: Node) => Node | undefined): Term {
  const parts: (Literal | Node)[] = [];
  let { start } = literal;
  for (const hole of holes) {
    parts.push({ ...literal, start, end: hole.start }, valueOf(hole) ?? hole);
    start = hole.end;
  }
  return { kind: "text", parts: [...parts, { ...literal, start }] };
}

/** `Map` for `java.util.Map<K, V>`. */
export function simpleName(type: string): string {
  return /(\w+)[\s?]*$/.exec(type.split("<")[0]?.slice(-200) ?? "")?.[1] ?? "";
}
