import { createProbot, type Probot, ProbotOctokit } from "probot";
import { messageOf, UserError } from "../base/errors.js";
import { NO_LOG, patientFetch } from "../github/client.js";
import type { Metrics } from "./metrics.js";

/** For tests, which cannot wait out real pauses. */
export interface Pacing {
  /** Whether writes keep the distance that GitHub asks for. */
  throttle: boolean;
  retryBaseMs: number;
}

const NOT_RETRIED_AT_ONCE = [400, 401, 403, 404, 410, 422, 429, 451];
const ignore = (): undefined => undefined;

export async function openProbot(
  env: NodeJS.ProcessEnv,
  metrics: Metrics,
  { throttle, retryBaseMs }: Pacing,
): Promise<Probot> {
  const Octokit = ProbotOctokit.defaults((options: { throttle?: object }) => ({
    ...options,
    log: NO_LOG,
    // A rate limit sends the job back to the queue, where waiting holds up no other installation.
    throttle: { ...options.throttle, enabled: throttle, onRateLimit: ignore, onSecondaryRateLimit: ignore },
    retry: { doNotRetry: NOT_RETRIED_AT_ONCE, retryAfterBaseValue: retryBaseMs },
  }));
  const site = env.GHE_HOST ? `${env.GHE_PROTOCOL ?? "https"}:` : "https:";
  const request = { fetch: patientFetch(env, site, (status) => metrics.requests.inc({ status })) };
  try {
    return await createProbot({
      env: { LOG_LEVEL: "info", LOG_FORMAT: env.NODE_ENV === "production" ? "json" : "pretty", ...env },
      overrides: { Octokit, request, redisConfig: undefined },
    }).ready();
  } catch (error) {
    throw new UserError(
      `The app cannot start: ${messageOf(error)}. Check APP_ID, and PRIVATE_KEY or PRIVATE_KEY_PATH.`,
    );
  }
}
