import { LRUCache } from "lru-cache";
import { mkdir, readdir, readFile, rm, rmdir, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { mapLimited } from "../base/concurrency.js";
import { MEGABYTE } from "../base/limits.js";
import { bytesInMemory } from "../index/bytes.js";
import { hasRoom } from "../index/cache/room.js";
import { blobSha } from "../snapshot/snapshot.js";

const SMALLEST_ON_DISK = 4096;
const OVERFLOW_BYTES = 128 * MEGABYTE;
/** One for the queue, and one for the index, which saves more requests than contents do. */
const RESERVES = 2;
const FREED_AT_THE_START = MEGABYTE;
/** What was used this recently may belong to a running review, which would fetch it again with a request each. */
const IN_USE_MS = 15 * 60_000;
const KEY = /^[\w-]+\/[\da-f]{2}\/[\da-f]{40,64}$/;

const ignore = (): undefined => undefined;

/**
 * File contents on disk, by installation and blob SHA. The name is the checksum, so damage is found on reading.
 * A volume that is full, or refuses writes, fails no review.
 */
export class BlobStore {
  private readonly entries: LRUCache<string, { size: number; usedAt: number }>;
  /** What cannot be written must still serve the review that fetched it. */
  private readonly overflow = bytesInMemory(OVERFLOW_BYTES);
  private bytesBeingWritten = 0;

  private constructor(
    private readonly folder: string,
    maxBytes: number,
  ) {
    this.entries = new LRUCache({
      maxSize: maxBytes,
      sizeCalculation: ({ size }) => size,
      noDisposeOnSet: true,
      dispose: (_, key, reason) => {
        if (reason === "evict") void this.remove(key);
      },
    });
  }

  static async open(folder: string, maxBytes: number): Promise<BlobStore> {
    const store = new BlobStore(folder, maxBytes);
    await mkdir(folder, { recursive: true, mode: 0o700 }).catch(ignore);
    const keys = (await readdir(folder, { recursive: true }).catch(() => []))
      .map((key) => key.replaceAll("\\", "/"))
      .filter((key) => KEY.test(key));
    const found = await mapLimited(keys, 64, async (key) => ({
      key,
      stats: await stat(join(folder, key)).catch(ignore),
    }));
    for (const { key, stats } of found.sort((a, b) => (a.stats?.mtimeMs ?? 0) - (b.stats?.mtimeMs ?? 0)))
      if (stats && stats.size <= maxBytes)
        store.entries.set(key, { size: Math.max(SMALLEST_ON_DISK, stats.size), usedAt: 0 });
      else await store.remove(key);
    while (store.entries.size > 0 && !hasRoom(folder, 0, RESERVES)) await store.dropOldest(FREED_AT_THE_START);
    return store;
  }

  /** Also counts as a use, so that what a review is about to read is the last to go. */
  has(tenant: string, sha: string): boolean {
    const key = keyOf(tenant, sha);
    return this.use(key) || this.overflow.get(key) !== undefined;
  }

  async get(tenant: string, sha: string): Promise<Buffer | undefined> {
    const key = keyOf(tenant, sha);
    if (!this.use(key)) return this.overflow.get(key);
    const bytes = await readFile(join(this.folder, key)).catch(ignore);
    if (bytes && blobSha(bytes, sha.length) === sha) return bytes;
    this.entries.delete(key);
    await this.remove(key);
    return undefined;
  }

  async put(tenant: string, sha: string, bytes: Buffer): Promise<void> {
    const key = keyOf(tenant, sha);
    const size = Math.max(SMALLEST_ON_DISK, bytes.length);
    if (size > this.entries.maxSize) return this.overflow.put(key, bytes);
    this.bytesBeingWritten += size;
    const isWritten = hasRoom(this.folder, this.bytesBeingWritten, RESERVES) && (await this.write(key, bytes));
    this.bytesBeingWritten -= size;
    if (isWritten) return void this.entries.set(key, { size, usedAt: Date.now() });
    this.overflow.put(key, bytes);
    // Or a full store would keep its old contents for ever, and take no new ones.
    await this.dropOldest(size, Date.now() - IN_USE_MS);
  }

  /** Frees at least `bytes`, or all that was last used before `usedBefore`. Returns whether there was anything. */
  async dropOldest(bytes: number, usedBefore = Infinity): Promise<boolean> {
    const keys: string[] = [];
    let freed = 0;
    for (const key of this.entries.rkeys()) {
      const entry = this.entries.peek(key);
      if (!entry || freed >= bytes || entry.usedAt >= usedBefore) break;
      freed += entry.size;
      keys.push(key);
    }
    for (const key of keys) this.entries.delete(key);
    await mapLimited(keys, 64, (key) => this.remove(key));
    return keys.length > 0;
  }

  /** Returns whether it is on disk. */
  private use(key: string): boolean {
    const entry = this.entries.get(key);
    if (entry) entry.usedAt = Date.now();
    return entry !== undefined;
  }

  private async write(key: string, bytes: Buffer): Promise<boolean> {
    const path = join(this.folder, key);
    try {
      await writeFile(path, bytes).catch(async () => {
        await mkdir(dirname(path), { recursive: true, mode: 0o700 });
        await writeFile(path, bytes);
      });
      return true;
    } catch {
      await this.remove(key);
      return false;
    }
  }

  /** An empty folder takes room too, so it goes with its last file. */
  private async remove(key: string): Promise<void> {
    const path = join(this.folder, key);
    await rm(path, { force: true }).catch(ignore);
    await rmdir(dirname(path)).catch(ignore);
  }
}

function keyOf(tenant: string, sha: string): string {
  const key = `${tenant}/${sha.slice(0, 2)}/${sha}`;
  if (!KEY.test(key)) throw new Error("GitHub sent a blob SHA that is not one.");
  return key;
}
