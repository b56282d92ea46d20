import { z } from "zod";
import type { Fix, Severity } from "../finding.js";
import type { Model } from "../model/model.js";
import type { Call } from "../resolve/calls/binding.js";
import type { Signature } from "../resolve/names/entities.js";
import type { Mismatch } from "../resolve/calls/specifications.js";
import type { Lines } from "../source/lines.js";
import type { Span } from "../source/span.js";
import type { Routine } from "../syntax/facts.js";
import type { Kind, Node, SyntaxTree } from "../syntax/plsql/syntax-tree.js";
import type { LostBody, Removal } from "./removals.js";
import type { SuppressionComment } from "./suppression-comment.js";

export interface Details {
  fix?: Fix;
  /** What a finding on a declaration is about. Posted comments store it in their identities, so its wording must not change. */
  subject?: string;
  /** Where to send the reader. Defaults to the call's candidates. */
  about?: Signature[];
}

export interface Context<Options> {
  options: Options;
  lines: Lines;
  report: (span: Span, message: string, details?: Details) => void;
}

export interface TreeContext<Options> extends Context<Options> {
  tree: SyntaxTree;
  model: Model;
}

/** A function for each kind of node that the rule looks at. */
export type Visitor<Options> = { [K in Kind]?: { visit(node: Node<K>, context: TreeContext<Options>): void }["visit"] };

export interface Rule<Options = unknown> {
  name: string;
  severity: Severity | "off";
  summary: string;
  /** A review reports style only on changed lines, and a defect wherever the change causes it. */
  kind: "style" | "defect";
  options: z.ZodObject;
  /** Sees the PL/SQL files themselves, and not the code in strings or in other languages. */
  visit?: Visitor<Options>;
  check?(call: Call, context: Context<Options>): void;
  /** In a review: the same call before and after the change. */
  checkChange?(calls: { before: Call; after: Call }, context: Context<Options>): void;
  /** In a review: a use of an object that the change removes. */
  checkRemoval?(removal: Removal, context: Context<Options>): void;
  /** In a review: a specification whose body the change removes. */
  checkLostBody?(loss: LostBody, context: Context<Options>): void;
  checkMismatch?(mismatch: Mismatch, context: Context<Options>): void;
  checkSuppression?(comment: SuppressionComment, context: Context<Options>): void;
  checkRoutine?(routine: Routine, context: Context<Options>): void;
}

type Definition<Schema extends z.ZodObject> = Omit<Rule<z.output<Schema>>, "kind" | "options"> & {
  kind?: Rule["kind"];
  options?: Schema;
};

export function defineRule<Schema extends z.ZodObject>(definition: Definition<Schema>): Rule {
  return { kind: "defect", options: z.object({}), ...definition };
}
