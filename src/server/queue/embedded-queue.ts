// One file for each job that waits or runs. One process at a time may use the folder.
import { createHash } from "node:crypto";
import { mkdir, open, readdir, readFile, rm } from "node:fs/promises";
import { constants } from "node:os";
import { join } from "node:path";
import { z } from "zod";
import { bestBy } from "../../base/collections.js";
import { codeOf, messageOf } from "../../base/errors.js";
import { TEMPORARY_SUFFIX, writeAtomically } from "../../base/write-atomically.js";
import { type Job, jobSchema, keyOf, mergeJobs } from "./job.js";
import type { Handler, QueueLog, ReviewQueue } from "./queue.js";
import { type Slot, Slots } from "./slots.js";

const recordSchema = z.object({
  version: z.literal(1),
  job: jobSchema,
  attempts: z.number(),
  dueAt: z.number(),
  next: jobSchema.optional(),
});

/** `next` came in while `job` was running. */
type Entry = z.output<typeof recordSchema>;

/** A job that is tried again takes over the one behind it, and so knows of the newest push. */
const withNext = ({ next, ...entry }: Entry): Entry =>
  next ? { ...entry, job: mergeJobs(entry.job, next, entry.attempts > 0) } : entry;

const AFTER_DISK_ERROR_MS = 30_000;

/** Frees some room on the volume. False once there is nothing more to free. */
type MakeRoom = () => Promise<boolean>;

/** Node may have no name for EDQUOT, a spent quota, so that one is known by its number. */
const isOutOfRoom = (error: unknown): boolean =>
  codeOf(error) === "ENOSPC" || (error as NodeJS.ErrnoException).errno === -constants.errno.EDQUOT;

export class EmbeddedQueue implements ReviewQueue {
  private readonly entries = new Map<string, Entry>();
  private readonly running = new Map<string, Promise<void>>();
  /** When each installation last had a turn. */
  private readonly turns = new Map<number, number>();
  private turn = 0;
  private writes: Promise<unknown> = Promise.resolve();
  private worker?: { handler: Handler; slots: Slots };
  private probing?: Promise<void>;
  private timer?: NodeJS.Timeout;

  private constructor(
    private readonly folder: string,
    private readonly log: QueueLog,
    private readonly makeRoom: MakeRoom,
  ) {}

  static async open(
    folder: string,
    log: QueueLog,
    makeRoom: MakeRoom = () => Promise.resolve(false),
  ): Promise<EmbeddedQueue> {
    const queue = new EmbeddedQueue(folder, log, makeRoom);
    await queue.write(() => mkdir(folder, { recursive: true, mode: 0o700 }));
    for (const name of await readdir(folder)) {
      const path = join(folder, name);
      if (name.endsWith(TEMPORARY_SUFFIX)) await rm(path, { force: true });
      if (!name.endsWith(".json")) continue;
      try {
        const entry = recordSchema.parse(JSON.parse(await readFile(path, "utf8")));
        queue.entries.set(keyOf(entry.job), entry);
      } catch {
        log.error(`${path} is damaged or from a later release. It is left in place, and its job is not run.`);
      }
    }
    return queue;
  }

  async add(job: Job): Promise<void> {
    const key = keyOf(job);
    await this.update(key, (entry) => {
      if (!entry) return { version: 1, job, attempts: 0, dueAt: Date.now() };
      if (this.running.has(key)) return { ...entry, next: mergeJobs(entry.next, job, false) };
      return withNext({ ...withNext(entry), next: job });
    });
    this.dispatch();
  }

  work(handler: Handler, concurrency: number): void {
    this.worker = { handler, slots: new Slots(concurrency, () => this.dispatch()) };
    this.dispatch();
  }

  /** Anyone can ask for this, so those who ask at once share one write. */
  probe(): Promise<void> {
    const path = join(this.folder, `probe${TEMPORARY_SUFFIX}`);
    return (this.probing ??= this.write(async () => {
      await writeAtomically(path, "probe");
      await rm(path);
    }).finally(() => (this.probing = undefined)));
  }

  depth(): Promise<number> {
    return Promise.resolve(this.entries.size);
  }

  async close(): Promise<void> {
    this.worker = undefined;
    clearTimeout(this.timer);
    await Promise.all([...this.running.values(), this.writes]);
  }

  /** Writes happen one at a time. One that finds the volume full is tried again for as long as room can be made. */
  private write<Result>(work: () => Promise<Result>): Promise<Result> {
    const written = this.writes.then(async () => {
      for (;;) {
        try {
          return await work();
        } catch (error) {
          if (!isOutOfRoom(error) || !(await this.makeRoom())) throw error;
        }
      }
    });
    this.writes = written.catch(() => undefined);
    return written;
  }

  /** A change is made in memory only once it is on disk. */
  private update(key: string, change: (entry: Entry | undefined) => Entry | undefined): Promise<Entry | undefined> {
    const path = join(this.folder, `${createHash("sha256").update(key).digest("hex")}.json`);
    return this.write(async () => {
      const entry = change(this.entries.get(key));
      await (entry ? writeAtomically(path, JSON.stringify(entry)) : rm(path, { force: true }));
      await this.syncFolder();
      if (entry) this.entries.set(key, entry);
      else this.entries.delete(key);
      return entry;
    });
  }

  /** A new name survives a power cut only once its folder is synced. Windows neither needs nor allows that. */
  private async syncFolder(): Promise<void> {
    if (process.platform === "win32") return;
    const folder = await open(this.folder, "r");
    await folder.sync().finally(() => folder.close());
  }

  private dispatch(): void {
    clearTimeout(this.timer);
    while (this.worker && !this.worker.slots.isFull) {
      const { handler, slots } = this.worker;
      const waiting = [...this.entries]
        .filter(([key, { job }]) => !this.running.has(key) && slots.admits(job.installationId))
        .sort(([, a], [, b]) => a.dueAt - b.dueAt);
      const due = waiting.filter(([, { dueAt }]) => dueAt <= Date.now());
      const [chosen] = bestBy(due, ([, { job }]) => -(this.turns.get(job.installationId) ?? 0));
      if (!chosen) {
        if (waiting[0])
          this.timer = setTimeout(() => this.dispatch(), Math.min(waiting[0][1].dueAt - Date.now(), 2 ** 30));
        return;
      }
      const [key, { job }] = chosen;
      this.turns.set(job.installationId, ++this.turn);
      this.running.set(key, this.run(key, handler, slots.take(job.installationId)));
    }
  }

  private async run(key: string, handler: Handler, slot: Slot): Promise<void> {
    try {
      const started = await this.update(key, (entry) => entry && { ...withNext(entry), attempts: entry.attempts + 1 });
      const save = async (job: Job): Promise<void> => {
        await this.update(key, (entry) => entry && { ...entry, job });
      };
      const outcome =
        started && (await handler({ job: started.job, number: started.attempts, save, leaveSlot: slot.leave }));
      await this.update(key, (entry) => {
        if (outcome) return entry && { ...entry, dueAt: Date.now() + outcome.retryInMs };
        return entry?.next && { version: 1, job: entry.next, attempts: 0, dueAt: Date.now() };
      });
    } catch (error) {
      this.log.error(`The queue cannot be written: ${messageOf(error)}`);
      const entry = this.entries.get(key);
      if (entry) entry.dueAt = Date.now() + AFTER_DISK_ERROR_MS;
    }
    this.running.delete(key);
    slot.end();
  }
}
