import { readFile } from "node:fs/promises";
import { z } from "zod";
import { UserError } from "../base/errors.js";
import { pullRequestEventSchema } from "../github/announcement.js";
import { commentEventSchema } from "../github/fix/request.js";

const mergeGroupEventSchema = z.object({ merge_group: z.object({ head_sha: z.string(), base_sha: z.string() }) });

const eventSchema = z
  .object({ repository: z.object({ name: z.string(), html_url: z.string(), owner: z.object({ login: z.string() }) }) })
  .and(z.union([pullRequestEventSchema, mergeGroupEventSchema, commentEventSchema]));

export type WorkflowEvent = z.output<typeof eventSchema>;

export async function readEvent(path: string | undefined): Promise<WorkflowEvent> {
  const { data } = eventSchema.safeParse(path ? JSON.parse(await readFile(path, "utf8")) : undefined);
  if (!data)
    throw new UserError("plsql-review needs a pull_request, pull_request_target, merge_group or issue_comment event.");
  return data;
}
