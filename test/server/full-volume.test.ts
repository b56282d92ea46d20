import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { Redis } from "ioredis";
import { describe, expect, inject, onTestFinished, test } from "vitest";
import { diskAt, dropPacks } from "../../src/index/cache/disk.js";
import { BlobStore } from "../../src/github/blob-store.js";
import { blobSha } from "../../src/snapshot/snapshot.js";
import { API, block, botWith, BROKEN_CALL, CALL, REPOSITORY } from "../support/bot.js";
import { startRedis } from "../support/redis-server.js";
import { scratch } from "../support/scratch.js";
import { canMount, fill, freeBytes, smallVolume } from "../support/small-volume.js";
import { deliver, pullRequestPayload } from "../support/webhooks.js";

const BASE = { "api.pks": API };
const HEAD = { "job.sql": block(CALL) };
const bulky = (count: number, call: string) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, at) => [`${at}.sql`, block(call, `-- ${at} ${"x".repeat(20_000)}`)]),
  );

async function ping(port: number) {
  const reply = await fetch(`http://127.0.0.1:${port}/ping`);
  return `${reply.status} ${(await reply.text()).trim()}`;
}

describe.skipIf(!canMount)("on a small volume", () => {
  test.each(["size=1m", "nr_inodes=60"])("with %s, a repository that does not fit is reviewed", async (limit) => {
    const volume = await smallVolume(limit);
    const bot = await botWith({ ...BASE, ...bulky(100, CALL) }, bulky(100, BROKEN_CALL), {}, { DATA_DIR: volume });
    await bot.notify();
    expect(bot.check().output.title).toMatch(/^100 errors/);
    expect(bot.count(/git\/blobs/)).toBeLessThan(10);
    expect([freeBytes(volume) > 64 * 1024, await ping(bot.port())]).toEqual([true, "200 PONG"]);
  });

  const hex = (count: number, digits: number) => count.toString(16).padStart(digits, "0");
  test.each([
    ["blobs/9/00", (count: number) => hex(count, 40)],
    ["index", (count: number) => `${hex(0, 24)}-0000000000000-${hex(count, 36)}.pack`],
    ["index", (count: number) => `${hex(0, 24)}-0000000000000-${hex(count, 36)}.part`],
  ])("a restart recovers from a volume that %s has filled", async (folder, nameOf) => {
    const volume = await smallVolume("size=1m");
    const bot = await botWith(BASE, HEAD, {}, { DATA_DIR: volume });
    await bot.restart(() => {
      mkdirSync(join(volume, folder), { recursive: true });
      fill((count) => join(volume, folder, nameOf(count)));
    });
    await bot.notify();
    expect([bot.pull.reviews.length, await ping(bot.port())]).toEqual([1, "200 PONG"]);
  });

  test("when something else fills it, the caches give way, and only then does /ping fail", async () => {
    const volume = await smallVolume("size=1m");
    const bot = await botWith(BASE, HEAD, {}, { DATA_DIR: volume });
    const other = join(volume, "other");
    await bot.notify();
    fill(() => other);
    await bot.push({ "job.sql": block(BROKEN_CALL) });
    expect(bot.check().output.title).toMatch(/^1 error/);

    do fill(() => other);
    while ((await ping(bot.port())) === "200 PONG");
    expect(await ping(bot.port())).toBe("503 The queue cannot store a job (ENOSPC).");
    const files = readdirSync(volume, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
    expect(files.map(({ name }) => name)).toEqual(["other"]);
    expect(await deliver(bot.port(), "pull_request", pullRequestPayload("opened", REPOSITORY, 7, bot.pull))).toBe(500);

    bot.github.requests.length = 0;
    await bot.restart();
    await bot.restart();
    expect([await ping(bot.port()), bot.count(/deliveries/)]).toEqual([expect.stringMatching(/^503/), 0]);
    rmSync(other);
    expect(await ping(bot.port())).toBe("200 PONG");
    await bot.push(HEAD);
    expect(bot.check().conclusion).toBe("success");
  });

  test("a pack that is being written stops short of the end, and gives its room back while it is open", async () => {
    const volume = await smallVolume("size=4m");
    const [first, second] = ["first", "second"].map((scope) => diskAt(volume).open(scope));
    for (let at = 0; at < 2; at++) first.put(`${at}`, randomBytes(1024 * 1024));
    const large = randomBytes(1900 * 1024);
    second.put("large", large);
    expect([freeBytes(volume), second.get("large")?.equals(large)]).toEqual([2 * 1024 * 1024, true]);
    expect([dropPacks(volume), freeBytes(volume), first.get("0")]).toEqual([true, 4 * 1024 * 1024, undefined]);
    for (const bytes of [first, second]) bytes.close();
    expect(dropPacks(volume)).toBe(false);
  });
});

test("a file that is larger than the whole store is served, and leaves nothing on disk", async () => {
  const folder = scratch();
  const store = await BlobStore.open(folder, 8192);
  const bytes = randomBytes(10_000);
  await store.put("7", blobSha(bytes), bytes);
  expect([await store.get("7", blobSha(bytes)), existsSync(join(folder, "7"))]).toEqual([bytes, false]);
});

test.skipIf(!inject("redisUrl"))("/ping fails while Redis is out of memory, or gone", async () => {
  const { url, stop } = await startRedis();
  onTestFinished(stop);
  const bot = await botWith({}, {}, {}, { REDIS_URL: url, ROLE: "receiver" });
  const redis = new Redis(url);
  await redis.config("SET", "maxmemory", "1");
  expect(await ping(bot.port())).toMatch(/^503/);
  await redis.config("SET", "maxmemory", "0");
  expect(await ping(bot.port())).toBe("200 PONG");
  redis.disconnect();
  stop();
  await expect.poll(() => ping(bot.port()), { timeout: 20_000 }).toMatch(/^503/);
});
