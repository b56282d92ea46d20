// Runs one attempt at a job, and decides what happens when it fails.
import type { Probot } from "probot";
import type { Engine } from "../engine/workspace.js";
import { describeFailure, isRefusal, isWorthRetrying, requestedWaitMs, statusOf } from "../github/failures.js";
import type { RemoteCache } from "../github/remote-snapshot.js";
import type { Metrics } from "./metrics.js";
import { type Job, keyOf } from "./queue/job.js";
import type { Attempt, Handler } from "./queue/queue.js";
import { mergeGroupTask } from "./tasks/merge-group.js";
import { PullRequestTask } from "./tasks/pull-request.js";
import { requestTask } from "./tasks/request.js";
import type { Installation, Task } from "./tasks/task.js";

export interface RunnerParts {
  probot: Probot;
  appId: number;
  engine: Engine;
  cache: RemoteCache;
  metrics: Metrics;
  firstRetryMs: number;
}

const MOST_ATTEMPTS = 10;
/** Further attempts only try to say that the job failed. */
const MOST_ATTEMPTS_TO_REPORT = MOST_ATTEMPTS + 5;
const LONGEST_BACK_OFF_STEPS = 30;

export class JobRunner {
  private slug?: string;

  constructor(private readonly parts: RunnerParts) {}

  readonly handle: Handler = async (attempt) => {
    const { probot, metrics, firstRetryMs } = this.parts;
    const log = probot.log.child({ pull: keyOf(attempt.job), attempt: attempt.number });
    const isFix = "request" in attempt.job;
    const stopTimer = isFix ? undefined : metrics.reviewSeconds.startTimer();
    const end = (outcome: string, retryInMs?: number): { retryInMs: number } | undefined => {
      stopTimer?.();
      (isFix ? metrics.fixes : metrics.reviews).inc({ outcome });
      log.info({ outcome, retryInMs }, `${isFix ? "Fix" : "Review"} attempt ended`);
      return retryInMs === undefined ? undefined : { retryInMs };
    };
    const backOff = (error?: unknown): number =>
      requestedWaitMs(error) ??
      firstRetryMs * Math.min(LONGEST_BACK_OFF_STEPS, 2 ** (attempt.number - 1)) * (1 + Math.random() / 4);
    let { job } = attempt;
    const save = (changed: Job): Promise<void> => attempt.save((job = changed));
    const task = (): Promise<Task> => this.taskFor({ ...attempt, job, save });

    let reason = `it was cut short or failed ${MOST_ATTEMPTS} times`;
    try {
      if (attempt.number <= MOST_ATTEMPTS) {
        const ending = await (await task()).run();
        return end(ending, ending === "superseded" ? 0 : ending === "waiting" ? backOff() : undefined);
      }
    } catch (error) {
      reason = describeFailure(error);
      log.warn({ reason }, `${isFix ? "Fix" : "Review"} attempt failed`);
      // Just after a push, GitHub may not find the new commits yet.
      const mayBeEarly = statusOf(error) === 404 && attempt.number === 1;
      if ((isWorthRetrying(error) || mayBeEarly) && attempt.number < MOST_ATTEMPTS)
        return end("retried", backOff(error));
    }
    try {
      await (await task()).reportFailure(reason);
    } catch (error) {
      log.error({ reason: describeFailure(error) }, "The failure could not be reported");
      if (!isRefusal(error) && attempt.number < MOST_ATTEMPTS_TO_REPORT) return end("retried", backOff(error));
    }
    return end("failed");
  };

  private readonly login = async (): Promise<string> => {
    this.slug ??= (await (await this.parts.probot.auth()).rest.apps.getAuthenticated()).data?.slug;
    return `${this.slug ?? ""}[bot]`;
  };

  private async taskFor(attempt: Attempt): Promise<Task> {
    const { job } = attempt;
    const { probot, appId, engine, cache } = this.parts;
    const installation: Installation = {
      client: await probot.auth(job.installationId),
      repository: { owner: job.owner, repo: job.repo },
      tenant: String(job.installationId),
      login: this.login,
      appId,
      engine,
      cache,
      onAnalysed: attempt.leaveSlot,
    };
    if (job.version === 1) return new PullRequestTask(installation, job, attempt);
    return "request" in job ? requestTask(installation, job) : mergeGroupTask(installation, job);
  }
}
