// Examines the changed files and those that they may affect, at the head and in the base, and fills in the review.
import { coveredBy } from "../engine/coverage.js";
import type { ExaminedFile, SourceFile, Workspace } from "../engine/workspace.js";
import { isScript } from "../hosts/files.js";
import { checksummedSpans } from "../resolve/copies/checksums.js";
import type { Change } from "../snapshot/snapshot.js";
import { affectedFiles } from "./impact/affected-files.js";
import { ApiDiff } from "./impact/api-table.js";
import { ChangedUnits } from "./impact/changed-units.js";
import { Outside } from "./mend/feeds/outside.js";
import { diffOf, type FileChange, isUnread } from "./diff/changed-files.js";
import { UNCHANGED } from "./diff/file-diff.js";
import { FormerRoutines } from "./diff/former-routines.js";
import { Gaps } from "./findings/gaps.js";
import { mendsIn } from "./mend/callers.js";
import { doubtsIn } from "./mend/doubts.js";
import { type NewFinding, newFindings, notesOnDoubts, type Surroundings } from "./findings/new-findings.js";
import { type ComparedFile, compareFiles } from "./diff/pairing.js";
import { addCallers, type Review } from "./findings/result.js";

export async function reviewFiles(
  review: Review,
  change: Change,
  paths: FileChange[],
  head: Workspace,
  base: Workspace,
): Promise<void> {
  const relevant = paths.filter(
    ({ path, basePath = "" }) => head.index.hasFacts(path) || base.index.hasFacts(basePath),
  );
  await head.index.prepare(relevant.map(({ path }) => path));
  await base.index.prepare(relevant.map(({ basePath = "" }) => basePath));
  const hasHidingPlace = addsHidingPlace(change, relevant, head);
  const [units, former] = [new ChangedUnits(base.index, hasHidingPlace), new FormerRoutines()];
  const gaps = new Gaps(review, head, base);
  const comparable: FileChange[] = [];
  for (const { path, basePath } of relevant) {
    const [after, before] = await Promise.all([head.open(path), base.open(basePath ?? "")]);
    review.changed.set(path, { path, basePath, diff: await diffOf(change, before, after) });
    units.add(before, after);
    former.add(before, after);
    if (head.config.excludes(path)) continue;
    if (!head.files.has(path)) gaps.weighDeleted(before);
    if (![before, after].some(isUnread)) comparable.push({ path, basePath });
  }
  const isComparable = ({ path }: FileChange): boolean => head.files.has(path) || !hasHidingPlace;
  const api = await ApiDiff.of(comparable.filter(isComparable), head, base);
  const affected = await affectedFiles(relevant, head.index, base.index, api.unitChanges, gaps.noteMention);
  const toCheck = [...new Set([...relevant.map(({ path }) => path), ...affected])].filter(
    (path) => head.index.isWorthChecking(path) && !head.config.excludes(path),
  );
  const outside = new Outside(paths, head, base, former);
  const compare = async (opened: SourceFile, afterAllMigrations: boolean): Promise<ComparedFile | undefined> => {
    const changed = review.changed.get(opened.path);
    const basePath = changed ? changed.basePath : opened.path;
    const after = await head.examine(opened, { afterAllMigrations });
    if (!changed && isUnaffected(after, head, base)) return undefined;
    const before =
      basePath !== undefined && base.files.has(basePath)
        ? await base.examine(changed ? await base.open(basePath) : opened, { afterAllMigrations })
        : undefined;
    return compareFiles(after, before, changed?.diff ?? UNCHANGED, former);
  };
  for await (const opened of head.openAll(toCheck)) {
    // What a migration creates must compile when it runs, and still once the later ones have.
    const inTheEnd = await compare(opened, true);
    const isIncluded = inTheEnd?.head.resolved.isRunOnce();
    const isMigration = checksummedSpans(opened.path, opened.source.text, isIncluded).length > 0;
    const readings = [inTheEnd, isMigration ? await compare(opened, false) : undefined];
    await addFile(
      review,
      readings.flatMap((file) => file ?? []),
      { api, units, former },
      outside,
    );
    if (inTheEnd) gaps.weigh(inTheEnd);
  }
  await gaps.weighSuppliers();
  review.apiChanges = api.changes;
}

/** `readings` are of one file. Only errors are taken from those after the first. */
async function addFile(
  review: Review,
  [file, ...others]: ComparedFile[],
  surroundings: Surroundings,
  outside: Outside,
): Promise<void> {
  if (!file) return;
  const { path, lines, source } = file.head;
  const mends = mendsIn(file, surroundings.api, surroundings.former);
  const doubts = await doubtsIn(file, mends, surroundings.former, outside);
  const own = newFindings(file, mends, doubts, surroundings);
  const errors = others
    .flatMap((other) => newFindings(other, new Map(), new Map(), surroundings))
    .filter(({ severity }) => severity === "error");
  const placeOf = ({ line, column, rule }: NewFinding): string => `${line} ${column} ${rule}`;
  const known = new Set(errors.length > 0 ? own.map(placeOf) : []);
  const findings = [...own, ...errors.filter((error) => !known.has(placeOf(error)))];
  surroundings.api.countUsesIn(file);
  review.coverage.add({ ...coveredBy(file.head), unread: [], skipped: [] });
  addCallers(review.callers, file, new Map([...mends, ...doubts]), findings);
  for (const note of notesOnDoubts(file, doubts, surroundings)) review.callers.unsure.push(note);
  review.coverage.count(findings);
  if (findings.length + mends.size > 0) review.texts.set(path, { lines, source });
  for (const finding of findings) review.findings.push(finding);
}

/** What the change seems to remove may have moved into a new submodule, or a new script whose text cannot be had. */
function addsHidingPlace({ submodules = [] }: Change, files: readonly FileChange[], head: Workspace): boolean {
  const isHidden = ({ path, basePath }: FileChange): boolean =>
    basePath === undefined && isScript(path) && head.files.get(path)?.sha === undefined;
  return submodules.some(({ isNew }) => isNew) || files.some(isHidden);
}

/** Whether all that the file looked up has the same answer in the base. One that could not be read may hide a caller. */
function isUnaffected({ facts, dependencies }: ExaminedFile, head: Workspace, base: Workspace): boolean {
  const asked = dependencies();
  const fingerprint = head.index.fingerprint(asked);
  const isWhole = facts.unread.length + facts.skipped.length === 0;
  return isWhole && fingerprint !== undefined && fingerprint === base.index.fingerprint(asked);
}
