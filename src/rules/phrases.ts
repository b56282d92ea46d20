// Wording that several rules share.
import { code } from "../base/escaping.js";
import { listed } from "../base/wording.js";
import type { Named } from "../model/facts.js";
import { describeSignature } from "../resolve/calls/signatures.js";
import type { Signature } from "../resolve/names/entities.js";
import type { Lines } from "../source/lines.js";
import type { Span } from "../source/span.js";

const MOST_LISTED = 3;
const LONGEST_EXCERPT = 40;

export function routineName([first]: readonly Signature[]): string {
  return code(first?.qualifiedName ?? "");
}

/** Optional parameters stand in brackets. */
export function expected(overloads: readonly Signature[]): string {
  const signatures = [...new Set(overloads.map(describeSignature))].map(code);
  const more = signatures.length - MOST_LISTED;
  return `Expected ${listed(more > 0 ? [...signatures.slice(0, MOST_LISTED), `${more} more`] : signatures, "or")}.`;
}

export function excerpt({ text }: Lines, { start, end }: Span): string {
  return code(
    end - start > LONGEST_EXCERPT ? `${text.slice(start, start + LONGEST_EXCERPT)}…` : text.slice(start, end),
  );
}

export function spanOfName({ start, text }: Named): Span {
  return { start, end: start + text.length };
}
