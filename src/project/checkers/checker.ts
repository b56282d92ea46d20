// Checks the files of a folder: from stored results where they still hold, else on this thread or on several.
import { createHash } from "node:crypto";
import { availableParallelism } from "node:os";
import { type CheckedFile, checkFile, type FreshResult } from "../../engine/check.js";
import type { Coverage } from "../../engine/coverage.js";
import { StoredResults } from "../../engine/stored-results.js";
import { Workspace } from "../../engine/workspace.js";
import type { Store } from "../../indexing/store.js";
import { MEGABYTE } from "../../limits.js";
import { folderSnapshot } from "../../snapshot/folder.js";
import { type SnapshotFile, totalSize } from "../../snapshot/snapshot.js";
import { type Folder, partsOf } from "./folder-parts.js";

export interface Checker {
  /** Whether there can be anything in the file to judge. */
  isWorthChecking(path: string): boolean;
  /** Yields the files in the order given. */
  check(files: readonly SnapshotFile[], coverage: Coverage): AsyncGenerator<CheckedFile>;
}

/** Below this, starting threads takes longer than they save. */
const BYTES_WORTH_THREADS = 6 * MEGABYTE;
/** Each adds about 400 MB, and a run should stay under 1 GB unless more are asked for. */
const MOST_THREADS = 2;

async function* checkInTurn(workspace: Workspace, files: readonly SnapshotFile[]): AsyncGenerator<FreshResult> {
  for (const { path } of files) yield await checkFile(workspace, path);
}

/** `threads` defaults to as many as pay. */
export async function openChecker(
  folder: Folder,
  listed: readonly SnapshotFile[],
  store: Store,
  threads: number | undefined,
): Promise<Checker> {
  const settingsHash = createHash("sha1").update(JSON.stringify(folder.settings));
  const parts = await partsOf(folder, store, (signatures) =>
    settingsHash.update(`${signatures.length} `).update(signatures),
  );
  const workspace = await Workspace.open(folderSnapshot(folder.root, listed), parts);
  const { index } = workspace;
  const stored = new StoredResults(index, settingsHash.digest("base64"));

  async function start(files: readonly SnapshotFile[]): Promise<AsyncGenerator<FreshResult>> {
    const count =
      threads ?? (totalSize(files) < BYTES_WORTH_THREADS ? 1 : Math.min(MOST_THREADS, availableParallelism()));
    if (count === 1 || files.length < 2) return checkInTurn(workspace, files);
    return (await import("./check-in-threads.js")).checkInThreads(folder, index, files, count);
  }

  return {
    isWorthChecking: (path) => index.isWorthChecking(path),
    async *check(files, coverage) {
      const due = new Set<SnapshotFile>();
      for (const file of files) if (index.isWorthChecking(file.path) && !(await stored.holds(file.path))) due.add(file);
      const fresh = await start([...due]);
      async function compute(file: SnapshotFile): Promise<FreshResult> {
        const next = due.has(file) ? await fresh.next() : undefined;
        const computed = next && !next.done ? next.value : await checkFile(workspace, file.path);
        stored.put(computed);
        return computed;
      }
      try {
        for (const file of files) {
          const { path } = file;
          const source = (): ReturnType<CheckedFile["source"]> => index.source(path);
          if (!index.isWorthChecking(path)) {
            yield { path, sha: "", findings: [], checksummed: [], source };
            continue;
          }
          const { covered, ...checked } = stored.get(path) ?? (await compute(file)).result;
          coverage.add(covered);
          yield { ...checked, source };
        }
      } finally {
        await fresh.return(undefined);
      }
    },
  };
}
