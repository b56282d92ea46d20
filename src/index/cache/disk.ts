// The cache on disk: one folder of packs. A run reads those of its repository and release, and adds one of its own under
// a new name. So two runs never write one file, and whatever goes wrong with a pack costs only the time that it saved.
import { createHash, randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, renameSync, rmSync, statSync, truncateSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { LIMITS, MEGABYTE } from "../../base/limits.js";
import { type Bytes, bytesInMemory, type Disk } from "../bytes.js";
import { NewPack, Pack } from "./pack.js";
import { releaseDigest } from "./release.js";

const OURS = /^[\da-f]{24}-\d{13}-[\da-f-]{36}\.(?:pack|part)$/;
const MOST_PACKS = 8;
/** A pack that is still unfinished after this long belongs to a run that was killed. */
const ABANDONED_MS = 24 * 3600_000;
const OVERFLOW_BYTES = 64 * MEGABYTE;

/** Nothing where the file system refuses. */
function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

const ourFiles = (folder: string): string[] =>
  (attempt(() => readdirSync(folder)) ?? []).filter((name) => OURS.test(name)).sort();

/** Removes the packs that were used longest ago, until the rest fit. */
function evict(folder: string, mostBytes: number): void {
  const files = ourFiles(folder).flatMap(
    (name) => attempt(() => ({ name, stats: statSync(join(folder, name)) })) ?? [],
  );
  let total = 0;
  for (const { name, stats } of files.sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs)) {
    const isSurplus = name.endsWith(".part")
      ? Date.now() - stats.mtimeMs > ABANDONED_MS
      : (total += stats.size) > mostBytes;
    if (isSurplus) attempt(() => rmSync(join(folder, name)));
  }
}

/** Removes every pack, and returns whether there was one. A run that is using it finds its entries gone. */
export function dropPacks(folder: string): boolean {
  const before = ourFiles(folder);
  for (const path of before.map((name) => join(folder, name))) {
    // A file that is open keeps its room until it is closed, even without a name.
    attempt(() => truncateSync(path));
    attempt(() => rmSync(path));
  }
  return ourFiles(folder).length < before.length;
}

class OpenFolder implements Bytes {
  /** The newest first. */
  private readonly packs: { path: string; pack: Pack }[];
  private own?: { path: string; pack: NewPack };
  private canWrite = true;
  /** What cannot be written must still serve this run. */
  private readonly overflow = bytesInMemory(OVERFLOW_BYTES);

  constructor(
    private readonly folder: string,
    private readonly label: string,
    private readonly mostBytes: number,
  ) {
    const now = new Date();
    this.packs = ourFiles(folder)
      .filter((name) => name.startsWith(label) && name.endsWith(".pack"))
      .reverse()
      .flatMap((name) => {
        const path = join(folder, name);
        const pack = attempt(() => Pack.open(path, label));
        if (pack) attempt(() => utimesSync(path, now, now));
        return pack ? [{ path, pack }] : [];
      });
  }

  get(key: string): Buffer | undefined {
    try {
      let bytes = (this.canWrite ? undefined : this.overflow.get(key)) ?? this.own?.pack.get(key);
      for (const { pack } of this.packs) bytes ??= pack.get(key);
      return bytes;
    } catch {
      return undefined;
    }
  }

  put(key: string, bytes: Buffer): void {
    // One run must not push out all that the others left.
    this.canWrite &&= (this.own?.pack.bytes ?? 0) + bytes.length < this.mostBytes / 2;
    if (this.canWrite) {
      try {
        return (this.own ??= this.create()).pack.put(key, bytes);
      } catch {
        this.discard();
      }
    }
    this.overflow.put(key, bytes);
  }

  close(): void {
    const { own } = this;
    const merged = own && attempt(() => this.finish(own.path, own.pack));
    this.discard();
    for (const { pack } of this.packs) attempt(() => pack.close());
    for (const path of merged ?? []) attempt(() => rmSync(path));
    if (own) evict(this.folder, this.mostBytes);
  }

  private create(): { path: string; pack: NewPack } {
    mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    const path = join(this.folder, `${this.label}-${String(Date.now()).padStart(13, "0")}-${randomUUID()}.part`);
    return { path, pack: new NewPack(path, this.label) };
  }

  /** Once there are many packs, the new one takes in the latest small ones. Returns those. */
  private finish(path: string, pack: NewPack): string[] {
    const merged: string[] = [];
    for (const older of this.packs.length < MOST_PACKS ? [] : this.packs) {
      const isLarge = older.pack.entries.size > 4 * pack.entries.size;
      if (isLarge && this.packs.length - merged.length < MOST_PACKS / 2) break;
      for (const key of older.pack.entries.keys()) {
        const bytes = pack.entries.has(key) || pack.bytes > this.mostBytes / 2 ? undefined : older.pack.get(key);
        if (bytes) pack.put(key, bytes);
      }
      merged.push(older.path);
    }
    pack.finish();
    renameSync(path, path.replace(/part$/, "pack"));
    return merged;
  }

  private discard(): void {
    const { own } = this;
    [this.own, this.canWrite] = [undefined, false];
    if (!own) return;
    attempt(() => own.pack.close());
    attempt(() => rmSync(own.path, { force: true }));
  }
}

export function diskAt(folder: string, mostBytes: number = LIMITS.cacheBytes): Disk {
  return {
    folder,
    open(scope) {
      const label = createHash("sha256").update(`${releaseDigest()}\0${scope}`).digest("hex").slice(0, 24);
      return new OpenFolder(folder, label, mostBytes);
    },
  };
}
