import { DelayedError, Queue, type Job as StoredJob, Worker } from "bullmq";
import { Redis } from "ioredis";
import { messageOf } from "../../base/errors.js";
import { type Job, jobSchema, keyOf, mergeJobs } from "./job.js";
import type { Handler, QueueLog, ReviewQueue } from "./queue.js";
import { Slots } from "./slots.js";

export interface RedisOptions {
  url: string;
  /** Keeps apart deployments that share one Redis. */
  prefix: string;
  /** A job whose worker has been silent this long goes to another. */
  lockMs: number;
}

const QUEUE_NAME = "reviews";
const LOWEST_PRIORITY = 2 ** 21 - 1;
const BUSY_WINDOW_SECONDS = 600;
// A webhook must fail in time, or Probot answers 202 for a job that was never stored.
const COMMAND_MS = 3000;
const UNREADABLE_JOB_WAIT_MS = 600_000;
const AFTER_REDIS_ERROR_MS = 10_000;
/** A job that finds no slot waits longer the more there are of its kind, so that few are looked at in a second. */
const TURN_WAIT_MS = { shortest: 200, perJob: 10, longest: 10_000 };
const PROBE_SECONDS = 60;
const INBOX_SECONDS = 7 * 24 * 3600;

export class RedisQueue implements ReviewQueue {
  private readonly connections: Redis[] = [];
  private readonly commands: Redis;
  private readonly queue: Queue<Job>;
  private worker?: Worker<Job>;

  private constructor(
    private readonly options: RedisOptions,
    private readonly log: QueueLog,
  ) {
    this.commands = this.connect({ commandTimeout: COMMAND_MS, maxRetriesPerRequest: 1 });
    this.queue = new Queue<Job>(QUEUE_NAME, { connection: this.commands, prefix: options.prefix }).on(
      "error",
      () => undefined,
    );
  }

  /** Waits until Redis answers. */
  static async open(options: RedisOptions, log: QueueLog): Promise<RedisQueue> {
    const queue = new RedisQueue(options, log);
    await queue.queue.waitUntilReady();
    return queue;
  }

  /** An installation's nth job of late waits behind every other installation's earlier ones. */
  async add(job: Job): Promise<void> {
    const counter = `${this.options.prefix}:recent:${job.installationId}:${Math.floor(Date.now() / 1000 / BUSY_WINDOW_SECONDS)}`;
    const inbox = this.inboxOf(job);
    const replies = await this.commands
      .multi()
      .incr(counter)
      .expire(counter, BUSY_WINDOW_SECONDS)
      .rpush(inbox, JSON.stringify(job))
      .expire(inbox, INBOX_SECONDS)
      .exec();
    for (const [error] of replies ?? []) if (error) throw error;
    const count = replies?.[0]?.[1];
    await this.queue.add("review", job, {
      priority: Math.min(LOWEST_PRIORITY, Number(count)),
      deduplication: { id: keyOf(job), keepLastIfActive: true },
      removeOnComplete: true,
      removeOnFail: { count: 100 },
    });
  }

  work(handler: Handler, concurrency: number): void {
    const { prefix, lockMs } = this.options;
    const connection = this.connect({ maxRetriesPerRequest: null });
    const slots = new Slots(concurrency, () => this.resize(slots.capacity));
    this.worker = new Worker<Job>(
      QUEUE_NAME,
      async (stored, token = "") => {
        const renewal = this.keepLocked(stored, token);
        const outcome = await this.attempt(stored, handler, slots).catch((error: unknown) => {
          this.log.error(`Queue: ${messageOf(error)}`);
          return { retryInMs: AFTER_REDIS_ERROR_MS };
        });
        clearInterval(renewal);
        if (!outcome) return;
        await stored.moveToDelayed(Date.now() + outcome.retryInMs, token);
        throw new DelayedError();
      },
      // The handler gives up on a job that keeps killing its worker, and says so on the pull request.
      {
        connection,
        prefix,
        concurrency,
        lockDuration: lockMs,
        skipLockRenewal: true,
        stalledInterval: lockMs / 2,
        maxStalledCount: 1000,
      },
    ).on("error", (error) => this.log.error(`Queue: ${messageOf(error)}`));
  }

  /** A write, since a Redis that is out of memory, or cannot save, still answers PING. */
  async probe(): Promise<void> {
    await this.commands.set(`${this.options.prefix}:probe`, "", "EX", PROBE_SECONDS);
  }

  async depth(): Promise<number> {
    return this.queue.getJobCountByTypes("waiting", "prioritized", "delayed", "active");
  }

  async close(): Promise<void> {
    await this.worker?.close();
    await this.queue.close();
    for (const connection of this.connections) connection.disconnect();
  }

  /** BullMQ drops a job whose key is waiting already, and keeps only the last behind a running one. So each is listed here too. */
  private inboxOf(job: Job): string {
    return `${this.options.prefix}:inbox:${keyOf(job)}`;
  }

  /**
   * BullMQ renews locks by job and not by attempt. When a job comes back quickly, the end of one attempt can stop the
   * renewal for the next, and the job then runs twice at once.
   */
  private keepLocked(stored: StoredJob<Job>, token: string): NodeJS.Timeout {
    const { lockMs } = this.options;
    return setInterval(() => {
      stored.extendLock(token, lockMs).catch((error: unknown) => this.log.error(`Queue: ${messageOf(error)}`));
    }, lockMs / 4);
  }

  private resize(concurrency: number): void {
    const { worker } = this;
    if (!worker) return;
    const isMore = concurrency > worker.concurrency;
    worker.concurrency = concurrency;
    // A worker that was full would not see the new number until a job ends. Resuming wakes it.
    if (isMore) void worker.pause(true).then(() => worker.resume());
  }

  /** BullMQ cannot pass over one installation's jobs, so they are taken and put back. */
  private async putBack({ id = "" }: StoredJob<Job>): ReturnType<Handler> {
    // "ats" is where BullMQ counts `attemptsStarted`, and this was no attempt.
    await this.commands.hincrby(this.queue.toKey(id), "ats", -1);
    const { shortest, perJob, longest } = TURN_WAIT_MS;
    return { retryInMs: Math.min(longest, shortest + perJob * (await this.queue.getDelayedCount())) };
  }

  private async attempt(stored: StoredJob<Job>, handler: Handler, slots: Slots): ReturnType<Handler> {
    const { data: own } = jobSchema.safeParse(stored.data);
    const listed = own ? await this.commands.lrange(this.inboxOf(own), 0, -1) : [];
    const { data: others } = jobSchema.array().safeParse(listed.map((text): unknown => JSON.parse(text)));
    if (!own || !others) {
      this.log.error(`Job ${stored.id ?? ""} is from a later release. It is left for a worker that can read it.`);
      return { retryInMs: UNREADABLE_JOB_WAIT_MS };
    }
    if (!slots.admits(own.installationId)) return this.putBack(stored);
    const slot = slots.take(own.installationId);
    try {
      const job = others.reduce((merged, other) => mergeJobs(merged, other, stored.attemptsStarted > 1), own);
      await stored.updateData(job);
      await this.commands.ltrim(this.inboxOf(job), listed.length, -1);
      const save = (changed: Job): Promise<void> => stored.updateData(changed);
      return await handler({ job, number: stored.attemptsStarted, save, leaveSlot: slot.leave });
    } finally {
      slot.end();
    }
  }

  private connect(options: { commandTimeout?: number; maxRetriesPerRequest: number | null }): Redis {
    const connection = new Redis(this.options.url, options).on("error", (error: unknown) =>
      this.log.error(`Redis: ${messageOf(error)}`),
    );
    this.connections.push(connection);
    return connection;
  }
}
