// The diff of one file's lines: which of them a change touches, and where the others stood in the base. Pairing goes by
// it, and so does the choice of lines on which GitHub accepts a comment.
import { structuredPatch } from "diff";
import { countLeading } from "../../base/collections.js";
import { LIMITS } from "../../base/limits.js";
import type { LineRange } from "../../source/edits.js";

export type Side = "LEFT" | "RIGHT";

interface Hunk extends LineRange {
  /** The line of the base that follows the hunk. */
  baseNext: number;
}

const HUNK_HEADER = /^@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@/;

/** Which lines of one file a change touches. Line numbers are the head's unless they say otherwise. */
export class FileDiff {
  private readonly hunks: Hunk[] = [];
  private readonly added: number[] = [];
  private readonly removedFromBase: number[] = [];
  /** The lines before which something was deleted. */
  private readonly gaps: number[] = [];
  private readonly context = new Map<number, number>();

  /** `isOnGitHub` says that these are the hunks that GitHub shows, and so takes comments on. */
  constructor(
    patch: string,
    readonly isOnGitHub = true,
  ) {
    let [base, head] = [0, 0];
    for (const line of patch.replace(/\n$/, "").split("\n")) {
      const header = HUNK_HEADER.exec(line);
      if (header) {
        const [baseStart = 0, baseCount = 1, headStart = 0, headCount = 1] = [1, 2, 3, 4].map((group) =>
          Number(header[group] ?? 1),
        );
        // An empty range names the line before it.
        [base, head] = [baseStart + Number(baseCount === 0), headStart + Number(headCount === 0)];
        this.hunks.push({ first: head, last: head + headCount - 1, baseNext: base + baseCount });
      } else if (this.hunks.length === 0 || line.startsWith("\\")) continue;
      else if (line.startsWith("+")) this.added.push(head++);
      else if (line.startsWith("-")) {
        this.removedFromBase.push(base++);
        if (this.gaps.at(-1) !== head) this.gaps.push(head);
      } else this.context.set(head++, base++);
    }
  }

  /** For a file that GitHub gives no patch for. If comparing takes too long, every line counts as changed. */
  static between(before: string, after: string): FileDiff {
    const [base, head] = [before, after].map((text) =>
      text.replace(text.includes("\n") ? /\r(?=\n)/g : /\r/g, text.includes("\n") ? "" : "\n"),
    ) as [string, string];
    const patch =
      base === "" || head === ""
        ? undefined
        : structuredPatch("", "", base, head, "", "", { context: 0, timeout: LIMITS.diffSeconds * 1000 });
    const marked = (text: string, mark: string): string[] => (text === "" ? [] : text.split("\n").map(() => mark));
    const [removed, added] = [marked(base, "-"), marked(head, "+")];
    const hunks = patch?.hunks ?? [
      { oldStart: 1, oldLines: removed.length, newStart: 1, newLines: added.length, lines: [...removed, ...added] },
    ];
    const range = (start: number, count: number): string => `${count === 0 ? start - 1 : start},${count}`;
    const lines = hunks.flatMap((hunk) => [
      `@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@`,
      ...hunk.lines,
    ]);
    return new FileDiff(lines.join("\n"), false);
  }

  /** The first of these lines that was added, or that follows a deletion among them. */
  firstTouched({ first, last }: LineRange): number | undefined {
    return firstWithin(this.added, first, last) ?? firstWithin(this.gaps, first + 1, last);
  }

  /** The first of these lines of the base that was deleted. */
  firstRemoved({ first, last }: LineRange): number | undefined {
    return firstWithin(this.removedFromBase, first, last);
  }

  /** GitHub takes a suggestion within one hunk, and cannot commit one that spans a deleted line. */
  canSuggest({ first, last }: LineRange): boolean {
    const hunk = this.hunks[countLeading(this.hunks, (candidate) => candidate.first <= first) - 1];
    return (
      this.isOnGitHub &&
      hunk !== undefined &&
      last <= hunk.last &&
      firstWithin(this.gaps, first + 1, last) === undefined
    );
  }

  /** Where an unchanged line stood in the base. */
  baseLineOf(line: number): number | undefined {
    const hunk = this.hunks[countLeading(this.hunks, ({ first }) => first <= line) - 1];
    if (!hunk) return line;
    return line <= hunk.last ? this.context.get(line) : hunk.baseNext + line - hunk.last - 1;
  }
}

function firstWithin(sorted: readonly number[], first: number, last: number): number | undefined {
  const found = sorted[countLeading(sorted, (line) => line < first)];
  return found !== undefined && found <= last ? found : undefined;
}

export const UNCHANGED = new FileDiff("", false);
