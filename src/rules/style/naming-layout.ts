// The edits that name a call's arguments: in place, with the arrows lined up, or wrapped to one argument a line.
import { remember } from "../../base/collections.js";
import type { Argument } from "../../model/facts.js";
import { applyEdits, combineFixes, type Edit } from "../../source/edits.js";
import { type Lines, splitLines } from "../../source/lines.js";
import type { Span } from "../../source/span.js";
import { isContinued, startsExecCommand } from "../../syntax/fragments.js";

export interface Layout {
  align: boolean;
  wrapAt: number;
}

type Call = Span & { arguments: readonly Argument[] };

/** A longer line is generated code. It is not wrapped, which also bounds the work for each call on it. */
const LONGEST_WRAPPED_LINE = 2000;
/** Such a comment applies to a line, so code must not move away from it. */
const SUPPRESSION = /plsql-review-disable-(?:next-)?line|NOSONAR/;

/** By file and line, the edits of the calls laid out so far. A call inside or after one of them stands where they leave it. */
const planned = new WeakMap<Lines, Map<number, Map<number, Edit[]>>>();

/** The width of each name that lines up the arrows. */
function widestName(given: readonly Argument[], names: readonly string[], { text }: Lines): number {
  const widths = given.map(({ name, start }, at) =>
    name ? text.indexOf("=>", name.end) - start - 1 : (names[at]?.length ?? 0),
  );
  return widths.reduce((widest, width) => Math.max(widest, width), 0);
}

function inPlace(given: readonly Argument[], names: readonly string[], lines: Lines, align: boolean): Edit[] {
  const columns = new Set(given.map(({ start }) => lines.positionAt(start).column));
  const width = align && columns.size === 1 ? widestName(given, names, lines) : 0;
  const edits = given.map(({ start }, at) => ({ start, end: start, text: `${(names[at] ?? "").padEnd(width)} => ` }));
  return given.some(({ name }) => name) ? edits.filter((_, at) => !given[at]?.name) : edits;
}

/** Only white space changes, apart from the names. `lineBreak` holds the indentation too. */
function wrapped(call: Call, names: readonly string[], lines: Lines, align: boolean, lineBreak: string): Edit[] {
  const width = align ? widestName(call.arguments, names, lines) : 0;
  return call.arguments.flatMap(({ name, start }, at): Edit[] => {
    const from = call.arguments[at - 1]?.end ?? call.start;
    const gap = lines.text.slice(from, start);
    const label = name ? "" : `${(names[at] ?? "").padEnd(width)} => `;
    // A comma that led its line joins the argument before it.
    const edit =
      gap.trim() === ","
        ? { start: from, end: start, text: `,${lineBreak}${label}` }
        : { start: from + gap.trimEnd().length, end: start, text: lineBreak + label };
    const padding = name ? width - (lines.text.indexOf("=>", name.end) - start - 1) : 0;
    return name && padding > 0 ? [edit, { start: name.end, end: name.end, text: " ".repeat(padding) }] : [edit];
  });
}

function mayWrap(call: Call, lines: Lines, first: number, last: number): boolean {
  const isOnePerLine = call.arguments.every(
    ({ start }, at) => lines.lineAt(start) > lines.lineAt(call.arguments[at - 1]?.end ?? call.start),
  );
  if (isOnePerLine) return false;
  for (let line = first; line <= last; line++) if (lines.lengthOf(line) > LONGEST_WRAPPED_LINE) return false;
  const above = first > 1 && lines.lengthOf(first - 1) <= LONGEST_WRAPPED_LINE ? lines.slice(first - 1, first - 1) : [];
  const own = lines.slice(first, last);
  // SQL*Plus ends `exec` with its line, unless that line ends in a hyphen.
  return (
    !startsExecCommand(own[0] ?? "") && ![...above, ...own].some((text) => isContinued(text) || SUPPRESSION.test(text))
  );
}

/** `names` has the parameter of each argument. */
export function namingEdits(call: Call, names: readonly string[], lines: Lines, { align, wrapAt }: Layout): Edit[] {
  let edits = inPlace(call.arguments, names, lines, align);
  if (wrapAt === 0) return edits;
  const [first, last] = [lines.lineAt(call.start), lines.lineAt(call.end)];
  const opening = call.arguments[0]?.start ?? call.start;
  const byLine = remember(planned, lines, () => new Map<number, Map<number, Edit[]>>());
  const editsOn = (line: number): Map<number, Edit[]> => remember(byLine, line, () => new Map<number, Edit[]>());

  if (mayWrap(call, lines, first, last)) {
    const others = [...new Set([first, last])].flatMap((line) => [...editsOn(line)].filter(([at]) => at < opening));
    const moves = combineFixes(others.map(([, own]) => ({ edits: own }))).edits;
    const rewritten = (span: Span): string[] => {
      const inside = moves.filter((edit) => edit.end >= span.start && edit.start <= span.end);
      const start = Math.min(span.start, inside[0]?.start ?? Infinity);
      const range = { start, end: Math.max(span.end, inside.at(-1)?.end ?? 0) };
      return applyEdits(lines.text, inside, range).split(/\r\n?|\n/);
    };
    const before = rewritten({ start: lines.startOf(first), end: call.start }).at(-1) ?? "";
    const [after = ""] = rewritten({ start: call.end, end: lines.startOf(last) + lines.lengthOf(last) });
    const result = splitLines(before + applyEdits(lines.text, edits, call) + after);
    const isTooLong = edits.some(({ start }) => (result[lines.lineAt(start) - first]?.length ?? 0) > wrapAt);
    if (isTooLong) {
      const indent = /^[ \t]*/.exec(before)?.[0] ?? "";
      const lineBreak = lines.endOf(first) + indent + (indent.includes("\t") ? "\t" : "  ");
      edits = wrapped(call, names, lines, align, lineBreak);
    }
  }
  for (const line of new Set(edits.map(({ end }) => lines.lineAt(end)))) editsOn(line).set(opening, edits);
  return edits;
}
