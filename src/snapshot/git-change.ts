// The change between two commits or trees of a local repository.
import { compareText } from "../base/collections.js";
import { BlobReader, git, type GitContext, runGit } from "./git.js";
import { type Change, type Snapshot, type SnapshotFile, SUBMODULE_MODE, type SubmoduleChange } from "./snapshot.js";

// The hunks that GitHub would show, whatever the user's own settings are.
const AS_ON_GITHUB = [
  "--no-color",
  "--no-ext-diff",
  "--no-textconv",
  "--diff-algorithm=myers",
  "--unified=3",
  "--inter-hunk-context=0",
];
const REGULAR_FILE = /^100\d{3} blob (\w+) +(\S+)\t([^]*)$/;
const DIFFERENCE = /:(\d+) (\d+) (\w+) (\w+) (?:R\d*\0([^\0]*)|\w+)\0([^\0]*)\0/g;

export interface GitChange extends Change {
  /** No file of any kind differs. */
  isEmpty: boolean;
}

interface Difference {
  path: string;
  basePath: string;
  /** Absent unless the base has a regular file there. */
  baseSha?: string;
  submodule?: SubmoduleChange;
}

async function filesOf(place: GitContext, tree: string): Promise<SnapshotFile[]> {
  return (await git(place, "ls-tree", "-r", "-l", "-z", tree)).split("\0").flatMap((entry): SnapshotFile[] => {
    const [, sha, size, path] = REGULAR_FILE.exec(entry) ?? [];
    return path === undefined ? [] : [{ path, sha, size: Number(size) || 0 }];
  });
}

async function differencesOf(place: GitContext, base: string, head: string): Promise<Difference[]> {
  const raw = await git(
    place,
    "diff-tree",
    "-r",
    "-z",
    "-M",
    "--relative",
    "--ignore-submodules=none",
    base,
    head,
    "--",
  );
  return Array.from(raw.matchAll(DIFFERENCE), ([, mode = "", newMode, sha, newSha, from, path = ""]) => ({
    path,
    basePath: from ?? path,
    baseSha: mode.startsWith("100") ? sha : undefined,
    submodule:
      [mode, newMode].includes(SUBMODULE_MODE) && sha !== newSha ? { path, isNew: mode !== SUBMODULE_MODE } : undefined,
  }));
}

/** The base's files that the head has changed or lost. Listing the whole base would take as long again as the head. */
async function formerFiles(place: GitContext, differences: readonly Difference[]): Promise<SnapshotFile[]> {
  const former = differences.flatMap(({ basePath: path, baseSha: sha }) => (sha === undefined ? [] : { path, sha }));
  if (former.length === 0) return [];
  const input = former.map(({ sha }) => `${sha}\n`).join("");
  const sizes = (await runGit(place, ["cat-file", "--batch-check=%(objectsize)"], input)).stdout.split("\n");
  return former.map((file, at) => ({ ...file, size: Number(sizes[at]) || 0 }));
}

/** `base` and `head` are the SHAs of commits or trees. */
export async function withGitChange<Result>(
  place: GitContext,
  base: string,
  head: string,
  use: (change: GitChange) => Promise<Result>,
): Promise<Result> {
  const comparing = differencesOf(place, base, head);
  const [files, differences, former] = await Promise.all([
    filesOf(place, head),
    comparing,
    comparing.then((all) => formerFiles(place, all)),
  ]);
  const changed = new Set(differences.map(({ path }) => path));
  const baseFiles = [...files.filter(({ path }) => !changed.has(path)), ...former];
  const renames = new Map(
    differences.filter(({ path, basePath }) => path !== basePath).map(({ path, basePath }) => [path, basePath]),
  );
  const patchOf = async (path: string): Promise<string | undefined> => {
    const paths = [...new Set([renames.get(path) ?? path, path])];
    const patch = await git(place, "diff-tree", "-r", "-p", ...AS_ON_GITHUB, "-M", base, head, "--", ...paths);
    const start = patch.indexOf("\n@@ ");
    return start < 0 || patch.includes("\ndiff --git ", start) ? undefined : patch.slice(start + 1);
  };
  const blobs = new BlobReader(place);
  const read = ({ sha = "" }: SnapshotFile): Promise<Buffer> => blobs.read(sha);
  const prepare: Snapshot["prepare"] = async (wanted, receive) => {
    const shas = receive ? wanted.map(({ sha = "" }) => sha) : [];
    await blobs.stream(shas, (at, bytes) => void receive?.(wanted[at] as SnapshotFile, bytes));
  };
  try {
    return await use({
      base: { files: baseFiles.sort((a, b) => compareText(a.path, b.path)), read, prepare },
      head: { files, read, prepare },
      renames,
      submodules: differences.flatMap(({ submodule }) => submodule ?? []),
      patchOf,
      isEmpty: differences.length === 0,
    });
  } finally {
    blobs.close();
  }
}
