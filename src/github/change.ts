// A change on GitHub. The trees say what changed, so a file that GitHub does not list is still reviewed: it only lacks a patch.
import { posix } from "node:path";
import { groupBy, lazy } from "../base/collections.js";
import type { Change, SubmoduleChange } from "../snapshot/snapshot.js";
import { compare, type ListedFile, unlessTooSlow } from "./compare.js";
import type { CommitRange } from "./pull-request.js";
import { type Remote, type RemoteFile, type RemoteSnapshot, remoteSnapshot } from "./remote-snapshot.js";

export interface RemoteChange extends Change {
  head: RemoteSnapshot;
}

const nameOf = ({ path }: RemoteFile): string => posix.basename(path);
/** From the surest sign that a file has moved to the weakest. */
const SIGNS_OF_A_MOVE: ((file: RemoteFile) => string)[] = [
  (file) => `${file.sha} ${nameOf(file)}`,
  ({ sha }) => sha,
  nameOf,
];

/** GitHub's own pairs, and for files that it does not list a guess. Without one, a moved file's old faults would be new. */
function renamesOf(base: RemoteSnapshot, head: RemoteSnapshot, listed: readonly ListedFile[]): Map<string, string> {
  const only = (side: RemoteSnapshot, other: RemoteSnapshot, known: (string | undefined)[]): Set<RemoteFile> => {
    const taken = new Set([...other.files.map(({ path }) => path), ...known]);
    return new Set(side.files.filter(({ path }) => !taken.has(path)));
  };
  const renames = new Map(
    listed.flatMap(({ status, filename, previous_filename: old }) =>
      status === "renamed" && old ? [[filename, old] as const] : [],
    ),
  );
  const names = listed.map(({ filename }) => filename);
  const [gone, come] = [only(base, head, [...names, ...renames.values()]), only(head, base, names)];
  for (const signOf of SIGNS_OF_A_MOVE) {
    const sources = groupBy(gone, signOf);
    for (const [sign, [file, rival]] of groupBy(come, signOf)) {
      const [source, rivalSource] = sources.get(sign) ?? [];
      if (!file || !source || rival || rivalSource) continue;
      renames.set(file.path, source.path);
      gone.delete(source);
      come.delete(file);
    }
  }
  return renames;
}

/** One that has only moved holds what it held. */
function changedSubmodules(base: RemoteSnapshot, head: RemoteSnapshot): SubmoduleChange[] {
  const only = (side: RemoteSnapshot, other: RemoteSnapshot): string[] =>
    side.submodules.filter(({ sha }) => other.submodules.every((twin) => twin.sha !== sha)).map(({ path }) => path);
  return [...new Set([...only(head, base), ...only(base, head)])].map((path) => ({
    path,
    isNew: base.submodules.every((old) => old.path !== path),
  }));
}

/** With `pullNumber`, the patches are those of that pull request. A fork's commits are in the base repository too. */
export async function changeOf(remote: Remote, range: CommitRange, pullNumber?: number): Promise<RemoteChange> {
  const { client, repository } = remote;
  const comparison = await compare(client, repository, range);
  // The head comes after the base, so that it finds the subtrees that they share already listed.
  const base = await remoteSnapshot(remote, comparison.mergeBase);
  const [head, files = []] = await Promise.all([
    remoteSnapshot(remote, range.headSha),
    pullNumber === undefined
      ? comparison.files
      : unlessTooSlow<ListedFile[]>(
          client.paginate(client.rest.pulls.listFiles, { ...repository, pull_number: pullNumber, per_page: 100 }),
        ),
  ]);
  const shas = lazy(() => new Map(head.files.map(({ path, sha }) => [path, sha])));
  const listed = new Map(files.map((file) => [file.filename, file]));
  return {
    base,
    head,
    renames: renamesOf(base, head, files),
    submodules: changedSubmodules(base, head),
    patchOf(path) {
      const file = listed.get(path);
      // A pull request's list is for the head that GitHub takes for the newest, which may not be ours.
      const isOurs = (file?.status === "removed" ? undefined : file?.sha) === shas().get(path);
      return Promise.resolve(isOurs ? file?.patch : undefined);
    },
  };
}
