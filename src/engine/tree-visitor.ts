// Finds the nodes that rules visit. It leaves out what is not judged: dropped units, spare copies and damaged text.
import { distinctBy } from "../base/collections.js";
import type { Unit } from "../model/facts.js";
import type { Model } from "../model/model.js";
import { type Kind, KindSet, type Node, type SyntaxTree } from "../syntax/plsql/syntax-tree.js";

export interface Visit {
  tree: SyntaxTree;
  node: Node;
  /** The routines around the node, such as `BILL.ROUND_UP`. */
  within: string;
}

/** Outer nodes come before those in them. */
export function visitsOf(model: Model, kinds: readonly Kind[], passedOver: readonly Unit[]): Visit[] {
  const [wanted, withRoutines] = [new KindSet(...kinds), new KindSet("routine", ...kinds)];
  const visits: Visit[] = [];
  for (const { tree, damaged } of model.trees) {
    for (const item of tree.children(tree.root)) {
      if (passedOver.some(({ start }) => tree.startOf(item) <= start && start < tree.endOf(item))) continue;
      const open: { end: number; name: string }[] = [];
      for (const node of tree.findAll(item, withRoutines)) {
        while ((open.at(-1)?.end ?? Infinity) <= tree.startOf(node)) open.pop();
        const within = open.at(-1)?.name ?? "";
        if (tree.isAny(node, wanted) && !damaged.touches(tree.startOf(node), tree.endOf(node)))
          visits.push({ tree, node, within });
        if (!tree.is(node, "routine")) continue;
        const name = tree.keyOf(tree.last(tree.child(node, "name")));
        open.push({ end: tree.endOf(node), name: within === "" ? name : `${within}.${name}` });
      }
    }
  }
  // Where `$IF` has made several trees, code outside its branches is in each of them.
  if (model.trees.length === 1) return visits;
  return distinctBy(visits, ({ tree, node }) => `${tree.kindOf(node)} ${tree.startOf(node)}`);
}
