import { createHash, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import type { Probot } from "probot";
import { codeOf, UserError } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { pathOf } from "./addresses.js";
import type { Metrics } from "./metrics.js";
import type { ReviewQueue } from "./queue/queue.js";

export type Route = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

const REQUEST_MS = 30_000;

/** Probot would buffer a body of any size before it checks the signature. Nothing past the limit. */
async function readBody(request: IncomingMessage): Promise<string | undefined> {
  if (Number(request.headers["content-length"]) > LIMITS.requestBytes) return undefined;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > LIMITS.requestBytes) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString("utf8");
}

export async function webhookRoute(probot: Probot): Promise<Route> {
  const webhooks = await probot.getNodeMiddleware();
  return async (request, response) => {
    const body = await readBody(request);
    if (body === undefined)
      return void response
        .writeHead(413, { connection: "close" })
        .end("The request is larger than any that GitHub sends.\n");
    await webhooks(Object.assign(request, { body, url: probot.webhookPath }), response);
  };
}

export function metricsRoute({ registry }: Metrics, token: string | undefined): Route {
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  return async ({ headers: { authorization = "" } }, response) => {
    const given = /^bearer (.*)$/i.exec(authorization)?.[1] ?? "";
    if (token !== undefined && !timingSafeEqual(digest(given), digest(token)))
      return void response.writeHead(401, { "www-authenticate": "Bearer" }).end();
    response.setHeader("content-type", registry.contentType).end(await registry.metrics());
  };
}

/** Anyone may read the reply, so it gives an error's code and not its message, which holds paths and addresses. */
export function pingRoute(queue: ReviewQueue): Route {
  return async (_, response) => {
    try {
      await queue.probe();
      response.end("PONG");
    } catch (error) {
      const code = codeOf(error);
      response.writeHead(503).end(`The queue cannot store a job${code ? ` (${code})` : ""}.\n`);
    }
  };
}

/** `routes` are by path. */
export function createHttpServer(routes: ReadonlyMap<string, Route>): Server {
  return createServer({ requestTimeout: REQUEST_MS }, (request, response) => {
    const route = routes.get(pathOf(request.url ?? ""));
    if (!route) return void response.writeHead(404).end();
    route(request, response).catch(() => (response.headersSent ? response.destroy() : response.writeHead(500).end()));
  });
}

/** Returns the port. `settings` names the variables that choose the address. */
export async function listenOn(server: Server, host: string, port: number, settings: string): Promise<number> {
  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    throw new UserError(`Cannot listen on ${host}:${port} (${codeOf(error) ?? "unknown error"}). Set ${settings}.`);
  }
  return (server.address() as AddressInfo).port;
}
