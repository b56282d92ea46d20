// Knows a finding again after its code has moved. Baselines store these values, so they must not change.
import { essenceOf, identityOf } from "../review/diff/identity.js";
import type { Finding } from "../source/finding.js";
import type { Lines } from "../source/lines.js";

const MOST_BLANK_LINES = 5;
const LONGEST_SURROUNDINGS = 300;

/** The rule and the code that it points at, whatever the layout, comments and letter case. Twins share it. */
export function fingerprintOf({ rule, subject, line, column, endLine, endColumn }: Finding, lines: Lines): string {
  const span = { start: lines.offsetAt({ line, column }), end: lines.offsetAt({ line: endLine, column: endColumn }) };
  // A string of several lines has other line ends in a checkout on Windows.
  const essence = essenceOf(lines.text, span).replace(/\r\n?/g, "\n");
  return `${rule} ${identityOf(subject ?? "", essence).slice(0, 12)}`;
}

/** The finding's first line and the line of code above it. It tells twins apart for as long as neither is edited. */
export function surroundingsOf({ line }: Finding, lines: Lines): string {
  const essenceAt = (at: number): string => {
    const start = lines.startOf(at);
    return essenceOf(lines.text, { start, end: start + Math.min(LONGEST_SURROUNDINGS, lines.lengthOf(at)) });
  };
  let above = "";
  for (let at = line - 1; above === "" && at >= Math.max(1, line - 1 - MOST_BLANK_LINES); at--) above = essenceAt(at);
  return identityOf(above, essenceAt(line)).slice(0, 4);
}
