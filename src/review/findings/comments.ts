// Turns findings on changed lines into comments that GitHub accepts, and whose suggestions can all be applied.
import { groupBy } from "../../base/collections.js";
import { fenceOf } from "../../hosts/files.js";
import { combineFixes, editedLines, type LineRange, rewriteLines } from "../../source/edits.js";
import { bySeverity, type Severity } from "../../source/finding.js";
import { splitLines } from "../../source/lines.js";
import type { Side } from "../diff/file-diff.js";
import { bullets, fenced, type LinkTo, place, SEVERITY_LABELS } from "./markdown.js";
import type { NewFinding } from "./new-findings.js";
import { type Review, takesSuggestions } from "./result.js";

export interface Comment {
  path: string;
  side: Side;
  /** Absent for one line. */
  startLine?: number;
  line: number;
  severity: Severity;
  /** Markdown, without the marker. */
  text: string;
  ids: string[];
  digest?: string;
  /** The findings that this comment shows at their own place. */
  findings: NewFinding[];
}

// GitHub refuses a body of more than 65,536 characters.
const LONGEST_CODE = 35_000;
const PROSE_BYTES = 12_000;
const MOST_MESSAGES = 20;
const MOST_IDS = 200;

interface Placed extends LineRange {
  finding: NewFinding;
  isSuggestion: boolean;
}

function placed(finding: NewFinding, touchedLine: number, review: Review): Placed {
  const text = review.texts.get(finding.path);
  const diff = review.changed.get(finding.path)?.diff;
  if (!finding.fix || !text || !diff) return { finding, first: touchedLine, last: touchedLine, isSuggestion: false };
  const range = editedLines(text.lines, finding.fix.edits);
  // A suggestion replaces whole lines, and the first line of the file would lose its byte-order mark.
  const keepsMark = range.first > 1 || text.source.markLength === 0;
  return { finding, ...range, isSuggestion: keepsMark && takesSuggestions(text) && diff.canSuggest(range) };
}

/** Suggestions must not overlap, so those that share a line become one. */
function mergeOverlapping(items: Placed[]): Placed[][] {
  const groups: Placed[][] = [];
  let reach = 0;
  for (const item of items.toSorted((a, b) => a.first - b.first)) {
    if (item.first > reach) groups.push([]);
    groups.at(-1)?.push(item);
    reach = Math.max(reach, item.last);
  }
  return groups;
}

function sentence({ severity, message, rule, declarations: [declaration] }: NewFinding, linkTo: LinkTo): string {
  const label = severity === "suggestion" ? "" : `**${SEVERITY_LABELS[severity]}:** `;
  const source =
    declaration?.path === undefined ? "" : ` Declared at ${place(linkTo, declaration.path, declaration.line)}.`;
  return `${label}${message}${source} <sub>${rule}</sub>`;
}

function commentOn(group: Placed[], review: Review, linkTo: LinkTo): Comment {
  const findings = group.map(({ finding }) => finding).sort(bySeverity);
  const { path, severity, touchedLine = 1 } = findings[0] as NewFinding;
  const range = { first: group[0]?.first ?? 1, last: group.reduce((last, item) => Math.max(last, item.last), 0) };
  const sentences = [...new Set(findings.map((finding) => sentence(finding, linkTo)))];
  const prose = sentences.length === 1 ? sentences.join("") : bullets(sentences, MOST_MESSAGES, PROSE_BYTES);
  const comment: Comment = {
    path,
    side: "RIGHT",
    line: touchedLine,
    severity,
    text: prose,
    ids: findings.map(({ id }) => id),
    findings,
  };

  const lines = review.texts.get(path)?.lines;
  const fixes = findings.flatMap(({ fix }) => fix ?? []).sort((a, b) => Number(b.safe) - Number(a.safe));
  const { edits } = combineFixes(fixes);
  const rewritten = lines && edits.length > 0 ? rewriteLines(lines, edits, range) : "";
  if (rewritten === "" || rewritten.length > LONGEST_CODE) return comment;
  if (group[0]?.isSuggestion) {
    const startLine = range.first < range.last ? range.first : undefined;
    return {
      ...comment,
      startLine,
      line: range.last,
      text: `${prose}\n\n${fenced("suggestion", splitLines(rewritten))}`,
    };
  }
  const where = range.first === range.last ? `Line ${range.first}` : `Lines ${range.first} to ${range.last}`;
  const block = fenced(fenceOf(path), splitLines(rewritten));
  return { ...comment, text: `${prose}\n\nGitHub cannot apply this one safely. ${where} would read:\n\n${block}` };
}

export function takesComment(finding: NewFinding, review: Review): finding is NewFinding & { touchedLine: number } {
  return finding.touchedLine !== undefined && review.changed.get(finding.path)?.diff.isOnGitHub === true;
}

/** Comments for those of `findings` that stand on lines that GitHub takes comments on. */
export function inlineComments(findings: readonly NewFinding[], review: Review, linkTo: LinkTo): Comment[] {
  const items = findings.flatMap((finding) =>
    takesComment(finding, review) ? [placed(finding, finding.touchedLine, review)] : [],
  );
  return [...groupBy(items, ({ finding, isSuggestion }) => `${isSuggestion} ${finding.path}`).values()]
    .flatMap(mergeOverlapping)
    .filter((group) => group.length <= MOST_IDS)
    .map((group) => commentOn(group, review, linkTo));
}
