// The tree that direct.c makes and the one that tree-sitter's runtime makes, printed alike: kinds, fields and spans.
// Each gives nothing for text with a fault. The tests and the fuzzer compare the two.

export function directTree(withTables, text) {
  return withTables(text, (tables) => {
    const root = tables.parse({ start: 0, end: text.length });
    if (typeof root !== "number") return undefined;
    const tree = tables.peek();
    const printed = (node) =>
      `${tree.fieldOf(node)}(${tree.kindOf(node)} ${tree.startOf(node)} ${tree.endOf(node)} ${tree.children(node).map(printed)})`;
    return tree.children(root).map(printed).join();
  });
}

export function runtimeTree(parser, text) {
  const tree = parser.parse(text);
  const childrenOf = (node) =>
    node.children
      .map((child, at) => ({ child, field: node.fieldNameForChild(at) ?? "" }))
      .filter(({ child }) => child.isNamed && !child.isExtra)
      .map(({ child, field }) => `${field}(${child.type} ${child.startIndex} ${child.endIndex} ${childrenOf(child)})`)
      .join();
  try {
    return tree.rootNode.hasError ? undefined : childrenOf(tree.rootNode);
  } finally {
    tree.delete();
  }
}
