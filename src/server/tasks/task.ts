import { code } from "../../base/escaping.js";
import { CheckRuns, type Subject } from "../../github/check-run.js";
import type { Answer } from "../../github/fix/answers.js";
import type { Reviewing } from "../../github/review-pull-request.js";
import { failedVerdict } from "../../github/verdict.js";

/** The app, acting in one repository. */
export interface Installation extends Reviewing {
  appId: number;
  login: () => Promise<string>;
}

/** "superseded" asks for another attempt at once, and "waiting" for one after a pause. */
export type Ending = "reviewed" | "skipped" | "superseded" | "waiting" | "misconfigured" | Answer["outcome"];

/** What one kind of job does. Both steps read GitHub's state first, so either can be run again. */
export interface Task {
  run(): Promise<Ending>;
  /** Says on GitHub that the job is given up. */
  reportFailure(reason: string): Promise<void>;
}

export function checkRunsOf(
  { client, repository, appId }: Installation,
  headSha: string,
  subject: Subject,
): Promise<CheckRuns> {
  return CheckRuns.find(client, repository, appId, headSha, subject);
}

export function failCheck(checks: CheckRuns, reason: string): Promise<void> {
  return checks.complete(failedVerdict(`The review failed: ${code(reason)}. Use Re-run to try again.`));
}
