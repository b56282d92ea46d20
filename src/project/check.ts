// One run of `check`: the findings of the chosen rules, less those in the baseline.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { countLeading, distinctBy } from "../base/collections.js";
import { UserError } from "../base/errors.js";
import { BASELINE_PATH } from "../config/config.js";
import type { CheckedFile } from "../engine/check.js";
import { Coverage } from "../engine/coverage.js";
import type { Edit } from "../source/edits.js";
import type { Finding } from "../source/finding.js";
import type { Span } from "../source/span.js";
import type { Baseline, BaselineReport } from "./baseline.js";
import type { Project } from "./project.js";

export interface BaselineOptions {
  /** False reports the findings in the baseline too. */
  baseline?: boolean;
  /** Record today's findings in the baseline. */
  writeBaseline?: boolean;
  /** Drop the baseline's entries that are no longer needed, and add none. */
  pruneBaseline?: boolean;
}

/** An edit would break the checksum of a migration that has run. `checksummed` is in the order of the text. */
function sparing(checksummed: readonly Span[], finding: Finding): Finding {
  const isInside = ({ start, end }: Edit): boolean =>
    start <= (checksummed[countLeading(checksummed, (span) => span.start <= end) - 1]?.end ?? -1);
  const { fix } = finding;
  return fix?.safe && fix.edits.some(isInside) ? { ...finding, fix: { ...fix, safe: false } } : finding;
}

export class CheckRun {
  readonly coverage = new Coverage();
  /** Set once all files have been yielded, if there is a baseline. */
  baselineReport?: BaselineReport;

  private constructor(
    private readonly project: Project,
    private readonly baseline: Baseline | undefined,
  ) {}

  static async start(project: Project, options: BaselineOptions): Promise<CheckRun> {
    const { baseline = true, writeBaseline = false, pruneBaseline = false } = options;
    if (pruneBaseline && (writeBaseline || !baseline))
      throw new UserError("--prune-baseline does not go with --write-baseline or --no-baseline.");
    const mode = writeBaseline ? "write" : pruneBaseline ? "prune" : "use";
    const isNeeded = mode !== "use" || (baseline && existsSync(join(project.root, BASELINE_PATH)));
    return new CheckRun(project, isNeeded ? (await import("./baseline.js")).Baseline.open(project, mode) : undefined);
  }

  async *files(): AsyncGenerator<CheckedFile> {
    const { project, coverage, baseline } = this;
    coverage.unread.push(...project.unlisted.filter(({ path }) => project.covers(path)));
    for await (const file of project.checker.check(project.files, coverage)) {
      const checksummed = project.isNamed(file.path) ? [] : file.checksummed;
      let findings = file.findings
        .filter(({ rule }) => project.runs(rule))
        .map((finding) => sparing(checksummed, finding));
      if (baseline) findings = await baseline.sift({ ...file, findings });
      coverage.count(findings);
      yield { ...file, findings };
    }
    const noted = new Set(coverage.skipped.map(({ path }) => path));
    coverage.skipped.push(...distinctBy(project.passedOver, ({ path }) => path).filter(({ path }) => !noted.has(path)));
    this.baselineReport = await baseline?.finish(coverage);
  }
}
