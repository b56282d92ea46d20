import { expect, test } from "vitest";
import { actionWith } from "../support/action.js";
import { API, block, botWith, BROKEN_CALL, CALL, NAMED_CALL } from "../support/bot.js";
import { GIBBERISH, LFS_POINTER, pastSizeLimit } from "../support/unread.js";

const BASE = { "api.pks": API, "job.sql": block(NAMED_CALL) };
const ONE_GAP = "1 file was not read in full";

test.each([
  ["syntax not understood", { "a.sql": block(GIBBERISH) }],
  ["limit of 16 MB", { "api.pks": pastSizeLimit(API) }],
  ["Git LFS", { "api.pks": LFS_POINTER }],
  ["looks like PL/SQL", { "api.pks": null, "api.spec": API }],
])("the check is neutral, and its title says so: %s", async (reason, head) => {
  const bot = await botWith(BASE, head);
  await bot.notify();
  const output = { title: ONE_GAP, summary: expect.stringContaining(reason) };
  expect(bot.check()).toMatchObject({ conclusion: "neutral", output });
  expect(bot.pull.comments).toEqual([]);
});

test("an error still fails the check, and a push that can be read passes it", async () => {
  const bot = await botWith(BASE, { "a.sql": block(GIBBERISH), "b.sql": block(BROKEN_CALL) });
  await bot.notify();
  expect(bot.check()).toMatchObject({ conclusion: "failure", output: { title: `1 error; ${ONE_GAP}` } });
  await bot.push({ "b.sql": block(CALL) });
  expect(bot.check()).toMatchObject({ conclusion: "neutral", output: { title: `1 suggestion; ${ONE_GAP}` } });
  await bot.push({ "a.sql": null });
  expect(bot.check()).toMatchObject({ conclusion: "success", output: { title: "1 suggestion" } });
});

test.each([100_000, 2])("a submodule makes it neutral, in a tree that is cut at %i entries", async (entries) => {
  const bot = await botWith(BASE, {});
  bot.hosted.data.mostTreeEntries = entries;
  bot.repository.git("update-index", "--add", "--cacheinfo", `160000,${"1".repeat(40)},vendor/lib`);
  bot.repository.git("commit", "--quiet", "--message", "Add a submodule");
  bot.github.moveHead(bot.pull, bot.repository.git("rev-parse", "HEAD"));
  await bot.notify();
  expect(bot.check()).toMatchObject({ conclusion: "neutral", output: { title: ONE_GAP } });
  expect(bot.check().output.summary).toMatch(/^### Not read in full.*\n\n.*vendor\/lib.*a submodule/);
});

test("the Action warns, and says so in its summary's heading", async () => {
  const { status, log, summary } = await (await actionWith(BASE, { "a.sql": block(GIBBERISH) })).run();
  expect([status, summary.split("\n")[0]]).toEqual([0, `## plsql-review: ${ONE_GAP}`]);
  expect(log).toContain(`::warning title=plsql-review::This review is neutral: ${ONE_GAP}.`);
});
