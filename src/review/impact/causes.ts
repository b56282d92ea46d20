// Why a finding is there: which findings share one cause, and which lines of the change may be that cause. Comments go
// by it, so that a changed declaration gets one comment for all the calls that it breaks.
import type { Call } from "../../resolve/calls/binding.js";
import type { LineRange } from "../../source/edits.js";
import type { DeclarationSite, Finding } from "../../source/finding.js";
import type { Side } from "../diff/file-diff.js";
import type { Difference } from "./breakage.js";

/** A declaration that a finding may follow from. It is the cause if the change touches one of its lines. */
export interface Origin extends LineRange {
  /** LEFT for a path and lines of the base. */
  side: Side;
  path: string;
  /** As in `billing.charge`. */
  name: string;
  /** Where the origin is a whole object: the item of it that the finding is about. */
  member?: string;
}

/** One edit to a declaration ends all their findings with one message. The other rules blame each call by itself. */
const ABOUT_DECLARATIONS = new Set([
  "unknown-parameter",
  "missing-argument",
  "too-many-arguments",
  "no-matching-overload",
  "ambiguous-call",
  "routine-kind",
  "used-before-declared",
  "not-in-sql",
]);

/** Equal for findings on calls that one comment can speak for. Comments store a hash of it, so it holds no prose. */
export function causeOf({ rule, declarations: [declaration] }: Finding, { binding }: Call): string | undefined {
  if (binding.kind === "unknown-member") return `${rule} ${binding.owner.toUpperCase()}.${binding.member}`;
  if (!declaration || !ABOUT_DECLARATIONS.has(rule)) return undefined;
  const names =
    binding.kind === "unknown-parameter"
      ? [binding.argument.name?.name]
      : binding.kind === "missing-argument"
        ? binding.parameters.map(({ name }) => name)
        : [];
  return `${rule} ${declaration.path ?? ""} ${declaration.name.toUpperCase()} ${names.join()}`;
}

export function originsOfDeclarations(declarations: readonly DeclarationSite[], side: Side): Origin[] {
  return declarations.flatMap(({ path, name, line, endLine }) =>
    path === undefined ? [] : [{ side, path, name, first: line, last: endLine }],
  );
}

export function originsOfDifference({ old, current, breaks }: Difference): Origin[] {
  return (
    [
      ["RIGHT", current],
      ["LEFT", old],
    ] as const
  ).flatMap(([side, item]) =>
    item && breaks !== "none" ? [{ side, path: item.path, name: item.name, first: item.line, last: item.endLine }] : [],
  );
}
