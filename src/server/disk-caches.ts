// The caches under DATA_DIR. All that they hold can be fetched or worked out again, so they give way to the queue.
import { join } from "node:path";
import { lazy } from "../base/collections.js";
import { LIMITS, MEGABYTE } from "../base/limits.js";
import { BlobStore } from "../github/blob-store.js";
import type { Disk } from "../index/bytes.js";
import { diskAt, dropPacks } from "../index/cache/disk.js";
import { volumeSize } from "../index/cache/room.js";
import type { ServerSettings } from "./settings.js";

/** On a small volume, the index must leave room for the contents. */
const INDEX_SHARE = 0.25;
const BYTES_FREED_AT_ONCE = 8 * MEGABYTE;

export class DiskCaches {
  private readonly indexFolder: string;
  /** Listing a large store takes a while, and webhooks need not wait for that. */
  readonly blobs: () => Promise<BlobStore>;

  constructor(private readonly settings: ServerSettings) {
    this.indexFolder = join(settings.DATA_DIR, "index");
    this.blobs = lazy(() => BlobStore.open(join(settings.DATA_DIR, "blobs"), settings.CACHE_MB * MEGABYTE));
  }

  index(): Disk {
    return diskAt(this.indexFolder, Math.min(LIMITS.cacheBytes, volumeSize(this.settings.DATA_DIR) * INDEX_SHARE));
  }

  /** Frees some room: the oldest contents, and when those are gone, the index. False once nothing is left. */
  readonly giveWay = async (): Promise<boolean> =>
    (await (await this.blobs()).dropOldest(BYTES_FREED_AT_ONCE)) || dropPacks(this.indexFolder);
}
