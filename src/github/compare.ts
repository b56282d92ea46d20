// Where two commits part. GitHub tells that only along with their diff, and answers 422 when a diff takes too long.
import { UserError } from "../base/errors.js";
import type { Client, Repository } from "./client.js";
import { isRefusal, statusOf } from "./failures.js";
import type { CommitRange } from "./pull-request.js";

export interface ListedFile {
  filename: string;
  previous_filename?: string;
  status: string;
  sha: string | null;
  patch?: string;
}

const COMMITS_PER_PAGE = 100;
const MOST_PAGES = 100;

/** Nothing where GitHub gives up on the diff. */
export async function unlessTooSlow<Result>(request: Promise<Result>): Promise<Result | undefined> {
  try {
    return await request;
  } catch (error) {
    if (statusOf(error) === 422 && isRefusal(error)) return undefined;
    throw error;
  }
}

/** The newest ancestors of a commit, with their parents. */
class History {
  readonly parents = new Map<string, string[]>();
  isWhole = false;
  private page = 0;

  constructor(
    private readonly client: Client,
    private readonly repository: Repository,
    private readonly sha: string,
  ) {}

  async readMore(): Promise<void> {
    if (this.isWhole) return;
    const request = { ...this.repository, sha: this.sha, per_page: COMMITS_PER_PAGE, page: ++this.page };
    const { data } = await this.client.rest.repos.listCommits(request);
    for (const { sha, parents } of data)
      this.parents.set(
        sha,
        parents.map((parent) => parent.sha),
      );
    this.isWhole = data.length < COMMITS_PER_PAGE;
  }
}

function reachable(starts: readonly string[], parentsOf: (sha: string) => readonly string[] | undefined): Set<string> {
  const found = new Set(starts);
  for (const sha of found) for (const parent of parentsOf(sha) ?? []) found.add(parent);
  return found;
}

async function mergeBaseFromHistory(client: Client, repository: Repository, range: CommitRange): Promise<string> {
  const [head, base] = [new History(client, repository, range.headSha), new History(client, repository, range.baseSha)];
  for (let page = 1; page <= MOST_PAGES && !(head.isWhole && base.isWhole); page++) {
    await Promise.all([head.readMore(), base.readMore()]);
    const isShared = (sha: string): boolean => base.parents.has(sha);
    const walked = [...reachable([range.headSha], (sha) => (isShared(sha) ? [] : head.parents.get(sha)))];
    if (walked.some((sha) => !isShared(sha) && !head.parents.has(sha))) continue;
    // A branch that has merged its base meets it more than once, and the last meeting counts.
    const meetings = walked.filter(isShared);
    const parentsOf = (sha: string): string[] => base.parents.get(sha) ?? [];
    const older = reachable(meetings.flatMap(parentsOf), parentsOf);
    const last = meetings.find((sha) => !older.has(sha));
    if (last !== undefined) return last;
  }
  throw new UserError(
    `GitHub cannot compare the commits, and they share none of their last ${MOST_PAGES * COMMITS_PER_PAGE} ancestors.`,
  );
}

/** `files` are the first 300 that changed, or none. */
export async function compare(
  client: Client,
  repository: Repository,
  range: CommitRange,
): Promise<{ mergeBase: string; files: ListedFile[] }> {
  const basehead = `${range.baseSha}...${range.headSha}`;
  const reply = await unlessTooSlow(
    client.rest.repos.compareCommitsWithBasehead({ ...repository, basehead, per_page: 1 }),
  );
  return {
    mergeBase: reply?.data.merge_base_commit.sha ?? (await mergeBaseFromHistory(client, repository, range)),
    files: reply?.data.files ?? [],
  };
}
