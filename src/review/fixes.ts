// The files as they read once a review's fixes are applied. The bot commits them, and the command line writes them.
import { compareText, distinctBy } from "../base/collections.js";
import type { Config } from "../config/config.js";
import type { Engine } from "../engine/workspace.js";
import type { Change } from "../snapshot/snapshot.js";
import type { FileNote } from "../source/finding.js";
import { type FixedFile, withFiles } from "./mend/edited-files.js";
import { type IntendedEdits, soundEdits } from "./mend/rebinding.js";
import { type Review, reviewChange } from "./review.js";

export type { FixedFile };

/** `style` is every safe fix on the changed lines. `callers` mends the calls that a changed signature left behind. */
export type FixKind = "style" | "callers";

export interface Fixes {
  files: FixedFile[];
  /** What was not fixed, and why. */
  left: FileNote[];
  /** The files that had fixes, and could not take them. */
  unwritten: FileNote[];
}

/** In `a.f(x => 1).g(y => 2)`, `g` cannot be bound until `f` is mended. Each round gets one link further. */
const MOST_ROUNDS = 8;

function styleFixes({ findings }: Review): IntendedEdits[] {
  return findings.flatMap(({ path, line, fix, touchedLine, intent }) =>
    fix?.safe && intent && touchedLine !== undefined ? [{ path, line, edits: fix.edits, intent }] : [],
  );
}

/** The kinds of fix that have something to do. */
export function fixesOnOffer(review: Review): FixKind[] {
  const counts = { style: styleFixes(review).length, callers: review.callers.mends.length };
  return (["style", "callers"] as const).filter((kind) => counts[kind] > 0);
}

/** The mended code is reviewed in its turn, so what is `left` is all that a review of it still finds in callers. */
async function mendCallers(change: Change, config: Config, engine: Engine): Promise<Fixes> {
  const mended = new Map<string, FixedFile>();
  for (let round = 1; ; round++) {
    const head = withFiles(change.head, [...mended.values()]);
    const patchOf: Change["patchOf"] = async (path) => (mended.has(path) ? undefined : change.patchOf(path));
    const review = await reviewChange({ ...change, head, patchOf }, config, engine);
    const { files, left, unwritten } = await soundEdits(review.callers.mends, review.texts, head, config, engine);
    if (files.length === 0 || round > MOST_ROUNDS) {
      const waiting = files.map(({ path }) => ({ path, reason: "it has more calls to mend; ask again" }));
      const unread = [...review.coverage.unread, ...review.coverage.skipped];
      const notes = [...review.callers.left, ...left, ...waiting, ...unread];
      return {
        files: [...mended.values()],
        left: distinctBy(notes, (note) => JSON.stringify(note)).sort(byLine),
        unwritten,
      };
    }
    for (const file of files) {
      const { sha = file.sha, calls = 0 } = mended.get(file.path) ?? {};
      mended.set(file.path, { ...file, sha, calls: calls + file.calls });
    }
  }
}

const byLine = (a: FileNote, b: FileNote): number => compareText(a.path, b.path) || (a.line ?? 0) - (b.line ?? 0);

export async function fixesOf(change: Change, config: Config, engine: Engine, kind: FixKind): Promise<Fixes> {
  if (kind === "callers") return mendCallers(change, config, engine);
  const review = await reviewChange(change, config, engine);
  return soundEdits(styleFixes(review), review.texts, change.head, config, engine);
}
