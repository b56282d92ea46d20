// Reviews a change: the changed files, and the callers of what they changed, each against the merge base.
import { compareText } from "../collections.js";
import { type Config, CONFIG_PATH } from "../config/config.js";
import { Coverage } from "../engine/coverage.js";
import { type Engine, Workspace, type WorkspaceParts } from "../engine/workspace.js";
import { byPlace, type FileNote } from "../finding.js";
import { isScript } from "../hosts/files.js";
import { type Change, SUBMODULE, type SubmoduleChange } from "../snapshot/snapshot.js";
import type { Decoded } from "../source/encoding.js";
import { hasUniformLineEnds, type Lines } from "../source/lines.js";
import type { FileChange } from "./affected-files.js";
import type { ApiChange } from "./api/api-change.js";
import { checkConfiguration } from "./configuration.js";
import type { FileDiff } from "./file-diff.js";
import type { Callers } from "./mending/callers.js";
import type { NewFinding } from "./new-findings.js";
import { reviewFiles } from "./review-files.js";
import { withWorkspaceParts } from "./workspace-parts.js";

export interface ChangedFile {
  /** For a deleted file, its path in the base. */
  path: string;
  basePath?: string;
  diff: FileDiff;
}

export interface ReviewedText {
  lines: Lines;
  source: Decoded;
}

export interface Review {
  findings: NewFinding[];
  coverage: Coverage;
  /** The notes of `coverage` on text that the change brings, edits or may break. With any, the review does not pass. */
  gaps: FileNote[];
  changed: Map<string, ChangedFile>;
  /** The head's text of each file that has findings or mends. */
  texts: Map<string, ReviewedText>;
  /** What the reader should know about how the review was made. */
  notes: string[];
  /** Those that can break most come first. */
  apiChanges: ApiChange[];
  /** The calls that a changed signature has left behind. */
  callers: Callers;
}

/** GitHub rewrites a whole file when it commits a suggestion to one with mixed line ends or in another encoding. */
export function takesSuggestions({ source }: ReviewedText): boolean {
  return source.encoding === "utf-8" && hasUniformLineEnds(source.text);
}

function changedPaths({ base, head, renames }: Change): FileChange[] {
  const before = new Map(base.files.map(({ path, sha }) => [path, sha]));
  const surviving = new Set([...head.files.map(({ path }) => path), ...renames.values()]);
  const altered = head.files
    .filter(({ path, sha }) => before.get(path) !== sha)
    .map(({ path }) => ({
      path,
      basePath: [renames.get(path), path].find((old) => old !== undefined && before.has(old)),
    }));
  const deleted = base.files.filter(({ path }) => !surviving.has(path)).map(({ path }) => ({ path, basePath: path }));
  return [...altered, ...deleted].sort((a, b) => compareText(a.path, b.path));
}

function submodulesIn({ submodules = [] }: Change, config: Config): SubmoduleChange[] {
  return submodules.filter(({ path }) => config.admits(path) && !config.excludes(path));
}

export async function reviewChange(change: Change, config: Config, engine: Engine): Promise<Review> {
  const review: Review = {
    findings: [],
    coverage: new Coverage(),
    gaps: [],
    changed: new Map(),
    texts: new Map(),
    notes: [],
    apiChanges: [],
    callers: { mends: [], left: [], unsure: [] },
  };
  const paths = changedPaths(change);
  if (paths.some(({ path }) => path === CONFIG_PATH)) await checkConfiguration(change, review);
  review.coverage.count(review.findings);
  for (const { path } of submodulesIn(change, config)) {
    const note = { path, reason: SUBMODULE };
    review.coverage.skipped.push(note);
    review.gaps.push(note);
  }
  const relevant = paths.filter(({ path, basePath = path }) => config.scans(path) || config.scans(basePath));
  if (relevant.length === 0) return review;

  await withWorkspaceParts({ head: change.head, config, engine, notes: review.notes }, async (parts) => {
    if (!(await mayConcernPlsql(change, relevant, parts))) return;
    const head = await Workspace.open(change.head, parts);
    await reviewFiles(review, change, relevant, head, await head.over(change.base));
  });
  review.findings.sort(byPlace);
  return review;
}

/** A change to JavaScript, XML or unknown files alone is told from its own files, with no scan of the repository. */
async function mayConcernPlsql(change: Change, changed: FileChange[], parts: WorkspaceParts): Promise<boolean> {
  const paths = new Set(changed.flatMap(({ path, basePath = path }) => [path, basePath]));
  if ([...paths].some((path) => isScript(path) && parts.config.reads(path))) return true;
  for (const side of [change.head, change.base]) {
    const { index } = await Workspace.open({ ...side, files: side.files.filter(({ path }) => paths.has(path)) }, parts);
    if ([...paths].some((path) => index.hasFacts(path))) return true;
  }
  return false;
}
