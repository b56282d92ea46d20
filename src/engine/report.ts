// The report that `--format json` prints and the library returns. Users' programs depend on these fields.
import type { FileNote, Finding, Severity } from "../source/finding.js";
import type { Coverage, Stats } from "./coverage.js";

export interface ReportedFinding {
  rule: string;
  severity: Severity;
  path: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  message: string;
  /** Whether `--fix` mends it. */
  fixable: boolean;
}

export interface Report {
  findings: ReportedFinding[];
  unread: FileNote[];
  skipped: FileNote[];
  stats: Stats;
}

export function reported({
  rule,
  severity,
  path,
  line,
  column,
  endLine,
  endColumn,
  message,
  fix,
}: Finding): ReportedFinding {
  return { rule, severity, path, line, column, endLine, endColumn, message, fixable: fix?.safe === true };
}

export function reportOf(findings: ReportedFinding[], { unread, skipped, stats }: Coverage): Report {
  return { findings, unread, skipped, stats };
}
