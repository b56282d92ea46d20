// What GitHub's errors mean for us.
import { messageOf, UserError } from "../base/errors.js";
import { causesOf, ConnectionFailure } from "./connection-failure.js";

interface HttpError extends Error {
  status?: number;
  request?: { method?: string; url?: string };
  response?: { headers?: Record<string, string | undefined> };
  errors?: { type?: string }[];
}

const UNSPECIFIED_WAIT_MS = 60_000;

const asHttpError = (error: unknown): Partial<HttpError> => (error instanceof Error ? error : {});

export function statusOf(error: unknown): number | undefined {
  return asHttpError(error).status;
}

/** How long GitHub asks us to wait, if it does. */
export function requestedWaitMs(error: unknown, now = Date.now()): number | undefined {
  const { status, response, message = "", errors } = asHttpError(error);
  const headers = response?.headers ?? {};
  if (Number(headers["retry-after"]) >= 0) return Number(headers["retry-after"]) * 1000;
  const isLimit =
    status === 429 ||
    /rate limit|submitted too quickly/i.test(message) ||
    errors?.some(({ type }) => type === "RATE_LIMITED") === true;
  const isSpent = headers["x-ratelimit-remaining"] === "0" && (isLimit || status === 403);
  if (isSpent && Number(headers["x-ratelimit-reset"]) > 0)
    return Math.max(0, Number(headers["x-ratelimit-reset"]) * 1000 - now) + 1000;
  return isLimit || isSpent ? UNSPECIFIED_WAIT_MS : undefined;
}

/** GitHub understood and said no, so asking again will not help. GraphQL's own mishaps are errors with no type. */
export function isRefusal(error: unknown): boolean {
  const status = statusOf(error) ?? 0;
  return (
    requestedWaitMs(error) === undefined &&
    ((status >= 400 && status < 500 && status !== 408) || asHttpError(error).errors?.some(({ type }) => type) === true)
  );
}

/** Nothing if GitHub refuses the request. */
export async function unlessRefused<Result>(request: Promise<Result>): Promise<Result | undefined> {
  try {
    return await request;
  } catch (error) {
    if (isRefusal(error)) return undefined;
    throw error;
  }
}

/** Octokit wraps it in an error of its own. */
const connectionFailureIn = (error: unknown): ConnectionFailure | undefined =>
  causesOf(error).find((cause) => cause instanceof ConnectionFailure);

export function isWorthRetrying(error: unknown): boolean {
  return !(error instanceof UserError) && !isRefusal(error) && !connectionFailureIn(error)?.isLasting;
}

/** Safe to log: an error of Octokit's holds the request, with its comments and their source text. */
export function describeFailure(error: unknown): string {
  const { status, request, response } = asHttpError(error);
  const unconnected = connectionFailureIn(error);
  if (unconnected) return unconnected.message;
  // JavaScript's own errors quote the value that they failed on.
  if (error instanceof TypeError || error instanceof SyntaxError || error instanceof RangeError) {
    return `${error.name} in ${/^ +at .*?([\w.-]+:\d+):\d+\)?$/m.exec(error.stack ?? "")?.[1] ?? "an unknown place"}`;
  }
  if (status === undefined || !request?.url) return messageOf(error);
  const route = `${request.method ?? ""} ${new URL(request.url, "https://github.invalid").pathname}`;
  return response ? `GitHub answered ${status} to ${route}` : `GitHub did not answer ${route}`;
}
