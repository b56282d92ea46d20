import { posix } from "node:path";
import { compareText } from "../base/collections.js";
import { printable, withoutCommands } from "../base/escaping.js";
import { REASONS } from "../base/unknown.js";
import { plural } from "../base/wording.js";
import type { Coverage } from "../engine/coverage.js";
import type { Finding } from "../source/finding.js";
import { spell } from "../syntax/names.js";
import { passedOverRemark } from "./summary.js";

const MOST_ROWS = 15;

type Counts = Record<string, number>;

function ranked<Name extends string>(counts: Iterable<[Name, number]>): [Name, number][] {
  return [...counts].sort(([a, first], [b, second]) => second - first || compareText(a, b));
}

function table(title: string, rows: [string, number][]): string {
  if (rows.length === 0) return "";
  const lines = rows.slice(0, MOST_ROWS).map(([name, count]) => `${String(count).padStart(8)}  ${printable(name)}\n`);
  return `${title}\n${lines.join("")}${rows.length > MOST_ROWS ? `${" ".repeat(10)}and ${rows.length - MOST_ROWS} more\n` : ""}\n`;
}

export class Statistics {
  private readonly rules = new Map<string, number>();
  private readonly folders = new Map<string, number>();

  constructor(private readonly coverage: Coverage) {}

  add(findings: readonly Finding[]): void {
    for (const { rule, path } of findings) {
      this.rules.set(rule, (this.rules.get(rule) ?? 0) + 1);
      this.folders.set(posix.dirname(path), (this.folders.get(posix.dirname(path)) ?? 0) + 1);
    }
  }

  toJSON(): {
    byRule: Counts;
    byFolder: Counts;
    unknown: Counts;
    unchecked: Counts;
    unknownTexts?: Counts;
    passedOver?: number;
  } {
    const { unknownTexts, passedOver } = this.coverage;
    return {
      byRule: Object.fromEntries(ranked(this.rules)),
      byFolder: Object.fromEntries(ranked(this.folders)),
      unknown: Object.fromEntries(this.unknown()),
      unchecked: Object.fromEntries(ranked(this.coverage.unchecked)),
      ...(unknownTexts.size > 0 && { unknownTexts: Object.fromEntries(ranked(unknownTexts)) }),
      ...(passedOver > 0 && { passedOver }),
    };
  }

  /** `remarks` are sentences to end with. */
  toText(remarks: readonly string[]): string {
    const { stats, unread, skipped, unknownTexts } = this.coverage;
    const share = stats.calls === 0 ? "" : ` (${Math.floor((100 * stats.resolved) / stats.calls)}%)`;
    const files = (notes: { path: string }[]): number => new Set(notes.map(({ path }) => path)).size;
    const summary = `${stats.resolved} of ${plural(stats.calls, "call")} resolved${share} in ${plural(stats.files, "file")}; ${files(unread)} not read in full, ${files(skipped)} skipped.`;
    const reasons = ranked(this.coverage.unchecked).map(([reason, count]): [string, number] => [
      `${reason}: ${REASONS[reason]}`,
      count,
    ]);
    return withoutCommands(
      table("Findings by rule", ranked(this.rules)) +
        table("Findings by folder", ranked(this.folders)) +
        table("Calls that were not checked, by reason", reasons) +
        table('Calls to code that is not in the repository, which "signatures" could describe', this.unknown()) +
        table("Statements whose text is not fully known, by host", ranked(unknownTexts)) +
        `${[summary, passedOverRemark(this.coverage), ...remarks].filter((sentence) => sentence !== "").join(" ")}\n`,
    );
  }

  private unknown(): [string, number][] {
    return ranked(this.coverage.unknown).map(([name, count]) => [spell(name), count]);
  }
}
