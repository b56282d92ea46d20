// Syntax trees as plain objects, for the languages of the hosts. PL/SQL has its own, in plsql/syntax-tree.ts.
import type { Span } from "../../source/span.js";

export { parse } from "./runtime-tree.js";

export interface Node extends Span {
  type: string;
  children: Node[];
}

export interface Tree {
  root: Node;
  /** Comments, which `root` leaves out, in order. */
  asides: Node[];
  errors: Span[];
}

export function child(node: Node | undefined, type: string): Node | undefined {
  return node?.children.find((candidate) => candidate.type === type);
}

export function childrenOf(node: Node | undefined, type: string): Node[] {
  return node?.children.filter((candidate) => candidate.type === type) ?? [];
}
