// What becomes of each type of node when a host's tree is copied.
import type { Node } from "./tree.js";

export interface Kind {
  type: string;
  /** Comments and directives stand anywhere, so they are listed beside the tree. */
  isAside: boolean;
  /** Whether it is among its parent's children. */
  isChild: boolean;
  /** A thousand `||` in a row nest a thousand deep; as one flat node they cost no stack. */
  isChain: boolean;
}

const ASIDES = /comment$|_directive$/;
const CHAINS = new Set(["concatenation", "arithmetic", "condition", "binary_expression"]);

/** Shared by all leaves. */
export const NO_CHILDREN: Node[] = [];

export function kindOf(type: string): Kind {
  const isAside = ASIDES.test(type);
  return { type, isAside, isChild: !isAside && type !== ";", isChain: CHAINS.has(type) };
}
