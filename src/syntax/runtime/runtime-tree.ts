// Parses with tree-sitter's runtime, and copies the tree into plain objects, since each question to its nodes is costly.
import type { Node as SyntaxNode } from "web-tree-sitter";
import { remember } from "../../base/collections.js";
import { LIMITS } from "../../base/limits.js";
import type { Span } from "../../source/span.js";
import { isPastDeadline, nestedTooDeeply, outOfTime, ParseInterrupted } from "../parse-limits.js";
import { discardRuntime, type Language, PARSER_MEGABYTES, parserFor } from "./grammars.js";
import { type Kind, kindOf, NO_CHILDREN } from "./node-kinds.js";
import type { Node, Tree } from "./tree.js";

const NODES_BETWEEN_CHECKS = 4096;
/** A level of the source, such as a call with a lambda that has a block, takes up to this many nodes. */
const NODES_PER_LEVEL = 6;
const ERROR_ID = 0xffff;
const ERROR_KIND = kindOf("ERROR");

const kinds = new Map<Language, (Kind | undefined)[]>();

function copy(rootNode: SyntaxNode, language: Language, length: number): Omit<Tree, "errors"> {
  const known = remember(kinds, language, () => []);
  const asides: Node[] = [];
  const root: Node = { type: "root", start: 0, end: length, children: NO_CHILDREN };
  /** For each level of the cursor, the node that gets the children, and how deep that one stands. */
  const open = [{ parent: root, depth: 0 }];
  const cursor = rootNode.walk();
  try {
    for (let count = 1, goesOn = cursor.gotoFirstChild(); goesOn; count++) {
      if (count % NODES_BETWEEN_CHECKS === 0 && isPastDeadline()) throw outOfTime();
      let { parent, depth } = open.at(-1) as (typeof open)[number];
      const id = cursor.nodeTypeId;
      const { type, isAside, isChild, isChain } =
        id === ERROR_ID ? ERROR_KIND : (known[id] ??= kindOf(cursor.nodeType));
      if (isAside || (isChild && !(isChain && parent.type === type))) {
        const node: Node = { type, start: cursor.startIndex, end: cursor.endIndex, children: NO_CHILDREN };
        if (isAside) asides.push(node);
        else if (parent.children === NO_CHILDREN) parent.children = [node];
        else parent.children.push(node);
        if (++depth > LIMITS.nesting * NODES_PER_LEVEL) throw nestedTooDeeply();
        parent = node;
      }
      if (cursor.gotoFirstChild()) open.push({ parent, depth });
      else while (!(goesOn = cursor.gotoNextSibling()) && open.length > 1 && cursor.gotoParent()) open.pop();
    }
  } finally {
    cursor.delete();
  }
  return { root, asides };
}

/** The innermost faults, in order. A missing keyword has no node, so there its parent stands for it. */
function findErrors(root: SyntaxNode): Span[] {
  const errors: Span[] = [];
  for (let pending = root.hasError ? [root] : [], node = pending.pop(); node; node = pending.pop()) {
    const faulty = node.children.filter((child): child is SyntaxNode => child?.hasError === true);
    if (faulty.length === 0) errors.push({ start: node.startIndex, end: node.endIndex });
    for (const child of faulty) pending.push(child);
  }
  return errors.reverse();
}

function readTree<Result>(text: string, language: Language, read: (root: SyntaxNode) => Result): Result {
  const parser = parserFor(language);
  let tree;
  try {
    tree = parser.parse(text, null, { progressCallback: isPastDeadline });
    if (tree) return read(tree.rootNode);
    parser.reset();
    throw outOfTime();
  } catch (error) {
    // A RangeError is the end of the stack, which leaves the runtime's own stack pointer where it was.
    if (!(error instanceof WebAssembly.RuntimeError || error instanceof RangeError)) throw error;
    tree = undefined;
    discardRuntime();
    throw new ParseInterrupted(`the parser failed, or needed more than the limit of ${PARSER_MEGABYTES} MB`);
  } finally {
    tree?.delete();
  }
}

export function parse(text: string, language: Language): Tree {
  return readTree(text, language, (root) => ({ ...copy(root, language, text.length), errors: findErrors(root) }));
}
