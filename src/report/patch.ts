// A unified diff, made from the edits themselves. Comparing the two texts would take time by the square of the changes.
import { FILE_HEADERS_ONLY, formatPatch, type StructuredPatchHunk } from "diff";
import { applyEdits, type Edit, editsByLines } from "../source/edits.js";
import type { Decoded } from "../source/encoding.js";
import { Lines } from "../source/lines.js";

const CONTEXT = 3;

/** To git, only LF ends a line. */
const rowsOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

function marked(mark: string, rows: readonly string[]): string[] {
  return rows.flatMap((row) =>
    row.endsWith("\n") ? [mark + row.slice(0, -1)] : [mark + row, "\\ No newline at end of file"],
  );
}

export function patchOf(path: string, source: Decoded, edits: readonly Edit[]): string {
  const mark = source.markLength > 0 ? "\ufeff" : "";
  const lines = new Lines(mark + source.text, "\n");
  const shifted = edits.map(({ start, end, text }) => ({ start: start + mark.length, end: end + mark.length, text }));
  const between = (first: number, last: number, within: readonly Edit[] = []): string[] =>
    rowsOf(applyEdits(lines.text, within, { start: lines.startOf(first), end: lines.startOf(last + 1) }));

  const hunks: StructuredPatchHunk[] = [];
  const add = (old: readonly string[], current = old): void => {
    const hunk = hunks.at(-1) as StructuredPatchHunk;
    const rows = old === current ? marked(" ", old) : [...marked("-", old), ...marked("+", current)];
    for (const row of rows) hunk.lines.push(row);
    hunk.oldLines += old.length;
    hunk.newLines += current.length;
  };
  let next = 0;
  for (const { first, last, edits: own } of editsByLines(lines, shifted, 1)) {
    const previous = hunks.at(-1);
    if (!previous || first - next > 2 * CONTEXT) {
      if (previous) add(between(next, next + CONTEXT - 1));
      const growth = previous ? previous.newStart + previous.newLines - previous.oldStart - previous.oldLines : 0;
      next = Math.max(1, first - CONTEXT);
      hunks.push({ oldStart: next, oldLines: 0, newStart: next + growth, newLines: 0, lines: [] });
    }
    add(between(next, first - 1));
    add(between(first, last), between(first, last, own));
    next = last + 1;
  }
  if (hunks.length > 0) add(between(next, next + CONTEXT - 1));
  const names = { oldFileName: `a/${path}`, newFileName: `b/${path}`, oldHeader: undefined, newHeader: undefined };
  return formatPatch({ ...names, hunks }, FILE_HEADERS_ONLY);
}
