import { describe, expect, test } from "vitest";
import { API, block, botWith, CALL, CONFIG, NAMED_CALL, suggestionOf } from "../support/bot.js";
import { BOT } from "../support/fake-github.js";

const PERSON = { login: "octocat", type: "User" };

async function reviewed(job = block(CALL)) {
  const bot = await botWith({ "api.pks": API }, { "job.sql": job });
  await bot.notify();
  return bot;
}

describe("no repeats", () => {
  test("after a redelivery, a push, a rebase or a force-push", async () => {
    const bot = await reviewed();
    await bot.notify();
    expect(bot.github.checkRuns).toHaveLength(1);
    await bot.push({ "job.sql": block("null;", CALL.toUpperCase().replace("'A', 'B'", "'a',   'b'")) });
    bot.pull.base = bot.repository.commit("main", { "api.pks": `-- moved\n${API}` });
    await bot.push({ "job.sql": `\n\n\n${block(CALL)}` }, "main");
    expect([bot.pull.reviews.length, bot.github.checkRuns.length]).toEqual([1, 3]);
    expect(suggestionOf(bot.pull.comments[0])).toBeDefined();
  });

  test("after a 502 that hid a stored review", async () => {
    const bot = await botWith({ "api.pks": API }, { "job.sql": block(CALL) });
    bot.github.fail(/POST .*reviews/, { status: 502, stored: true });
    await bot.notify();
    expect(bot.pull.reviews).toHaveLength(1);
    expect(bot.github.checkRuns).toMatchObject([{ conclusion: "success" }]);
  });

  test("a 502 that stored nothing loses nothing", async () => {
    const bot = await botWith({ "api.pks": API }, { "job.sql": block(CALL) });
    bot.github.fail(/POST .*reviews/, { status: 502, times: 2 });
    bot.github.fail(/POST .*check-runs/, { status: 502, stored: true });
    bot.github.fail(/GET .*trees/, { status: 503, times: 2 });
    await bot.notify();
    expect([bot.pull.reviews.length, bot.github.checkRuns.length]).toEqual([1, 1]);
  });

  test("a second call that is just like the first gets its own comment, and each is closed for itself", async () => {
    const bot = await reviewed();
    await bot.push({ "job.sql": block(CALL, "null;", `${CALL} -- again`) });
    expect(bot.pull.comments.map(({ line }) => line)).toEqual([2, 4]);
    await bot.push({ "job.sql": block(NAMED_CALL, "null;", `${CALL} -- again`) });
    expect(bot.pull.comments.map(({ isMinimized }) => isMinimized)).toEqual([true, undefined]);
  });

  test("a renamed file keeps its comments", async () => {
    const old = Array.from({ length: 10 }, (_, at) => `api.send(p_to => '${at}', p_subject => 'b');`);
    const bot = await botWith({ "api.pks": API, "a.sql": block(...old) }, { "a.sql": block(...old, CALL) });
    await bot.notify();
    await bot.push({ "a.sql": null, "b.sql": block(...old, CALL) });
    expect(bot.pull.comments).toHaveLength(1);
  });

  test("a comment of marker version 1 is recognised", async () => {
    const bot = await botWith({ "api.pks": API }, { "job.sql": block(CALL) });
    const body = '<!-- plsql-review {"v":1,"head":"0000000","ids":["589ad3ab295b1f7f"]} -->\nName the arguments.';
    bot.github.addComment(bot.pull, { user: BOT, path: "job.sql", line: 2, body });
    await bot.notify();
    expect([bot.pull.reviews, bot.pull.comments[0].body]).toEqual([[], body]);
  });

  test("the cap holds for the whole pull request, errors first", async () => {
    const calls = [1, 2, 3, 4].map((number) => `api.send('${number}', 'b', true);`);
    const bot = await botWith(
      { "api.pks": API, [CONFIG]: "review: { maxComments: 2 }" },
      { "job.sql": block(...calls, "api.send;") },
    );
    await bot.notify();
    expect(bot.pull.comments.map(({ line }) => line)).toEqual([6, 2]);
    expect(bot.annotations()).toEqual([
      "job.sql:3 named-notation",
      "job.sql:4 named-notation",
      "job.sql:5 named-notation",
    ]);
    expect(bot.check().output.summary).toContain("3 comments did not fit");
    expect(bot.check().output.summary).toContain("| `named-notation` | suggestion | 4 |");
    await bot.push({ "other.txt": "" });
    expect(bot.pull.comments).toHaveLength(2);
  });
});

describe("a fixed finding", () => {
  test.each([false, true])("says so and folds away; may resolve: %s", async (canResolve) => {
    const bot = await reviewed();
    bot.github.canResolve = canResolve;
    await bot.push({ "job.sql": block(NAMED_CALL) });
    const [comment] = bot.pull.comments;
    expect(comment.body).toContain(`Fixed as of ${bot.pull.head.slice(0, 7)}`);
    expect([suggestionOf(comment), comment.isMinimized, comment.resolvedBy]).toEqual([
      undefined,
      true,
      canResolve ? BOT.login : undefined,
    ]);
  });

  test("that comes back reopens its comment", async () => {
    const bot = await reviewed();
    bot.github.canResolve = true;
    const text = () => bot.pull.comments[0].body.replace(/^.*\n/, "");
    const original = text();
    await bot.push({ "job.sql": block(NAMED_CALL) });
    await bot.push({ "job.sql": block(CALL) });
    expect(bot.pull.comments).toMatchObject([{ isMinimized: false, resolvedBy: undefined }]);
    expect(text()).toBe(original);
  });

  test("with replies stays in view", async () => {
    const bot = await reviewed();
    bot.github.canResolve = true;
    bot.github.addComment(bot.pull, {
      user: PERSON,
      path: "job.sql",
      line: 2,
      body: "Why?",
      in_reply_to_id: bot.pull.comments[0].id,
    });
    await bot.push({ "job.sql": block(NAMED_CALL) });
    expect(bot.pull.comments.map(({ isMinimized, resolvedBy }) => isMinimized ?? resolvedBy)).toEqual([
      undefined,
      undefined,
    ]);
    expect(bot.pull.comments[0].body).toContain("Fixed as of");
  });

  test("is not claimed for a file that could not be read", async () => {
    const bot = await reviewed();
    await bot.push({ "job.sql": block(CALL.replace(");", ") what;")) });
    expect(bot.pull.comments[0].body).not.toContain("Fixed");
    expect(bot.check().output.summary).toMatch(
      /Not read in full, so this change may break more .*\n\n.*job.sql:2.*syntax not understood/,
    );
  });
});

describe("what people did", () => {
  test("a thread that a person resolved stays quiet", async () => {
    const bot = await reviewed();
    const [comment] = bot.pull.comments;
    const before = structuredClone(Object.assign(comment, { resolvedBy: PERSON.login }));
    await bot.push({ "job.sql": block("null;", CALL) });
    expect(bot.annotations()).toEqual([]);
    await bot.push({ "job.sql": block(NAMED_CALL) });
    expect(bot.pull.comments).toEqual([before]);
  });

  test("a person's comment with our marker is neither trusted nor touched", async () => {
    const bot = await reviewed();
    const copy = structuredClone(Object.assign(bot.pull.comments[0], { user: PERSON }));
    await bot.push({ "other.txt": "" });
    expect(bot.pull.comments).toHaveLength(2);
    await bot.push({ "job.sql": block(NAMED_CALL) });
    expect(bot.pull.comments[0]).toEqual(copy);
  });
});
