// GitHub's manifest flow. A page of ours posts the manifest to GitHub, the user confirms there, and the browser comes back
// with a code that buys the new app's credentials, once.
import { Octokit } from "@octokit/rest";
import { randomUUID } from "node:crypto";
import { createServer, type ServerResponse } from "node:http";
import { messageOf, UserError } from "../../base/errors.js";
import { NO_LOG, patientFetch } from "../../github/client.js";
import { statusOf } from "../../github/failures.js";
import { listenOn } from "../http.js";
import { assertRoomForApp, writeSettings } from "./env-file.js";
import { ensureIgnored } from "./ignore-file.js";
import { manifestFor, webhookUrlOf } from "./manifest.js";

export interface RegistrationOptions {
  url: string;
  org?: string;
  allowFixes?: boolean;
}

export interface Registration {
  /** Where the user starts. */
  pageUrl: string;
  webhookUrl: string;
  /** The .gitignore that now lists the credentials' file, if it had to be changed. */
  ignoreFile?: string;
  /** Resolves to the app's install page, once its credentials are written. */
  done: Promise<string>;
}

const escapeHtml = (text: string): string => text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);

function page(response: ServerResponse, status: number, body: string): void {
  response
    .writeHead(status, { "content-type": "text/html; charset=utf-8", "cache-control": "no-store" })
    .end(`<!doctype html>\n<title>Register plsql-review</title>\n<h1>Register plsql-review</h1>\n${body}\n`);
}

function form(action: string, manifest: object, webhookUrl: URL): string {
  return `<p>The app will send its webhooks to <code>${escapeHtml(webhookUrl.href)}</code>.
GitHub lets you name it first. The name must be one that nobody else has taken.</p>
<form method="post" action="${escapeHtml(action)}">
<input type="hidden" name="manifest" value="${escapeHtml(JSON.stringify(manifest))}">
<button>Continue to GitHub</button>
</form>`;
}

export async function startRegistration(
  { url, org, allowFixes = false }: RegistrationOptions,
  env: NodeJS.ProcessEnv,
  envFile: string,
): Promise<Registration> {
  const webhookUrl = webhookUrlOf(url, env.WEBHOOK_PATH || undefined);
  if (org !== undefined && !/^[a-z\d][\w-]*$/i.test(org))
    throw new UserError(
      `--org ${org} is not an organisation's name. Give it as it stands in the organisation's address.`,
    );
  await assertRoomForApp(envFile);
  const ignoreFile = await ensureIgnored(envFile);
  const { GHE_HOST: host, GHE_PROTOCOL: protocol } = env;
  const site = host ? `${protocol || "https"}://${host}` : "https://github.com";
  const client = new Octokit({
    ...(host && { baseUrl: `${site}/api/v3` }),
    log: NO_LOG,
    request: { fetch: patientFetch(env, site) },
  });
  // Another site could send the browser here with the code of an app of its own, but cannot know this.
  const state = randomUUID();
  const server = createServer();
  const origin = `http://127.0.0.1:${await listenOn(server, "127.0.0.1", Number(env.PORT || 0), "PORT")}`;
  const action = `${site}${org === undefined ? "" : `/organizations/${org}`}/settings/apps/new?state=${state}`;
  const manifest = manifestFor(webhookUrl, `${origin}/created`, allowFixes);

  async function redeem(code: string): Promise<string> {
    const { data: app } = await client.rest.apps.createFromManifest({ code }).catch((error: unknown) => {
      const cause = statusOf(error) === 404 ? "the code is used up, or older than an hour" : messageOf(error);
      throw new UserError(`GitHub did not give the app's credentials: ${cause}`);
    });
    await writeSettings(envFile, {
      APP_ID: String(app.id),
      // On one line, as `docker run --env-file` needs it.
      PRIVATE_KEY: Buffer.from(app.pem).toString("base64"),
      WEBHOOK_SECRET: app.webhook_secret ?? "",
      WEBHOOK_URL: webhookUrl.href,
      ...(host && { GHE_HOST: host, GHE_PROTOCOL: protocol || "https" }),
    });
    return `${app.html_url}/installations/new`;
  }

  const done = new Promise<string>((resolve, reject) => {
    let redeeming: Promise<string> | undefined;
    server.on("request", (request, response: ServerResponse) => {
      const [path, query] = (request.url ?? "").split("?");
      const parameters = new URLSearchParams(query);
      const code = parameters.get("code");
      if (parameters.get("state") !== state)
        return page(response, 403, "<p>Open the address that the command printed.</p>");
      if (path !== "/created" || !code) return page(response, 200, form(action, manifest, webhookUrl));
      const closed = new Promise((onClose) => response.once("close", onClose));
      (redeeming ??= redeem(code)).then(
        async (installUrl) => {
          response.writeHead(302, { location: installUrl }).end();
          await closed;
          resolve(installUrl);
        },
        async (error: unknown) => {
          const message = `${messageOf(error)}\nIf GitHub lists the app in its developer settings, delete it there. Then register again.`;
          page(response, 502, `<p>${escapeHtml(message)}</p>`);
          await closed;
          reject(new UserError(message));
        },
      );
    });
  }).finally(() => server.close().closeAllConnections());
  return { pageUrl: `${origin}/?state=${state}`, webhookUrl: webhookUrl.href, ignoreFile, done };
}
