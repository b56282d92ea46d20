import { describe, expect, test } from "vitest";
import { requestInComment } from "../../src/github/fix/request.js";
import { actionWith } from "../support/action.js";
import { API, block, botWith, CALL, REPOSITORY } from "../support/bot.js";
import { BOT } from "../support/fake-github.js";
import { commentPayload } from "../support/webhooks.js";

test.each([
  ["/plsql-review help", "help"],
  ["Hm.\r\n /PLSQL-Review ", "help"],
  ["/plsql-review fxi", "mistyped"],
  ["/plsql-review fix caller", "mistyped"],
  ["/plsql-review fix.", "mistyped"],
  ["/plsql-review: fix", "mistyped"],
  ["/plsql-review-fix", "mistyped"],
  ["/plsql-reveiw fix", "mistyped"],
  ["/plsql review fix callers", "mistyped"],
  ["/plsqlreview help", "mistyped"],
  ["/plsql-review fxi\n/plsql-review fix", "style"],
  ["/plsql-reviewer fix", undefined],
  ["/plsql-review/docs/action.md is wrong", undefined],
  ["/plsql-review.yml is missing", undefined],
  ["/sql-review fix", undefined],
  ["See /plsql-review help", undefined],
  ["> /plsql-review help", undefined],
  ["`/plsql-review help`", undefined],
  ["```\n/plsql-review fxi\n```", undefined],
  ['<!-- plsql-review-answer {"v":1} -->\n/plsql-review fix', undefined],
])("the comment %j is %s", (body, meaning) => {
  const comment = { id: 1, body, created_at: "", user: { login: "someone", type: "User" } };
  const request = requestInComment({ action: "created", issue: { number: 1, pull_request: {} }, comment });
  expect(request?.kind === "help" && request.isMistyped ? "mistyped" : request?.kind).toBe(meaning);
});

const FILES = [{ "api.pks": API }, { "job.sql": block(CALL) }] as const;
const WAYS = {
  async app() {
    const bot = await botWith(...FILES);
    return { ...bot, announce: (payload: object) => bot.send("issue_comment", payload) };
  },
  async action() {
    const world = await actionWith(...FILES);
    return { ...world, announce: async (payload: object) => expect((await world.run(payload)).status).toBe(0) };
  },
};

describe.each(Object.entries(WAYS))("the %s", (_, open) => {
  async function conversation() {
    const { github, pull, announce } = await open();
    const write = (text: string, login = "maintainer", type = "User") =>
      commentPayload(REPOSITORY, 7, pull, github.say(pull, { login, type }, text));
    const answers = () => pull.conversation.filter(({ user }) => user === BOT).map(({ body }) => body);
    return { github, announce, write, answers };
  }

  test("answers a mistyped command once, behind a 502 and a redelivery, and quotes none of it", async () => {
    const { github, announce, write, answers } = await conversation();
    github.fail(/POST .*issues/, { status: 502, stored: true });
    const payload = write("/plsql-review fxi @everyone\n/plsql-review fiks");
    await announce(payload);
    await announce(payload);
    expect(answers()).toEqual([
      expect.stringMatching(/@maintainer That is not a command[^]*`\/plsql-review fix callers`/),
    ]);
    expect(answers()[0]).not.toMatch(/fxi|everyone/);
  });

  test("answers neither a bot, nor its own answer under a person's name", async () => {
    const { announce, write, answers } = await conversation();
    await announce(write("/plsql-review help"));
    const [answer] = answers();
    for (const text of [answer, answer.replace(/^.*\n/, "")]) await announce(write(text));
    await announce(write("/plsql-review help", "other[bot]", "Bot"));
    expect(answers()).toEqual([expect.stringContaining("@maintainer The commands are")]);
  });

  test("answers a writer each time, and anyone else once", async () => {
    const { announce, write, answers } = await conversation();
    for (const login of ["maintainer", "stranger", "maintainer", "stranger"])
      await announce(write("/plsql-review what", login));
    expect(answers().map((body) => /@(\w+)/.exec(body)[1])).toEqual(["maintainer", "stranger", "maintainer"]);
  });
});
