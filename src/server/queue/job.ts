// Jobs are stored on disk or in Redis, so every release must read every earlier version.
import { z } from "zod";
import { announcementSchema, stillStanding } from "../../github/announcement.js";
import { fixRequestSchema, helpRequestSchema } from "../../github/fix/request.js";

const place = z.object({ installationId: z.number(), owner: z.string(), repo: z.string() });

const pullJobSchema = place.extend({
  version: z.literal(1),
  pullNumber: z.number(),
  /** The head for which a check run may be open. The review itself always takes the newest. */
  headSha: z.string(),
  /** Review again even if this head is done. */
  rerun: z.boolean(),
  /** What the webhooks said, oldest first. */
  announced: z.array(announcementSchema).optional(),
});

// A worker of release 0.1.0 leaves jobs of version 2 for one that can read them.
const groupJobSchema = place.extend({
  version: z.literal(2),
  kind: z.literal("merge-group"),
  headSha: z.string(),
  baseSha: z.string(),
  rerun: z.boolean(),
});

const fixJobSchema = place.extend({
  version: z.literal(2),
  kind: z.literal("fix"),
  pullNumber: z.number(),
  request: fixRequestSchema,
});

const helpJobSchema = place.extend({
  version: z.literal(3),
  kind: z.literal("help"),
  pullNumber: z.number(),
  request: helpRequestSchema,
});

export const jobSchema = z.union([pullJobSchema, groupJobSchema, fixJobSchema, helpJobSchema]);

export type JobPlace = z.output<typeof place>;
export type PullJob = z.output<typeof pullJobSchema>;
export type GroupJob = z.output<typeof groupJobSchema>;
export type RequestJob = z.output<typeof fixJobSchema | typeof helpJobSchema>;
export type Job = z.output<typeof jobSchema>;

/** Jobs with one key never run at the same time, and become one while they wait. */
export function keyOf(job: Job): string {
  const subject =
    job.version === 1 ? job.pullNumber : "request" in job ? `${job.pullNumber}/${job.request.id}` : job.headSha;
  return `${job.installationId}/${job.owner}/${job.repo}/${subject}`.toLowerCase();
}

/** One job that does what two with the same key ask for. One that `hasStarted` keeps its head, where a check run may be open. */
export function mergeJobs(earlier: Job | undefined, later: Job, hasStarted: boolean): Job {
  if (!earlier || !("rerun" in earlier && "rerun" in later)) return earlier ?? later;
  const merged = { ...earlier, headSha: (hasStarted ? earlier : later).headSha, rerun: earlier.rerun || later.rerun };
  if (merged.version !== 1 || later.version !== 1 || !later.announced) return merged;
  return { ...merged, announced: stillStanding([...(merged.announced ?? []), ...later.announced]) };
}
