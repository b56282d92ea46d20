// The Probot app. It only stores jobs, so that every webhook is answered at once.
import type { Context, Probot } from "probot";
import { distinctBy } from "../base/collections.js";
import { announcementOf, pullRequestEventSchema } from "../github/announcement.js";
import { CHECK_NAME, type Subject, subjectOf } from "../github/check-run.js";
import { commentEventSchema, requestInComment, requestOfButton } from "../github/fix/request.js";
import { type Job, type JobPlace, keyOf } from "./queue/job.js";
import type { ReviewQueue } from "./queue/queue.js";

/** Every webhook that can start a job. */
export const EVENTS = [
  "pull_request.opened",
  "pull_request.reopened",
  "pull_request.synchronize",
  "pull_request.ready_for_review",
  "pull_request.edited",
  "merge_group.checks_requested",
  "check_run.rerequested",
  "check_run.requested_action",
  "check_suite.rerequested",
  "issue_comment.created",
] as const;

type Delivery = Context<(typeof EVENTS)[number]>;
type PayloadOf<Name extends (typeof EVENTS)[number]> = Context<Name>["payload"];

function reviewJob(place: JobPlace, subject: Subject, headSha: string, rerun: boolean): Job {
  return "pullNumber" in subject
    ? { version: 1, ...place, pullNumber: subject.pullNumber, headSha, rerun }
    : { version: 2, kind: "merge-group", ...place, baseSha: subject.groupBaseSha, headSha, rerun };
}

function pullRequestJobs(place: JobPlace, payload: unknown): Job[] {
  const event = pullRequestEventSchema.parse(payload);
  // Of all edits, only a new base branch changes the diff.
  if (event.action === "edited" && !event.changes?.base) return [];
  const { number: pullNumber, head } = event.pull_request;
  return [{ version: 1, ...place, pullNumber, headSha: head.sha, rerun: false, announced: [announcementOf(event)] }];
}

function checkRunJobs(
  place: JobPlace,
  payload: PayloadOf<"check_run.rerequested" | "check_run.requested_action">,
): Job[] {
  const { check_run: run } = payload;
  const subject = run.name === CHECK_NAME ? subjectOf(run.external_id) : undefined;
  if (!subject) return [];
  if (payload.action === "rerequested") return [reviewJob(place, subject, run.head_sha, true)];
  const request = requestOfButton(payload.requested_action?.identifier, run, payload.sender.login);
  return request && "pullNumber" in subject
    ? [{ version: 2, kind: "fix", ...place, pullNumber: subject.pullNumber, request }]
    : [];
}

async function checkSuiteJobs(
  place: JobPlace,
  { check_suite: suite, repository }: PayloadOf<"check_suite.rerequested">,
  { rest }: Delivery["octokit"],
): Promise<Job[]> {
  // In a fork, the suite also lists pull requests into other repositories, whose numbers mean nothing here.
  const subjects: Subject[] = suite.pull_requests
    .filter(({ base }) => base.repo.id === repository.id)
    .map(({ number, base }) => ({ pullNumber: number, baseRef: base.ref }));
  if (subjects.length === 0) {
    const { data } = await rest.checks.listForSuite({
      owner: place.owner,
      repo: place.repo,
      check_suite_id: suite.id,
      filter: "all",
      per_page: 100,
    });
    subjects.push(...data.check_runs.flatMap((run) => subjectOf(run.external_id) ?? []));
  }
  return subjects.map((subject) => reviewJob(place, subject, suite.head_sha, true));
}

async function jobsFor({ payload, octokit }: Delivery, place: JobPlace): Promise<Job[]> {
  if ("pull_request" in payload) return pullRequestJobs(place, payload);
  if ("check_run" in payload) return checkRunJobs(place, payload);
  if ("check_suite" in payload) return checkSuiteJobs(place, payload, octokit);
  if ("merge_group" in payload)
    return [reviewJob(place, { groupBaseSha: payload.merge_group.base_sha }, payload.merge_group.head_sha, false)];
  const request = requestInComment(commentEventSchema.parse(payload));
  if (!request) return [];
  const pull = { ...place, pullNumber: payload.issue.number };
  return [
    request.kind === "help"
      ? { version: 3, kind: "help", ...pull, request }
      : { version: 2, kind: "fix", ...pull, request },
  ];
}

export function listen(app: Probot, queue: ReviewQueue): void {
  app.on([...EVENTS], async (delivery) => {
    const installationId = "installation" in delivery.payload ? delivery.payload.installation?.id : undefined;
    if (installationId === undefined) return;
    const { owner, repo } = delivery.repo();
    const jobs = await jobsFor(delivery, { installationId, owner, repo });
    for (const job of distinctBy(jobs, keyOf)) await queue.add(job);
  });
}
