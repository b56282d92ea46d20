// The GitHub Action. It reads the pull request through the API, and needs no checkout of it.
import { appendFile } from "node:fs/promises";
import { messageOf, UserError } from "../base/errors.js";
import { code } from "../base/escaping.js";
import { ConfigError } from "../config/parse.js";
import { type Announcement, announcementOf, lagBehind, NOT_SHOWN_NOTE } from "../github/announcement.js";
import { unlessRefused } from "../github/failures.js";
import { Answers } from "../github/fix/answers.js";
import { fixOnRequest } from "../github/fix/fix-on-request.js";
import { helpFor } from "../github/fix/help.js";
import { type Request, requestInComment } from "../github/fix/request.js";
import type { Advice } from "../github/fix/wording.js";
import { type CommitRange, getPullRequest } from "../github/pull-request.js";
import { remoteConfig } from "../github/remote-config.js";
import { type Published, reviewCommits, reviewPullRequest } from "../github/review-pull-request.js";
import { type TokenAccess, type TokenAttempt, withToken } from "../github/token-review.js";
import { isSparedDraft, verdictOn, verdictOnMistakes } from "../github/verdict.js";
import { createEngine } from "../project/engine.js";
import { githubFormat, workflowCommand } from "../report/github.js";
import { readEvent, type WorkflowEvent } from "./event.js";

interface Result {
  status: number;
  log: string;
  summary?: { title: string; text: string };
}

const COULD_NOT_RUN = 2;
const COULD_NOT_REVIEW = "the review could not be made";
const ADVICE: Advice = {
  toGrant: `To allow it, give the workflow's job ${code("contents: write")} under ${code("permissions")}.`,
  afterCommit: `A commit made with ${code("GITHUB_TOKEN")} does not start workflows as a person's push does, so its checks may need starting.`,
};

const passed = (reason: string): Result => ({ status: 0, log: `${reason}\n` });
const annotation = (level: "error" | "warning", message: string): string =>
  workflowCommand(level, message, { title: "plsql-review" });

function resultOf(published: Published): Result {
  const { conclusion, title, summary, findings = [] } = verdictOn(published);
  const format = githubFormat();
  // A job cannot end as neutral, so a warning says it.
  const end = conclusion === "neutral" ? annotation("warning", `This review is neutral: ${title}.`) : `${title}.\n`;
  const log = `${format.findings(findings, undefined)}${format.end(published.review.coverage, {})}${end}`;
  return { status: Number(conclusion === "failure"), log, summary: { title, text: summary } };
}

async function misconfigured(attempt: TokenAttempt, range: CommitRange, error: ConfigError): Promise<Result> {
  const { conclusion, summary: text } = await verdictOnMistakes(attempt, range, error);
  const summary = { title: COULD_NOT_REVIEW, text };
  return conclusion === "neutral"
    ? { status: 0, log: annotation("warning", `${error.message}\nThis change mends it.`), summary }
    : { status: COULD_NOT_RUN, log: annotation("error", error.message), summary };
}

/** The job's result goes to the event's commit, so that is the one to judge, whichever the API gives as the head. */
async function judgePull(
  attempt: TokenAttempt,
  number: number,
  announced: Announcement,
): Promise<Result | "superseded" | "waiting"> {
  const { client, repository, isLast } = attempt;
  const pull = await getPullRequest(client, repository, number);
  if (!isLast && (await lagBehind(announced, client, repository, pull)) !== "none") return "waiting";
  const config = await remoteConfig(client, repository);
  if (isSparedDraft(pull, config)) return passed("Drafts are not reviewed, unless review.drafts is set.");
  const range = { baseSha: pull.baseSha, headSha: announced.headSha };
  if (config instanceof ConfigError) return misconfigured(attempt, range, config);
  const published =
    pull.headSha === range.headSha
      ? await reviewPullRequest({ ...attempt, pull, config, post: true })
      : await reviewCommits({ ...attempt, config, repositoryUrl: pull.repositoryUrl }, range, [NOT_SHOWN_NOTE]);
  return published === "superseded" ? published : resultOf(published);
}

async function judgeGroup(attempt: TokenAttempt, range: CommitRange, repositoryUrl: string): Promise<Result> {
  const config = await remoteConfig(attempt.client, attempt.repository);
  if (config instanceof ConfigError) return misconfigured(attempt, range, config);
  return resultOf(await reviewCommits({ ...attempt, config, repositoryUrl }, range));
}

async function respond(attempt: TokenAttempt, number: number, request: Request): Promise<Result | "waiting"> {
  const conversation = { ...attempt, pull: await getPullRequest(attempt.client, attempt.repository, number) };
  const answers = await Answers.find(conversation, request);
  if (answers.isSettled) return passed("This request has been answered already.");
  const answer =
    request.kind === "help"
      ? await helpFor(conversation, request, answers)
      : await fixOnRequest({ ...conversation, request, advice: ADVICE });
  if (!answer) return passed("The asker has been given the commands already.");
  if (answer === "waiting") return answer;
  const summary = { title: request.kind === "help" ? "commands" : "fix on request", text: answer.text };
  if (await unlessRefused(answers.post(answer).then(() => true)))
    return { ...passed(`Answered on the pull request: ${answer.outcome}.`), summary };
  const message = "GitHub refused the answer, which is in the job's summary. The job needs pull-requests: write.";
  return { status: COULD_NOT_RUN, log: annotation("error", message), summary };
}

function handle(event: WorkflowEvent, access: TokenAccess): Promise<Result> | Result {
  if ("pull_request" in event) {
    const { number } = event.pull_request;
    return withToken<Result>({ ...access, number }, (attempt) => judgePull(attempt, number, announcementOf(event)));
  }
  if ("merge_group" in event) {
    const { base_sha: baseSha, head_sha: headSha } = event.merge_group;
    return withToken(access, (attempt) => judgeGroup(attempt, { baseSha, headSha }, event.repository.html_url));
  }
  const request = requestInComment(event);
  if (!request) return passed("The comment holds no command.");
  const { number } = event.issue;
  return withToken<Result>({ ...access, number }, (attempt) => respond(attempt, number, request));
}

/** Returns the exit status. `firstWaitMs` is for tests, which cannot wait out real pauses. */
export async function runAction(
  env: NodeJS.ProcessEnv,
  write: (text: string) => void,
  firstWaitMs?: number,
): Promise<number> {
  let result: Result;
  try {
    const event = await readEvent(env.GITHUB_EVENT_PATH);
    if (!env.GITHUB_TOKEN) throw new UserError("The token input is empty.");
    result = await handle(event, {
      token: env.GITHUB_TOKEN,
      apiUrl: env.GITHUB_API_URL,
      env,
      repository: { owner: event.repository.owner.login, repo: event.repository.name },
      engine: await createEngine({ cacheDir: env.PLSQL_REVIEW_CACHE_DIR }, env.GITHUB_WORKSPACE, (message) =>
        write(workflowCommand("warning", message)),
      ),
      firstWaitMs,
    });
  } catch (error) {
    const message = messageOf(error);
    result = {
      status: COULD_NOT_RUN,
      log: annotation("error", message),
      summary: { title: COULD_NOT_REVIEW, text: code(message) },
    };
  }
  const { status, log, summary } = result;
  write(log);
  if (summary && env.GITHUB_STEP_SUMMARY)
    await appendFile(env.GITHUB_STEP_SUMMARY, `## plsql-review: ${summary.title}\n\n${summary.text}\n`);
  return status;
}
