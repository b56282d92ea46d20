// Work on GitHub with a token and no server, for the command line and the Action.
import { Octokit } from "@octokit/rest";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { lazy } from "../base/collections.js";
import { UserError } from "../base/errors.js";
import type { Config } from "../config/config.js";
import { ConfigError } from "../config/parse.js";
import type { Engine } from "../engine/workspace.js";
import { BlobStore } from "./blob-store.js";
import { fullName, NO_LOG, patientFetch, type Repository } from "./client.js";
import { describeFailure, isWorthRetrying, requestedWaitMs, statusOf } from "./failures.js";
import { getPullRequest } from "./pull-request.js";
import { remoteConfig } from "./remote-config.js";
import { RemoteCache } from "./remote-snapshot.js";
import type { Reviewing, ReviewRequest } from "./review-pull-request.js";

export interface TokenAccess {
  token: string;
  apiUrl?: string;
  /** Names the proxy, if there is one. Default: the process's own. */
  env?: NodeJS.ProcessEnv;
  repository: Repository;
  /** The pull request, if the work is on one. */
  number?: number;
  engine: Engine;
  /** The pause before the second attempt. Each further one is longer by as much. */
  firstWaitMs?: number;
}

export interface TokenAttempt extends Reviewing {
  login: () => Promise<string>;
  isLast: boolean;
}

const ATTEMPTS = 4;
const FIRST_WAIT_MS = 2000;
const LONGEST_WAIT_MS = 120_000;

function explain(error: unknown, { repository, number }: TokenAccess): unknown {
  const status = statusOf(error);
  if (requestedWaitMs(error) !== undefined) return new UserError("GitHub's rate limit is reached. Try again later.");
  if (status === 401) return new UserError("GitHub did not accept GITHUB_TOKEN. Is it wrong, or has it expired?");
  if (status === 404 && number !== undefined)
    return new UserError(`${fullName(repository)}#${number} does not exist, or GITHUB_TOKEN may not read it.`);
  return status === undefined ? error : new UserError(`${describeFailure(error)}.`);
}

/** Runs `work` again if GitHub fails, if the pull request changes meanwhile, or if GitHub does not show it as it should yet. */
export async function withToken<Result>(
  access: TokenAccess,
  work: (attempt: TokenAttempt) => Promise<Result | "superseded" | "waiting">,
): Promise<Result> {
  const { token, apiUrl, env = process.env, repository, engine, firstWaitMs = FIRST_WAIT_MS } = access;
  const client = new Octokit({
    auth: token,
    ...(apiUrl ? { baseUrl: apiUrl } : {}),
    log: NO_LOG,
    request: { fetch: patientFetch(env, apiUrl ?? "https:") },
  });
  const folder = await mkdtemp(join(tmpdir(), "plsql-review-"));
  try {
    const cache = new RemoteCache(await BlobStore.open(folder, Number.MAX_SAFE_INTEGER));
    for (let attempt = 1; ; attempt++) {
      const isLast = attempt === ATTEMPTS;
      try {
        // GITHUB_TOKEN may not ask REST who it is.
        const login = lazy(
          async () => (await client.graphql<{ viewer: { login: string } }>("query { viewer { login } }")).viewer.login,
        );
        const result = await work({ client, repository, cache, tenant: "token", engine, login, isLast });
        if (result !== "superseded" && result !== "waiting") return result;
        if (isLast) throw new UserError("The pull request keeps changing while it is being reviewed.");
        if (result === "waiting") await setTimeout(firstWaitMs * attempt);
      } catch (error) {
        const wait = requestedWaitMs(error) ?? firstWaitMs * attempt;
        if (isLast || !isWorthRetrying(error) || wait > LONGEST_WAIT_MS) throw explain(error, access);
        await setTimeout(wait);
      }
    }
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

export interface TokenReview extends TokenAccess {
  number: number;
  post: boolean;
  /** In place of the one on the default branch. */
  config?: Config;
}

/** Hands `review` the pull request as it stands. */
export function reviewWithToken<Result>(
  request: TokenReview,
  review: (request: ReviewRequest) => Promise<Result | "superseded">,
): Promise<Result> {
  return withToken<Result>(request, async (attempt) => {
    const { client, repository } = attempt;
    const pull = await getPullRequest(client, repository, request.number);
    const config = request.config ?? (await remoteConfig(client, repository));
    if (config instanceof ConfigError) throw config;
    return review({ ...attempt, pull, config, post: request.post });
  });
}
