// Tells which text a migration tool may have applied already, so that no fix or mend edits it: the tool would refuse to
// go on once its checksum differs. What the pull request adds has not run yet.
import { countLeading } from "../../base/collections.js";
import type { ExaminedFile } from "../../engine/workspace.js";
import { type Checksummed, checksummedSpans } from "../../migrations/checksums.js";
import type { ComparedFile } from "../diff/pairing.js";

/** Returns a test for the offsets of the head that lie in a checksummed changeset which the base has too. */
export function appliedIn({ head, base }: ComparedFile): (offset: number) => boolean {
  const spansOf = ({ path, source, resolved }: ExaminedFile): Checksummed[] =>
    checksummedSpans(path, source.text, resolved.isRunOnce());
  const applied = new Set(base ? spansOf(base).map(({ id }) => id) : []);
  const spans = applied.size > 0 ? spansOf(head).filter(({ id }) => applied.has(id)) : [];
  return (offset) => offset < (spans[countLeading(spans, ({ start }) => start <= offset) - 1]?.end ?? 0);
}
