// The server's own environment variables. Probot reads its own.
import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { z } from "zod";
import { UserError } from "../base/errors.js";
import { isLoopback } from "./addresses.js";

export const ENV_FILE = ".env";

const positive = z.coerce.number().positive();
const port = z.coerce.number().int().min(0).max(65535);

const schema = z.object({
  NODE_ENV: z.string().optional(),
  APP_ID: z.coerce.number({ error: "is not set, or not a number. Run `plsql-review register --url URL` first" }).int(),
  WEBHOOK_SECRET: z.string().optional(),
  WEBHOOK_URL: z.url({ protocol: /^https?$/, error: "must be a web address" }).optional(),
  WEBHOOK_PROXY_URL: z.string().optional(),
  HOST: z.string().default("localhost"),
  PORT: port.default(3000),
  METRICS_PORT: port.optional(),
  METRICS_TOKEN: z.string().optional(),
  ROLE: z.enum(["all", "receiver", "worker"]).default("all"),
  DATA_DIR: z.string().default(".data"),
  REDIS_URL: z.string().optional(),
  REDIS_PREFIX: z.string().default("plsql-review"),
  CONCURRENCY: positive.int().default(4),
  THREADS: positive.int().default(Math.min(4, availableParallelism())),
  CACHE_MB: positive.int().default(2048),
  RETRY_SECONDS: positive.default(10),
  LOCK_SECONDS: positive.default(60),
});

export type ServerSettings = z.output<typeof schema>;

/** Probot falls back to the secret "development", with which anyone can sign a webhook. */
export const hasOwnSecret = ({ WEBHOOK_SECRET: secret }: ServerSettings): boolean =>
  (secret ?? "development") !== "development";

/** Without a secret, only this machine may send webhooks. A worker takes none. */
export function hostOf(settings: ServerSettings): string {
  return hasOwnSecret(settings) || settings.ROLE === "worker" || isLoopback(settings.HOST)
    ? settings.HOST
    : "127.0.0.1";
}

/** What the environment sets already is kept. */
export function loadEnvFile(): void {
  if (existsSync(ENV_FILE)) process.loadEnvFile(ENV_FILE);
}

export function readSettings(env: NodeJS.ProcessEnv): ServerSettings {
  const { data, error } = schema.safeParse(Object.fromEntries(Object.entries(env).filter(([, value]) => value !== "")));
  if (error) throw new UserError(error.issues.map(({ path, message }) => `${path.join()}: ${message}.`).join("\n"));
  if (data.NODE_ENV === "production" && !hasOwnSecret(data)) {
    throw new UserError("WEBHOOK_SECRET must be set in production, to a secret of your own.");
  }
  if (data.ROLE !== "all" && !data.REDIS_URL)
    throw new UserError(`ROLE=${data.ROLE} needs REDIS_URL, since the embedded queue serves one process.`);
  return data;
}
