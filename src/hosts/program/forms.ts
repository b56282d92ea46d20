// The texts that a string expression can have, as lists of the pieces of source that they are made of.
import { remember } from "../../base/collections.js";
import type { ConstantUse } from "../../model/facts.js";
import type { Span } from "../../source/span.js";
import type { Node } from "../../syntax/runtime/tree.js";
import type { Literal } from "./syntax.js";

/** The mentions of variables through which a piece has come, the last one first. */
export interface Route {
  mention: Node;
  earlier?: Route;
}

export type Piece = Span & {
  /** It also feeds other text, so an edit here would reach further than this call. */
  shared?: true;
  route?: Route;
} & ({ literal: Literal } | { implied: string } | { constant: Omit<ConstantUse, "placeholder"> });

/** One text that the expression can have. */
export type Form = Piece[];

// Two conditions may depend on each other, so some of their four combinations may never occur.
const MOST_FORMS = 2;
const MOST_PIECES = 2000;

export const BUILDER = /^(?:[\w.]+\.)?String(?:Builder|Buffer)$/;
export const APPENDS = /^(?:append|Append|AppendLine)$/;

/** Nothing where it is not fully known. */
export type Text = Form[] | undefined;

export function joined(left: Text, right: Text): Text {
  if (!left || !right || left.length * right.length > MOST_FORMS) return undefined;
  const forms = left.flatMap((head) => right.map((tail) => [...head, ...tail]));
  return forms.every((form) => form.length <= MOST_PIECES) ? forms : undefined;
}

export function either(a: Text, b: Text): Text {
  if (a === b) return a;
  return a && b && a.length + b.length <= MOST_FORMS ? [...a, ...b] : undefined;
}

export function through(mention: Node, text: Text): Text {
  const routes = new Map<Route | undefined, Route>();
  const extended = (earlier: Route | undefined): Route => remember(routes, earlier, () => ({ mention, earlier }));
  return text?.map((form) => form.map((piece) => ({ ...piece, route: extended(piece.route) })));
}

export const asShared = (text: Text): Text => text?.map((form) => form.map((piece) => ({ ...piece, shared: true })));
