import type { Octokit } from "@octokit/rest";
import { connectionFailure } from "./connection-failure.js";
import { ProxySetting } from "./proxy.js";

/** What Probot's Octokit and the token client have in common. */
export type Client = Pick<Octokit, "rest" | "paginate" | "graphql">;

export interface Repository {
  owner: string;
  repo: string;
}

export const fullName = ({ owner, repo }: Repository): string => `${owner}/${repo}`;

const ignore = (): undefined => undefined;
/** Octokit would log each request's body, which holds source text. */
export const NO_LOG = { debug: ignore, info: ignore, warn: ignore, error: ignore };

/** A 502 may hide a write that took effect, so such a request is never simply sent again. */
export const ONCE = { request: { retries: 0 } };

const REQUEST_SECONDS = 60;
/** Too large to hold. Its reader finds a cut by the gzip trailer. */
const ARCHIVE = /\/repos\/[^/]+\/[^/]+\/tarball\/\w+$/;

/** Octokit takes a reply that breaks off for an empty one, which would read as "no comments" or "no such file". */
async function assertWhole(response: Response): Promise<void> {
  try {
    const text = await response.clone().text();
    if (response.status === 200 || response.status === 201) JSON.parse(text);
  } catch {
    throw new Error("GitHub's reply broke off.");
  }
}

/**
 * A fetch that goes through the proxy that `env` names, says why a connection failed, refuses a reply that is cut short,
 * and gives up on a silent server unless the request has its own limit. `site` is GitHub's address, or its start.
 */
export function patientFetch(
  env: NodeJS.ProcessEnv,
  site: string,
  onReply: (status: number | "failed") => void = ignore,
): typeof fetch {
  const proxy = ProxySetting.of(env, site);
  return async (url, init) => {
    const address = url instanceof Request ? url.url : url.toString();
    try {
      const response = await fetch(url, {
        ...init,
        ...(proxy && { dispatcher: await proxy.dispatcher() }),
        signal: init?.signal ?? AbortSignal.timeout(REQUEST_SECONDS * 1000),
      });
      if (!ARCHIVE.test(address)) await assertWhole(response);
      onReply(response.status);
      return response;
    } catch (error) {
      onReply("failed");
      throw (URL.canParse(address) ? connectionFailure(error, new URL(address).host, proxy?.name) : undefined) ?? error;
    }
  };
}

/** Pair with `readJson`. Octokit's own parser is slow on megabytes of JSON, and gives up on a long string. */
export const UNPARSED = { request: { parseSuccessResponseBody: false } };

export async function readJson<Data>(request: Promise<{ data: Data }>): Promise<Data> {
  return (await new Response((await request).data as ReadableStream).json()) as Data;
}
