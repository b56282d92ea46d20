// The one reader of type names, for variables, parameters, columns and casts.
import type { Node } from "../../syntax/plsql/syntax-tree.js";
import { spelledType } from "../../syntax/type-spellings.js";
import type { TypeName } from "../facts.js";
import type { Binder } from "./binder.js";
import { attributeOf } from "./references.js";

/** Nothing for a REF, or a type behind a database link. */
export function typeNameOf(binder: Binder, node: Node): TypeName | undefined {
  const { tree } = binder;
  const first = tree.first(node);
  if (tree.fieldOf(first) !== "name") return undefined;
  const second = tree.next(first);
  if (second === 0 || (tree.next(second) === 0 && tree.fieldOf(second) === "size"))
    return { path: [tree.keyOf(first)] };
  if (tree.child(node, "link")) return undefined;
  const path = tree.children(node, "name").map((name) => tree.keyOf(name));
  const anchor = attributeOf(binder, tree.child(node, "attribute"));
  if (anchor === "TYPE" || anchor === "ROWTYPE") return { path, anchor };
  if (path.length > 1) return { path };
  const words = tree.children(node, "word").map((word) => tree.keyOf(word));
  return { path: [spelledType([...path, ...words], tree.keyOf(tree.child(node, "character_set")))] };
}
