// Puts the service together: HTTP in, a queue, and reviewers out.
import type { Server } from "node:http";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import type { Probot } from "probot";
import { RemoteCache } from "../github/remote-snapshot.js";
import { threadedParser } from "../index/parsers.js";
import { Cache } from "../index/store.js";
import { pathOf } from "./addresses.js";
import { listen } from "./app.js";
import { DiskCaches } from "./disk-caches.js";
import { createHttpServer, listenOn, metricsRoute, pingRoute, type Route, webhookRoute } from "./http.js";
import { JobRunner } from "./job-runner.js";
import { Metrics } from "./metrics.js";
import { watchDeliveries } from "./missed-deliveries.js";
import { openProbot, type Pacing } from "./probot.js";
import { EmbeddedQueue } from "./queue/embedded-queue.js";
import type { QueueLog, ReviewQueue } from "./queue/queue.js";
import { auditApp } from "./registration/audit.js";
import { hasOwnSecret, hostOf, readSettings, type ServerSettings } from "./settings.js";

export interface RunningServer {
  port: number;
  /** Where `/metrics` is. */
  metricsPort: number;
  queue: ReviewQueue;
  /** Takes no more webhooks, and waits for the reviews that are running. */
  stop(): Promise<void>;
}

interface Listening {
  port: number;
  metricsPort: number;
  close(): Promise<unknown>;
}

const LONGEST_CHORE_WAIT_MS = 2000;

async function openHttp(
  settings: ServerSettings,
  probot: Probot,
  metrics: Metrics,
  queue: ReviewQueue,
): Promise<Listening> {
  const { METRICS_PORT, WEBHOOK_URL } = settings;
  const routes = new Map<string, Route>();
  if (settings.ROLE !== "worker") {
    const route = await webhookRoute(probot);
    for (const address of [probot.webhookPath, WEBHOOK_URL ?? probot.webhookPath]) routes.set(pathOf(address), route);
  }
  const metricsRoutes = METRICS_PORT === undefined ? routes : new Map<string, Route>();
  metricsRoutes.set("/metrics", metricsRoute(metrics, settings.METRICS_TOKEN));

  const servers: Server[] = [];
  const close = (): Promise<unknown> =>
    Promise.all(servers.map((server) => new Promise((resolve) => server.close(resolve))));
  const open = (served: Map<string, Route>, port: number, names: string): Promise<number> => {
    const server = createHttpServer(served.set("/ping", pingRoute(queue)));
    servers.push(server);
    return listenOn(server, hostOf(settings), port, names);
  };
  try {
    const port = await open(routes, settings.PORT, "HOST or PORT");
    const metricsPort = METRICS_PORT === undefined ? port : await open(metricsRoutes, METRICS_PORT, "METRICS_PORT");
    return { port, metricsPort, close };
  } catch (error) {
    await close();
    throw error;
  }
}

async function openQueue(settings: ServerSettings, log: QueueLog, caches: DiskCaches): Promise<ReviewQueue> {
  if (!settings.REDIS_URL) return EmbeddedQueue.open(join(settings.DATA_DIR, "queue"), log, caches.giveWay);
  const { RedisQueue } = await import("./queue/redis-queue.js");
  return RedisQueue.open(
    { url: settings.REDIS_URL, prefix: settings.REDIS_PREFIX, lockMs: settings.LOCK_SECONDS * 1000 },
    log,
  );
}

export async function startServer(
  env: NodeJS.ProcessEnv,
  pacing: Pacing = { throttle: true, retryBaseMs: 1000 },
): Promise<RunningServer> {
  const settings = readSettings(env);
  const metrics = new Metrics();
  const probot = await openProbot(env, metrics, pacing);
  const { log } = probot;
  const caches = new DiskCaches(settings);
  const queue = await openQueue(settings, log, caches);
  metrics.watch(queue);
  listen(probot, queue);

  const http = await openHttp(settings, probot, metrics, queue).catch(async (error: unknown) => {
    await queue.close();
    throw error;
  });

  const parser = settings.ROLE === "receiver" ? undefined : await threadedParser(settings.THREADS);
  if (parser) {
    // A grammar that is not built must stop the start, and not fail every review.
    await parser.parse({ text: "", language: "plsql" });
    const blobs = await caches.blobs();
    const engine = { parser, cache: new Cache(caches.index(), metrics.countLookUp) };
    const cache = new RemoteCache(blobs, metrics.countLookUp);
    const runner = new JobRunner({
      probot,
      appId: settings.APP_ID,
      engine,
      cache,
      metrics,
      firstRetryMs: settings.RETRY_SECONDS * 1000,
    });
    queue.work(runner.handle, settings.CONCURRENCY);
  }

  const { port, metricsPort } = http;
  const takesWebhooks = settings.ROLE !== "worker";
  log.info(`Listening on http://${hostOf(settings)}:${port}`);
  if (takesWebhooks && !hasOwnSecret(settings))
    log.warn(
      "There is no WEBHOOK_SECRET of your own, so anyone could sign a webhook. Until you set one, the server listens on loopback only.",
    );
  if (settings.WEBHOOK_PROXY_URL)
    log.warn("WEBHOOK_PROXY_URL is not followed by this server. Run smee-client beside it.");
  const audit = takesWebhooks ? auditApp(probot, settings) : undefined;
  const stopWatching = takesWebhooks ? watchDeliveries(probot, queue) : undefined;
  return {
    port,
    metricsPort,
    queue,
    async stop() {
      // A chore that is cut short is done again at the next start.
      const chores = Promise.all([audit, stopWatching?.()]);
      await Promise.all([
        http.close(),
        Promise.race([chores, setTimeout(LONGEST_CHORE_WAIT_MS, undefined, { ref: false })]),
      ]);
      await queue.close();
      await parser?.close();
    },
  };
}
