// Each way in runs as a process of its own, since Node reads NODE_EXTRA_CA_CERTS only at its start.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { actionWith } from "../support/action.js";
import { API, block, CALL, REPOSITORY, serve } from "../support/bot.js";
import { serveWithTls, startProxy } from "../support/network.js";
import { inProject, scratch } from "../support/scratch.js";
import { BIN, spawnServer } from "../support/server-process.js";
import { deliver, pullRequestPayload } from "../support/webhooks.js";

function start(args: string[], env: object) {
  const child = spawn(process.execPath, args, { cwd: scratch(), env: { PATH: process.env.PATH, ...env } });
  onTestFinished(() => void child.kill());
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
  return { output: () => output, ended: once(child, "close").then(([status]) => ({ status, output })) };
}

async function company({ names = undefined, login = undefined } = {}) {
  const world = await actionWith({ "api.pks": API }, { "job.sql": block(CALL) });
  const { host, certificate } = await serveWithTls(world.github, names);
  const trust = { NODE_EXTRA_CA_CERTS: certificate };
  return { ...world, host, trust, proxy: await startProxy(host, login) };
}

type Company = Awaited<ReturnType<typeof company>>;

/** Each gives the exit status, or what stands for one, and all that was printed. */
const WAYS = {
  review: ({ host }: Company, env: object) =>
    start([BIN, "review", "--pr", `${REPOSITORY}#1`, "--no-cache"], {
      GITHUB_TOKEN: "token",
      GITHUB_API_URL: `https://${host}`,
      ...env,
    }).ended,

  action: ({ host, environmentFor }: Company, env: object) =>
    start([inProject("dist/action/main.js")], { ...environmentFor(), GITHUB_API_URL: `https://${host}`, ...env }).ended,

  async register({ host, github }: Company, env: object) {
    github.interceptors.push(({ route }) =>
      route.endsWith("/conversions")
        ? { status: 201, body: { id: 1, pem: "key", html_url: "https://app" } }
        : undefined,
    );
    const { output, ended } = start([BIN, "register", "--url", "https://bot.example.com"], { GHE_HOST: host, ...env });
    const page = await vi.waitFor(() => /http:\/\/127\S+/.exec(output())[0], 30_000);
    await (await fetch(`${page.replace("/?", "/created?")}&code=1`, { redirect: "manual" })).text();
    return ended;
  },

  async serve({ host, pull }: Company, env: object) {
    const server = await spawnServer(host, scratch(), { GHE_PROTOCOL: "https", THREADS: "1", ...env });
    onTestFinished(async () => void (await server.stop("SIGKILL")));
    await deliver(server.port, "pull_request", pullRequestPayload("opened", REPOSITORY, 7, pull));
    const outcome = await vi.waitFor(() => /"outcome":"(\w+)"/.exec(server.output())[1], 50_000);
    return { status: outcome === "reviewed" ? 0 : 2, output: server.output() };
  },
};

describe.each(Object.entries(WAYS))("%s", (_, run) => {
  test("sends every request through https_proxy", async () => {
    const world = await company();
    const { github, proxy, trust } = world;
    expect(await run(world, { ...trust, https_proxy: `http://${proxy.host}` })).toMatchObject({ status: 0 });
    expect([github.connections > 0, proxy.tunnels.length]).toEqual([true, github.connections]);
  });

  test("names a certificate that it does not trust", async () => {
    expect(await run(await company(), {})).toEqual({
      status: 2,
      output: expect.stringMatching(/TLS certificate of 127\S+ could not be verified .*NODE_EXTRA_CA_CERTS/),
    });
  });
});

test.each([
  [{ HTTPS_PROXY: "PROXY", https_proxy: "" }, true],
  [{ https_proxy: "PROXY", no_proxy: "example.com, 127.0.0.1:1" }, true],
  [{ https_proxy: "PROXY", NO_PROXY: "example.com, 127.0.0.1" }, false],
  [{ https_proxy: "PROXY", no_proxy: "example.com,*" }, false],
  [{ http_proxy: "PROXY" }, false],
])("with %o, the proxy's use is %s", async (env, isUsed) => {
  const world = await company();
  const settings = JSON.parse(JSON.stringify(env).replace(':"PROXY"', `:"${world.proxy.host}"`));
  const { status } = await WAYS.review(world, { ...world.trust, ...settings });
  expect([status, world.proxy.tunnels.length > 0]).toEqual([0, isUsed]);
});

test("a GitHub without TLS is reached through http_proxy", async () => {
  const world = await company();
  const host = await serve(world.github);
  const proxy = await startProxy(host);
  const { status } = await WAYS.review(world, { GITHUB_API_URL: `http://${host}`, http_proxy: proxy.host });
  expect([status, proxy.tunnels.length > 0]).toEqual([0, true]);
});

test.each([
  ["http://me:s3cret%40@", 0, "Nothing was posted"],
  ["http://me:s3cret@", 2, "The proxy in https_proxy answered 407"],
  ["ftp://me:s3cret@", 2, "https_proxy is not a proxy's address"],
  ["http://me:s3cret%@", 2, "https_proxy is not a proxy's address"],
])("a proxy at %s gives status %i, and its password is not shown", async (address, expected, message) => {
  const world = await company({ login: "me:s3cret@" });
  const { status, output } = await WAYS.review(world, { ...world.trust, https_proxy: address + world.proxy.host });
  expect([status, output, output.includes("s3cret")]).toEqual([expected, expect.stringContaining(message), false]);
});

test("a certificate for another host is named behind a proxy too, without advice that cannot help", async () => {
  const world = await company({ names: "DNS:elsewhere.test" });
  const { output } = await WAYS.review(world, { ...world.trust, https_proxy: world.proxy.host });
  expect(output).toMatch(/could not be verified \(ERR_TLS_CERT_ALTNAME_INVALID\)\.\n$/);
});
