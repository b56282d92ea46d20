// Finds the nodes that rules visit. It leaves out what is not judged: dropped units, spare copies and damaged text.
import { distinctBy } from "../collections.js";
import type { Model } from "../model/model.js";
import type { Unit } from "../syntax/facts.js";
import { type Kind, KindSet, type Node, type SyntaxTree } from "../syntax/plsql/syntax-tree.js";

export interface Visit {
  tree: SyntaxTree;
  node: Node;
  /** The routines around the node, such as `BILL.ROUND_UP`. */
  within: string;
}

export function visitsOf(model: Model, kinds: readonly Kind[], passedOver: readonly Unit[]): Visit[] {
  const [wanted, withRoutines] = [new KindSet(...kinds), new KindSet("routine", ...kinds)];
  const visits: Visit[] = [];
  for (const { tree, damaged } of model.trees) {
    // Most files have none, and this search is much faster than a walk.
    if (tree.listAll(wanted).length === 0) continue;
    for (const item of tree.children(tree.root)) {
      if (passedOver.some(({ start }) => tree.startOf(item) <= start && start < tree.endOf(item))) continue;
      let routines: Node[] = [];
      for (const node of tree.findAll(item, withRoutines)) {
        routines = routines.filter((routine) => tree.endOf(routine) > tree.startOf(node));
        if (tree.isAny(node, wanted) && !damaged.touches(tree.startOf(node), tree.endOf(node)))
          visits.push({
            tree,
            node,
            within: routines.map((own) => tree.keyOf(tree.last(tree.child(own, "name")))).join("."),
          });
        if (tree.is(node, "routine")) routines.push(node);
      }
    }
  }
  // Where `$IF` has made several trees, code outside its branches is in each of them.
  return distinctBy(visits, ({ tree, node }) => `${tree.kindOf(node)} ${tree.startOf(node)}`);
}
