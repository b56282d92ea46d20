import { randomUUID } from "node:crypto";
import { describe, expect, inject, test, vi } from "vitest";
import { API, block, botWith, BROKEN_CALL, REPOSITORY } from "../support/bot.js";
import { deliver, pullRequestPayload } from "../support/webhooks.js";

const url = inject("redisUrl");

for (const kind of ["embedded", "redis"]) {
  describe.skipIf(kind === "redis" && !url)(kind, () => {
    test.each([
      { step: "post annotations", held: /PATCH .*ledger\/check-runs/, slots: 4, busy: [7], running: 4 },
      { step: "post annotations", held: /PATCH .*ledger\/check-runs/, slots: 1, busy: [7], running: 1 },
      { step: "post reviews", held: /POST .*ledger\/pulls/, slots: 2, busy: [7, 8, 9], running: 6 },
      { step: "read", held: /ledger\/compare/, slots: 4, busy: [7], running: 3 },
    ])("with $slots slots, others get their turn while $busy $step", async ({ held, slots, busy, running }) => {
      const queue = kind === "redis" ? { REDIS_URL: url, REDIS_PREFIX: randomUUID() } : {};
      const head = { "job.sql": block(...Array<string>(90).fill(BROKEN_CALL)) };
      const bot = await botWith({ "api.pks": API }, head, {}, { CONCURRENCY: `${slots}`, ...queue });
      const { github, pull } = bot;
      const open = (name: string, number: number, installation: number) =>
        deliver(
          bot.port(),
          "pull_request",
          pullRequestPayload("opened", name, installation, github.openPull(name, number, { ...range })),
        );
      const range = { base: pull.base, head: pull.head };
      let [waiting, release] = [0, () => {}];
      const released = new Promise<void>((resolve) => (release = resolve));
      github.interceptors.push(({ route }) => (held.test(route) && ++waiting ? released : undefined));
      let opened = 0;
      try {
        for (const installation of busy)
          for (let count = 0; count <= slots; count++) await open(REPOSITORY, ++opened, installation);
        await vi.waitFor(() => expect(waiting).toBe(running), 30_000);
        github.addRepository("other/shop", bot.repository, pull.base);
        await open("other/shop", 1, 99);
        await vi.waitFor(
          () => expect(github.checkRuns.find(({ repository }) => repository === "other/shop").status).toBe("completed"),
          30_000,
        );
        expect(waiting).toBe(running);
      } finally {
        release();
      }
      await bot.idle();
      const { length } = bot.github.checkRuns.find(({ repository }) => repository === "other/shop").annotations;
      expect(length).toBeGreaterThan(50);
      expect(github.checkRuns.map(({ status, annotations }) => [status, annotations.length])).toEqual(
        Array(opened + 1).fill(["completed", length]),
      );
    });
  });
}
