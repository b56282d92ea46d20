import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createProbot } from "probot";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { auditApp } from "../../src/server/registration/audit.js";
import { startRegistration } from "../../src/server/registration/register.js";
import { readSettings } from "../../src/server/settings.js";
import { API, block, botWith, CALL, githubWith, REPOSITORY, serve } from "../support/bot.js";
import { FakeGitHub } from "../support/fake-github.js";
import { history, scratch } from "../support/scratch.js";
import { BIN, spawnServer } from "../support/server-process.js";
import { APP_ENV, deliver, pullRequestPayload } from "../support/webhooks.js";

const PUBLIC_URL = "https://bot.example.com";

/** Does what the user's browser does, up to GitHub's redirect back. Returns where that leads. */
async function confirm(pageUrl: string) {
  const html = await (await fetch(pageUrl)).text();
  const attribute = (name: string) =>
    new RegExp(`${name}="(.*?)"`).exec(html)[1].replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
  const body = new URLSearchParams({ manifest: attribute("value") });
  const reply = await fetch(attribute("action"), { method: "POST", body, redirect: "manual" });
  expect(reply.status, await reply.text()).toBe(302);
  return reply.headers.get("location");
}

const follow = (url: string) => fetch(url, { redirect: "manual" });

describe("register", () => {
  test("from the command line, it makes an organisation's app that the server then runs as", async () => {
    const { github, pull } = githubWith({ "api.pks": API }, { "job.sql": block(CALL) });
    github.app.credentials.pem = APP_ENV.PRIVATE_KEY;
    const host = await serve(github);
    const folder = scratch({ ".env": "# Ours\nCONCURRENCY=2\nAPP_ID=\n" });
    const child = spawn(process.execPath, [BIN, "register", "--url", PUBLIC_URL, "--org", "big-corp"], {
      cwd: folder,
      env: { GHE_HOST: host, GHE_PROTOCOL: "http", NO_SMEE_SETUP: "true" },
    });
    onTestFinished(() => void child.kill());
    const closed = once(child, "close");
    let output = "";
    child.stdout.on("data", (text) => (output += text));
    const pageUrl = await vi.waitFor(() => /http:\/\/127\S+/.exec(output)[0], 30_000);
    const back = await follow(await confirm(pageUrl));
    expect([back.headers.get("location"), await closed]).toEqual([
      `http://${host}/apps/plsql-review/installations/new`,
      [0, null],
    ]);
    expect(github.app).toMatchObject({
      owner: "big-corp",
      hook: { url: `${PUBLIC_URL}/api/github/webhooks` },
      permissions: { contents: "read" },
    });
    const { webhook_secret: secret } = github.app.credentials;
    expect(output).not.toContain(secret);
    expect(readFileSync(join(folder, ".env"), "utf8")).toMatch(/^# Ours\nCONCURRENCY=2\nAPP_ID=42\n(?:\w+=\S+\n)+$/);
    expect(statSync(join(folder, ".env")).mode & 0o777).toBe(0o600);

    github.app.installations.push({ id: 7 });
    const fromFile = { APP_ID: undefined, PRIVATE_KEY: undefined, WEBHOOK_SECRET: undefined };
    const server = await spawnServer(host, folder, { ...fromFile, THREADS: "1" });
    onTestFinished(async () => void (await server.stop("SIGKILL")));
    expect(await deliver(server.port, "pull_request", pullRequestPayload("opened", REPOSITORY, 7, pull), secret)).toBe(
      200,
    );
    await vi.waitFor(() => expect(pull.reviews).toHaveLength(1), 30_000);
    expect(server.output()).toContain("The app has the permissions, events and webhook that it needs.");
  });

  async function registering(options = {}, files = {}) {
    const github = new FakeGitHub();
    const envFile = join(scratch(files), ".env");
    const env = { GHE_HOST: await serve(github), GHE_PROTOCOL: "http" };
    return { github, envFile, ...(await startRegistration({ url: PUBLIC_URL, ...options }, env, envFile)) };
  }

  test("keeps a path that is given, asks for writing on request, and takes no code from elsewhere", async () => {
    const { github, envFile, pageUrl, done } = await registering({
      url: `${PUBLIC_URL}/hooks/o'brien`,
      allowFixes: true,
    });
    const back = await confirm(pageUrl);
    expect((await follow(back.replace(/state=.*/, "state=other"))).status).toBe(403);
    expect(existsSync(envFile)).toBe(false);
    await follow(back);
    await done;
    expect(github.app).toMatchObject({
      owner: "octocat",
      hook: { url: `${PUBLIC_URL}/hooks/o'brien` },
      permissions: { contents: "write" },
    });
  });

  test("says what to do when GitHub keeps the credentials back", async () => {
    const { github, envFile, pageUrl, done } = await registering();
    const failure = expect(done).rejects.toThrow(/older than an hour\n.*delete it there/);
    github.fail(/conversions/, { status: 404 });
    expect((await follow(await confirm(pageUrl))).status).toBe(502);
    await failure;
    expect(existsSync(envFile)).toBe(false);
  });

  test.each([
    [{ url: "http://localhost:3000" }, {}, "GitHub cannot reach localhost"],
    [{ url: "http://[::1]/hook" }, {}, "GitHub cannot reach"],
    [{ url: "bot.example.com" }, {}, "is not a web address"],
    [{ org: "acme/ledger" }, {}, "is not an organisation's name"],
    [{}, { ".env": "APP_ID=1\n" }, "already has APP_ID"],
  ])("refuses %o with %o before it makes anything", async (options, files, message) => {
    await expect(registering(options, files)).rejects.toThrow(message);
  });
});

describe("in a repository, register", () => {
  async function registerIn(folder: string) {
    const env = { GHE_HOST: await serve(new FakeGitHub()), GHE_PROTOCOL: "http" };
    const { pageUrl, done, ignoreFile } = await startRegistration({ url: PUBLIC_URL }, env, join(folder, ".env"));
    await follow(await confirm(pageUrl));
    await done;
    return ignoreFile && readFileSync(ignoreFile, "utf8");
  }

  test.each([
    [{}, "/.env\n"],
    [{ "bot/.gitignore": "*.log\r\nbuild" }, "*.log\r\nbuild\r\n/.env\r\n"],
    [{ ".gitignore": ".env\n", "bot/.gitignore": "!.env\n" }, "!.env\n/.env\n"],
    [{ ".gitignore": ".env*\n" }, undefined],
  ])("has git ignore the key, given %o", async (files, written) => {
    const { root, repository } = history({ "bot/notes.txt": "" }, files);
    expect(await registerIn(join(root, "bot"))).toBe(written);
    expect(repository.git("status", "--porcelain", "--ignored", "bot/.env")).toBe("!! bot/.env");
  });

  test("refuses a file that git tracks, and a .gitignore that is a link", async () => {
    const { root } = history({ ".env": "PORT=1\n", "bot/notes.txt": "" }, { ".gitignore": "/.env\n" });
    await expect(registerIn(root)).rejects.toThrow("git rm --cached .env");
    const elsewhere = join(scratch(), "file");
    writeFileSync(elsewhere, "");
    symlinkSync(elsewhere, join(root, "bot/.gitignore"));
    await expect(registerIn(join(root, "bot"))).rejects.toThrow("it is no plain file");
    expect(readFileSync(elsewhere, "utf8")).toBe("");
  });
});

test("the server takes webhooks at the path of WEBHOOK_URL too", async () => {
  const bot = await botWith({}, {}, {}, { WEBHOOK_URL: `${PUBLIC_URL}/hooks/plsql/` });
  const payload = pullRequestPayload("opened", REPOSITORY, 7, bot.pull);
  const statusAt = (path?: string) => deliver(bot.port(), "pull_request", payload, undefined, path);
  expect([await statusAt("/hooks/plsql"), await statusAt(), await statusAt("/hooks")]).toEqual([200, 200, 404]);
  await bot.idle();
});

describe("at the start, the server says what is missing", () => {
  async function warnings(change: (github: FakeGitHub) => unknown, more = {}) {
    const github = new FakeGitHub();
    change(github);
    const env = { ...APP_ENV, GHE_HOST: await serve(github), GHE_PROTOCOL: "http", ...more };
    const probot = await createProbot({ env }).ready();
    const warn = vi.spyOn(probot.log, "warn");
    await auditApp(probot, readSettings(env));
    return warn.mock.calls.map(([message]) => message);
  }

  test("for an app that release 0.1.0 registered", async () => {
    const found = await warnings(({ app }) => {
      app.events = ["pull_request"];
      app.permissions = { contents: "read", metadata: "read", pull_requests: "write", checks: "write" };
    });
    expect(found).toEqual([
      'The app lacks the permission "issues: read", which it needs to hear a comment that asks for a fix.',
      'The app lacks the permission "merge_queues: read", which it needs to report to a merge queue.',
      'The app is not subscribed to the event "merge_group", which it needs to report to a merge queue.',
      'The app is not subscribed to the event "issue_comment", which it needs to hear a comment that asks for a fix.',
    ]);
  });

  test.each([
    ['"checks: write"', ({ app }) => (app.permissions.checks = "read")],
    ["no active webhook", ({ app }) => (app.hook = undefined)],
    ["GitHub cannot reach", ({ app }) => (app.hook.url = "http://localhost:3000/api/github/webhooks")],
    ["takes webhooks at /api/github/webhooks", ({ app }) => (app.hook.url = PUBLIC_URL)],
    ["needs JSON", ({ app }) => (app.hook.content_type = "form")],
    ["has no secret", ({ app }) => delete app.hook.secret],
    ["installed nowhere", ({ app }) => (app.installations = [])],
    [
      'has not accepted the permission "issues: read"',
      ({ app }) => (app.installations[0].permissions = { ...app.permissions, issues: undefined }),
    ],
    ["Check APP_ID and the private key", (github) => github.fail(/GET \/app$/, { status: 401 })],
  ])("%s", async (message, change) => {
    expect(await warnings(change)).toEqual([expect.stringContaining(message)]);
  });

  test("a webhook that goes elsewhere than WEBHOOK_URL", async () => {
    expect(await warnings(() => {}, { WEBHOOK_URL: "https://new.example.com/api/github/webhooks" })).toEqual([
      expect.stringContaining("and WEBHOOK_URL is https://new.example.com"),
    ]);
  });
});
