// A commit on GitHub. Its tree is the truth; contents come from the store, the tarball, in batches, or one by one.
import { LRUCache } from "lru-cache";
import { groupBy } from "../base/collections.js";
import { mapLimited } from "../base/concurrency.js";
import { UserError } from "../base/errors.js";
import { LIMITS, MEGABYTE } from "../base/limits.js";
import { type Snapshot, type SnapshotFile, SUBMODULE_MODE, totalSize } from "../snapshot/snapshot.js";
import { ArchiveTooLarge, readArchive } from "./archive.js";
import type { BlobStore } from "./blob-store.js";
import { readBlob, readBlobsInBatches } from "./blobs.js";
import { type Client, readJson, type Repository, UNPARSED } from "./client.js";
import { isRefusal } from "./failures.js";

/** Past either of these, or half of the tree, the archive is cheaper than batches. */
const MOST_BATCHED = { files: 1000, bytes: 20 * MEGABYTE };
const FEWEST_BATCHED = 3;
/** When batches leave more than this, the archive is tried too. */
const FEW_SINGLE_BLOBS = 50;
/** A fifth of an installation's hourly requests. */
const MOST_SINGLE_BLOBS = 1000;
const SINGLE_BLOBS_AT_ONCE = 8;
const TREE_ENTRIES_KEPT = 400_000;

export interface RemoteFile extends SnapshotFile {
  sha: string;
  mode: "100644" | "100755";
}

interface Tree {
  files: readonly RemoteFile[];
  /** Each with the commit that it is at. */
  submodules: readonly { path: string; sha: string }[];
}

export type RemoteSnapshot = Omit<Snapshot, "files"> & Tree;

export class RemoteCache {
  readonly trees = new LRUCache<string, Tree>({
    maxSize: TREE_ENTRIES_KEPT,
    sizeCalculation: ({ files }) => files.length + 1,
  });
  /** Folders whose listing was cut, and so will be again. */
  readonly largeFolders = new LRUCache<string, true>({ max: 10_000 });

  constructor(
    readonly blobs: BlobStore,
    readonly onLookUp: (cache: "blobs", isHit: boolean) => void = () => undefined,
  ) {}
}

export interface Remote {
  client: Client;
  repository: Repository;
  cache: RemoteCache;
  tenant: string;
}

/** GitHub cuts a recursive listing at 100,000 entries or 7 MB; then each subtree is listed by itself. */
async function listTree(remote: Remote, sha: string, folder = ""): Promise<Tree> {
  const { client, repository, cache, tenant } = remote;
  const known = cache.trees.get(`${tenant} ${sha}`);
  if (known) return known;
  const request = { ...repository, ...UNPARSED, tree_sha: sha };
  const place = `${tenant} ${repository.owner}/${repository.repo}/${folder}`;
  const attempt = cache.largeFolders.has(place)
    ? undefined
    : await readJson(client.rest.git.getTree({ ...request, recursive: "1" }));
  const whole = attempt?.truncated === false ? attempt : undefined;
  if (!whole) cache.largeFolders.set(place, true);
  const { tree, truncated } = whole ?? (await readJson(client.rest.git.getTree(request)));
  if (truncated) throw new UserError("One folder of the repository has more entries than GitHub will list.");
  const own = tree
    .filter(({ mode }) => mode.startsWith("100"))
    .map(({ path, sha: blob, size = 0, mode }): RemoteFile => ({
      path,
      sha: blob,
      size,
      mode: mode === "100755" ? mode : "100644",
    }));
  const nested = await mapLimited(whole ? [] : tree.filter(({ type }) => type === "tree"), 4, async (inner) => {
    const { files, submodules } = await listTree(remote, inner.sha, `${folder}${inner.path}/`);
    const moved = <Entry extends { path: string }>(entry: Entry): Entry => ({
      ...entry,
      path: `${inner.path}/${entry.path}`,
    });
    return { files: files.map(moved), submodules: submodules.map(moved) };
  });
  const links = tree
    .filter(({ mode }) => mode === SUBMODULE_MODE)
    .map(({ path, sha: commit }) => ({ path, sha: commit }));
  const listed = {
    files: [own, ...nested.map(({ files }) => files)].flat(),
    submodules: [links, ...nested.map(({ submodules }) => submodules)].flat(),
  };
  cache.trees.set(`${tenant} ${sha}`, listed);
  return listed;
}

type Receive = (file: SnapshotFile, bytes: Buffer) => boolean;

/** Fetches `wanted` in as few requests as can be, and stores those that `receive` wants kept. */
async function fetchAll(
  remote: Remote,
  commit: string,
  wanted: RemoteFile[],
  treeSize: number,
  receive: Receive,
): Promise<void> {
  const { client, repository, cache, tenant } = remote;
  const missing = groupBy(wanted, ({ sha }) => sha);
  const remaining = (): RemoteFile[] => [...missing.values()].map(([first]) => first as RemoteFile);
  const keep = async ({ sha }: RemoteFile, bytes: Buffer): Promise<void> => {
    const copies = missing.get(sha) ?? [];
    missing.delete(sha);
    if (copies.filter((file) => receive(file, bytes)).length > 0) await cache.blobs.put(tenant, sha, bytes);
  };
  let whyNotInArchive = ".gitattributes keeps them out of the repository's archive, with export-ignore";
  const fromArchive = (): Promise<void> =>
    readArchive(client, repository, commit, [...missing.values()].flat(), keep).catch((error: unknown) => {
      if (!(error instanceof ArchiveTooLarge) && !isRefusal(error)) throw error;
      whyNotInArchive =
        error instanceof ArchiveTooLarge
          ? `the repository's archive is larger than the limit of ${LIMITS.archiveBytes / MEGABYTE} MB`
          : "GitHub refused the repository's archive";
    });

  const isBulk =
    missing.size > Math.min(MOST_BATCHED.files, Math.max(1, treeSize / 2)) ||
    totalSize(remaining()) > MOST_BATCHED.bytes;
  if (isBulk) await fromArchive();
  if (missing.size >= FEWEST_BATCHED) await readBlobsInBatches(client, repository, remaining(), keep);
  if (!isBulk && missing.size > FEW_SINGLE_BLOBS) await fromArchive();
  if (missing.size > MOST_SINGLE_BLOBS)
    throw new UserError(
      `${missing.size} files would each take a request, and the limit is ${MOST_SINGLE_BLOBS}: ${whyNotInArchive}.`,
    );
  await mapLimited(remaining(), SINGLE_BLOBS_AT_ONCE, async (file) =>
    keep(file, await readBlob(client, repository, file.sha)),
  );
}

export async function remoteSnapshot(remote: Remote, commit: string): Promise<RemoteSnapshot> {
  const { client, repository, cache, tenant } = remote;
  const { blobs } = cache;
  const { files, submodules } = await listTree(remote, commit);
  return {
    files,
    submodules,

    prepare(wanted: readonly RemoteFile[], receive = () => true) {
      const lacking = wanted.filter(({ sha, size }) => size <= LIMITS.fileBytes && !blobs.has(tenant, sha));
      return fetchAll(remote, commit, lacking, files.length, receive);
    },

    async read({ sha }: RemoteFile) {
      const stored = await blobs.get(tenant, sha);
      cache.onLookUp("blobs", stored !== undefined);
      if (stored) return stored;
      const bytes = await readBlob(client, repository, sha);
      await blobs.put(tenant, sha, bytes);
      return bytes;
    },
  };
}
