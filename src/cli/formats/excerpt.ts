// The code under a finding, with its rewrite. The work is bounded however long the lines are.
import { printable } from "../../base/escaping.js";
import { applyEdits, type Edit, editedLines, editsByLines, type LineRange } from "../../source/edits.js";
import type { Finding } from "../../source/finding.js";
import { type Lines, splitLines } from "../../source/lines.js";
import { contains } from "../../source/span.js";
import type { Colors } from "../terminal.js";

const MOST_LINES = 12;
const WIDEST = 240;
/** How much of a long line is shown before the finding. */
const LEAD = 40;
export const GUTTER = 6;

const clipped = (text: string): string => (text.length > WIDEST ? `${text.slice(0, WIDEST)}…` : text);

export function excerptOf(finding: Finding, lines: Lines, colors: Colors): string[] {
  const edits = finding.fix?.edits ?? [];
  const range = edits.length > 0 ? editedLines(lines, edits) : { first: finding.line, last: finding.endLine };
  const groups = new Map(editsByLines(lines, edits).map((group) => [group.first, group]));
  const row = (number: number | undefined, mark: string, text: string, paint: (text: string) => string): string =>
    `${colors.dim(String(number ?? "").padStart(GUTTER))} ${paint(`${mark} ${printable(text)}`)}`;

  /** The lines as they read after `own`. A long one is shown from just before the finding. */
  function textOf({ first, last }: LineRange, own: readonly Edit[] = []): string[] {
    const skipped =
      first === finding.line && lines.lengthOf(first) > WIDEST ? Math.max(0, finding.column - 1 - LEAD) : 0;
    const start = lines.startOf(first) + skipped;
    const end = Math.min(lines.startOf(last) + lines.lengthOf(last), start + (last - first + 1) * 2 * WIDEST);
    const inside = own.filter((edit) => contains({ start, end }, edit));
    return splitLines((skipped > 0 ? "…" : "") + applyEdits(lines.text, inside, { start, end })).map(clipped);
  }

  const rows: string[] = [];
  let line = range.first;
  for (; line <= range.last && line - range.first < MOST_LINES; line++) {
    const group = groups.get(line);
    const [mark, paint] = group ? ["-", colors.red] : ["|", String];
    const last = Math.min(group?.last ?? line, range.first + MOST_LINES - 1);
    for (let at = line; at <= last; at++) rows.push(row(at, mark, textOf({ first: at, last: at }).join(""), paint));
    const after = group ? textOf({ first: line, last }, group.edits) : [];
    rows.push(...after.slice(0, MOST_LINES).map((text) => row(undefined, "+", text, colors.green)));
    if (after.length > MOST_LINES) rows.push(row(undefined, "+", "…", colors.green));
    line = last;
  }
  return line <= range.last ? [...rows, row(undefined, "|", "…", colors.dim)] : rows;
}
