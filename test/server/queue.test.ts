import { randomUUID } from "node:crypto";
import { readdirSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { Worker } from "bullmq";
import { describe, expect, inject, onTestFinished, test, vi } from "vitest";
import { EmbeddedQueue } from "../../src/server/queue/embedded-queue.js";
import type { Job } from "../../src/server/queue/job.js";
import { RedisQueue } from "../../src/server/queue/redis-queue.js";
import { scratch } from "../support/scratch.js";

const url = inject("redisUrl");
const log = { error: () => {} };
const job = (pullNumber: number, fields = {}): Job => ({
  version: 1,
  installationId: 1,
  owner: "acme",
  repo: "ledger",
  pullNumber,
  headSha: "a",
  rerun: false,
  ...fields,
});
const drained = (queue) => vi.waitFor(async () => expect(await queue.depth()).toBe(0), 10_000);

const OPENERS = {
  embedded: (place: string) => EmbeddedQueue.open(place, log),
  redis: (place: string) => RedisQueue.open({ url, prefix: place, lockMs: 5000 }, log),
};

for (const [kind, opener] of Object.entries(OPENERS)) {
  describe.skipIf(kind === "redis" && !url)(kind, () => {
    async function open(place = kind === "redis" ? randomUUID() : scratch()) {
      const queue = await opener(place);
      onTestFinished(() => queue.close());
      return { queue, place };
    }

    test("keeps jobs over a restart", async () => {
      const first = await open();
      await first.queue.add(job(1));
      await first.queue.close();
      const { queue } = await open(first.place);
      const seen = [];
      queue.work(async (attempt) => void seen.push(attempt.job), 1);
      await drained(queue);
      expect(seen).toEqual([job(1)]);
    });

    test("runs one job for a pull request, and one more for all that came meanwhile", async () => {
      const { queue } = await open();
      const events = [];
      await queue.add(job(1));
      await queue.add(job(1));
      queue.work(async ({ job: { headSha } }) => {
        events.push(`start ${headSha}`);
        if (headSha === "a") for (const newer of "bc") await queue.add(job(1, { headSha: newer }));
        await setTimeout(100);
        events.push(`end ${headSha}`);
      }, 4);
      await drained(queue);
      expect(events).toEqual(["start a", "end a", "start c", "end c"]);
    });

    test("loses no Re-run and no push that arrives behind another job", async () => {
      const { queue } = await open();
      const push = (headSha: string, before: string) =>
        job(1, { headSha, announced: [{ headSha, former: { headSha: before } }] });
      const addAll = async (...jobs: Job[]) => {
        for (const each of jobs) await queue.add(each);
      };
      await addAll(push("b", "a"), job(1, { rerun: true }), push("c", "b"));
      const seen = [];
      queue.work(async (attempt) => {
        if (seen.push(attempt.job) === 1) await addAll(job(1, { rerun: true }), push("e", "d"), push("d", "c"));
      }, 1);
      await drained(queue);
      expect(seen.map(({ rerun, announced }) => [rerun, announced.map(({ headSha }) => headSha)])).toEqual([
        [true, ["c"]],
        [true, ["e", "d"]],
      ]);
    });

    test("keeps each request for a fix apart from the review, and from other requests", async () => {
      const { queue } = await open();
      const fix = (id: string) =>
        job(1, { version: 2, kind: "fix", request: { id, kind: "style", login: "a", saw: { headSha: "a" } } });
      for (const each of [job(1), fix("one"), fix("two"), fix("one")]) await queue.add(each);
      expect(await queue.depth()).toBe(3);
    });

    test("lets no installation starve another", async () => {
      const { queue } = await open();
      for (let number = 1; number <= 20; number++) await queue.add(job(number));
      await queue.add(job(1, { installationId: 2 }));
      const order = [];
      queue.work(async (attempt) => void order.push(attempt.job.installationId), 1);
      await drained(queue);
      expect(order).toHaveLength(21);
      // Redis counts recent jobs in windows, one of which may have ended among the twenty.
      expect(order.indexOf(2)).toBeLessThanOrEqual(2);
    });

    test("counts no attempt while a job waits for its installation's share", async () => {
      const { queue } = await open();
      for (const number of [1, 2, 3]) await queue.add(job(number));
      await queue.add(job(1, { installationId: 2 }));
      const numbers = [];
      let [running, most] = [0, 0];
      queue.work(async ({ job: { installationId }, number, leaveSlot }) => {
        numbers.push(number);
        if (installationId === 2) return;
        most = Math.max(most, ++running);
        leaveSlot();
        await setTimeout(300);
        running--;
      }, 1);
      await drained(queue);
      expect([numbers, most]).toEqual([[1, 1, 1, 1], 1]);
    });

    test("tries again after the wait, with the saved job and the next number", async () => {
      const { queue } = await open();
      await queue.add(job(1));
      const attempts = [];
      queue.work(async ({ job: given, number, save }) => {
        attempts.push({ number, headSha: given.headSha, at: Date.now() });
        await save({ ...given, headSha: "saved" });
        return number === 1 ? { retryInMs: 200 } : undefined;
      }, 1);
      await drained(queue);
      expect(attempts).toMatchObject([
        { number: 1, headSha: "a" },
        { number: 2, headSha: "saved" },
      ]);
      expect(attempts[1].at - attempts[0].at).toBeGreaterThanOrEqual(200);
    });

    test("finishes the running job on closing, and keeps the rest", async () => {
      const { queue, place } = await open();
      for (const number of [1, 2]) await queue.add(job(number));
      const events = [];
      queue.work(async () => {
        events.push("start");
        await setTimeout(300);
        events.push("end");
      }, 1);
      await vi.waitFor(() => expect(events).toContain("start"), { interval: 5, timeout: 10_000 });
      await queue.close();
      expect([events, await (await open(place)).queue.depth()]).toEqual([["start", "end"], 1]);
    });
  });
}

test.skipIf(!url)("a job that comes back before Redis's last reply about it keeps its lock", async () => {
  const queue = await RedisQueue.open({ url, prefix: randomUUID(), lockMs: 2000 }, log);
  onTestFinished(() => queue.close());
  let onComeBack: () => void;
  const comeBack = new Promise<void>((resolve) => (onComeBack = resolve));
  // On putting a job back, BullMQ asks for the next under the same token. That reply is held until the job runs again.
  const { moveToActive } = Worker.prototype;
  const tokens = new Set();
  const spy = vi.spyOn(Worker.prototype, "moveToActive").mockImplementation(async function (token, name) {
    const isAfterPuttingBack = tokens.has(token);
    tokens.add(token);
    const next = await moveToActive.call(this, token, name);
    if (isAfterPuttingBack && !next) await comeBack;
    return next;
  });
  onTestFinished(() => spy.mockRestore());
  await queue.add(job(1));
  const numbers = [];
  queue.work(async ({ number }) => {
    if (numbers.push(number) === 1) return { retryInMs: 300 };
    onComeBack();
    await setTimeout(5000);
  }, 4);
  await vi.waitFor(async () => expect(await queue.depth()).toBe(0), 30_000);
  expect(numbers).toEqual([1, 2]);
});

test("the embedded queue opens version 1 records, and leaves a damaged one in place", async () => {
  const stored =
    '{"version":1,"job":{"version":1,"installationId":1,"owner":"acme","repo":"ledger","pullNumber":5,"headSha":"a","rerun":false},"attempts":2,"dueAt":0}';
  const folder = scratch({
    "d30b4f0eb5a1e365c1064b70e0b2e99f4f2abe3d53909f1bb592d74a226a4e2b.json": stored,
    "damaged.json": "{",
  });
  const errors = [];
  const queue = await EmbeddedQueue.open(folder, { error: (message) => errors.push(message) });
  const seen = [];
  queue.work(async (attempt) => void seen.push([attempt.job, attempt.number]), 1);
  await drained(queue);
  await queue.close();
  expect(seen).toEqual([[job(5), 3]]);
  expect([readdirSync(folder), errors]).toEqual([
    ["damaged.json"],
    [expect.stringContaining("damaged.json is damaged")],
  ]);
});
