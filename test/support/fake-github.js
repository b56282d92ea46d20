// A stand-in for GitHub over real git repositories. It refuses what GitHub refuses.
import { once } from "node:events";
import { createServer } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { buffer } from "node:stream/consumers";
import { FakeApp } from "./fake-github-app.js";
import { Branches } from "./fake-github-branches.js";
import { GitData, linesOfPatch } from "./fake-github-git.js";
import { paged, permitted, redirect, Refusal, required, validate } from "./fake-github-replies.js";

export const BOT = { login: "plsql-review[bot]", type: "Bot" };
export const REPOSITORY_ID = 1000;

export class FakeGitHub {
  app = new FakeApp();
  repositories = new Map();
  checkRuns = [];
  deliveries = [];
  /** Each as "METHOD /path". */
  requests = [];
  /** How many sockets `listen` has accepted. */
  connections = 0;
  canWrite = true;
  canWriteToForks = false;
  canResolve = false;
  /** Whether comparing two commits takes GitHub too long. */
  areDiffsTooSlow = false;
  /** By login. Anyone else may read. */
  collaborators = { maintainer: "write" };
  /** Each may answer in place of GitHub: `(request, serve) => reply | undefined`. */
  interceptors = [];
  onRedeliver = async () => {};
  #lastId = 0;
  #branches = new Branches(this);
  #seconds = 0;

  /** A time later than any given before. */
  now() {
    return new Date(Date.UTC(2025, 0, 1, 0, 0, ++this.#seconds)).toISOString().replace(".000", "");
  }

  moveHead(pull, sha) {
    Object.assign(pull, { head: sha, pushedAt: this.now() });
  }

  addRepository(name, repository, defaultBranchSha) {
    const entry = { name, data: new GitData(repository), defaultBranchSha, pulls: new Map() };
    this.repositories.set(name, entry);
    return entry;
  }

  openPull(name, number, fields) {
    const pull = {
      number,
      state: "open",
      draft: false,
      baseRef: "main",
      headRef: `topic/${number}`,
      pushedAt: this.now(),
      comments: [],
      reviews: [],
      conversation: [],
      ...fields,
    };
    this.repositories.get(name).pulls.set(number, pull);
    return pull;
  }

  /** Answers the next `times` matching requests with `status`; if `stored`, after carrying them out. */
  fail(pattern, { status, times = 1, stored = false, headers = {}, message = "Failure" }) {
    this.interceptors.push(async (request, serve) => {
      if (!pattern.test(request.route) || times-- <= 0) return undefined;
      if (stored) await serve();
      return { status, headers, body: { message } };
    });
  }

  /** Carries out the next `times` matching requests, and sends only `share` of each reply. Over `listen` alone. */
  cut(pattern, { share = 0, times = 1, isClean = false } = {}) {
    this.interceptors.push(async (request, serve) =>
      pattern.test(request.route) && times-- > 0 ? { ...(await serve()), cut: { share, isClean } } : undefined,
    );
  }

  async answer(method, address, text) {
    const url = new URL(address);
    const path = decodeURIComponent(url.pathname).replace(/^\/api(\/v3)?/, "");
    const fields = text.startsWith("{") ? JSON.parse(text) : Object.fromEntries(new URLSearchParams(text));
    const request = { route: `${method} ${path}`, url, body: fields };
    this.requests.push(request.route);
    const serve = async () => {
      try {
        const reply = await this.#route(request);
        return reply?.isReply ? reply : { status: 200, body: reply };
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        const { status, type, message } = error;
        return path === "/graphql"
          ? { status: 200, body: { data: null, errors: [{ type, message }] } }
          : { status, body: { message } };
      }
    };
    let reply;
    for (const intercept of this.interceptors) reply ??= await intercept(request, serve);
    const { status, headers, body, cut } = reply ?? (await serve());
    if (Buffer.isBuffer(body)) return { status, headers: { "content-type": "application/x-gzip" }, body, cut };
    return {
      status,
      headers: { "content-type": "application/json", ...headers },
      body: JSON.stringify(body ?? {}),
      cut,
    };
  }

  /** Serves on loopback, for processes of their own. `tls` holds a `key` and a `cert`. */
  async listen(tls) {
    const server = tls ? createTlsServer(tls) : createServer();
    server.on("connection", () => this.connections++);
    server.on("request", async (request, response) => {
      const text = await buffer(request).then(String, () => "");
      const { status, headers, body, cut } = await this.answer(
        request.method,
        `${tls ? "https" : "http"}://${request.headers.host}${request.url}`,
        text,
      );
      if (!cut) return void response.writeHead(status, headers).end(body);
      const part = Buffer.from(body).subarray(0, Math.floor(body.length * cut.share));
      response.writeHead(status, headers).flushHeaders();
      // A proxy that loses its upstream may end the reply in good form.
      if (cut.isClean) response.end(part);
      else response.write(part, () => response.socket.end());
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    return { host: `127.0.0.1:${server.address().port}`, close: () => server.close().closeAllConnections() };
  }

  #route(request) {
    const { route, url, body } = request;
    let match;
    const is = (pattern) => (match = pattern.exec(route));
    const aboutApp = this.app.route(request);
    if (aboutApp) return aboutApp;
    if (is(/^GET \/app\/hook\/deliveries$/)) return paged(this.deliveries.toReversed(), url);
    if (is(/^POST \/app\/hook\/deliveries\/(\d+)\/attempts$/))
      return this.onRedeliver(required(this.deliveries.find(({ id }) => id === Number(match[1]))));
    if (is(/^POST \/graphql$/)) return { data: this.#graphql(body) };
    if (is(/^GET \/codeload\/(.+)\/(\w+)$/)) return this.repositories.get(match[1]).data.archive(match[2]);
    required(is(/^(\w+) \/repos\/([^/]+\/[^/]+)(.*)$/));
    const [, method, name, rest] = match;
    permitted(method === "GET" || this.canWrite);
    const repository = required(
      this.repositories.get(name) ??
        [...this.repositories.values()].find(({ pulls }) => [...pulls.values()].some(({ fork }) => fork === name)),
    );
    const within = { ...request, route: `${method} ${rest}` };
    return this.#branches.route(name, repository.data, within) ?? this.#routeRepository(repository, within);
  }

  #routeRepository(repository, { route, url, body }) {
    const { data, name, pulls } = repository;
    let match;
    const is = (pattern) => (match = pattern.exec(route));
    const pull = () => required(pulls.get(Number(match[1])));
    if (is(/^GET \/contents\/(.+)$/)) {
      const bytes = required(data.file(url.searchParams.get("ref") ?? repository.defaultBranchSha, match[1]));
      return { type: "file", size: bytes.length, encoding: "base64", content: bytes.toString("base64") };
    }
    if (is(/^GET $/)) return { id: REPOSITORY_ID, html_url: `https://github.com/${name}` };
    if (is(/^GET \/(?:compare\/|pulls\/\d+\/files)/))
      validate(!this.areDiffsTooSlow, "Server Error: Sorry, this diff is taking too long to generate.");
    if (is(/^GET \/compare\/(\w+)\.\.\.(\w+)$/))
      return {
        merge_base_commit: { sha: data.mergeBase(match[1], match[2]) },
        files: data.files(match[1], match[2]).slice(0, 300),
      };
    if (is(/^GET \/commits$/)) return paged(data.history(url.searchParams.get("sha")), url);
    if (is(/^GET \/collaborators\/([^/]+)\/permission$/)) return { permission: this.collaborators[match[1]] ?? "read" };
    if (is(/^GET \/issues\/(\d+)\/comments$/)) return paged(pull().conversation, url);
    if (is(/^POST \/issues\/(\d+)\/comments$/)) return this.say(pull(), BOT, body.body);
    if (is(/^GET \/git\/trees\/(\w+)$/)) return data.tree(match[1], url.searchParams.has("recursive"));
    if (is(/^GET \/git\/blobs\/(\w+)$/))
      return { encoding: "base64", content: data.blob(match[1]).toString("base64").replace(/.{60}/g, "$&\n") };
    if (is(/^GET \/tarball\/(\w+)$/)) return redirect(`${url.origin}/codeload/${name}/${match[1]}`);
    if (is(/^GET \/pulls\/(\d+)$/)) return describePull(name, asShown(pull()));
    if (is(/^GET \/pulls\/(\d+)\/files$/))
      return paged(data.files(asShown(pull()).base, asShown(pull()).head).slice(0, 3000), url);
    if (is(/^GET \/pulls\/(\d+)\/comments$/))
      return paged(
        pull().comments.map((comment) => ({ ...comment, line: currentLine(data, pull(), comment) })),
        url,
      );
    if (is(/^POST \/pulls\/(\d+)\/reviews$/)) return this.#createReview(data, pull(), body);
    if (is(/^PATCH \/pulls\/comments\/(\d+)$/))
      return Object.assign(
        this.#comment(({ id }) => id === Number(match[1])),
        { body: body.body },
      );
    if (is(/^GET \/commits\/(\w+)\/check-runs$/))
      return { check_runs: this.checkRuns.filter((run) => run.repository === name && run.head_sha === match[1]) };
    if (is(/^GET \/check-suites\/\d+\/check-runs$/))
      return { check_runs: this.checkRuns.filter((run) => run.repository === name) };
    if (is(/^POST \/check-runs$/)) {
      this.checkRuns.push({
        ...body,
        id: ++this.#lastId,
        repository: name,
        annotations: [],
        output: { title: null, annotations_count: 0 },
      });
      return this.checkRuns.at(-1);
    }
    required(is(/^PATCH \/check-runs\/(\d+)$/));
    const run = required(this.checkRuns.find(({ id }) => id === Number(match[1])));
    const { annotations = [], ...output } = body.output;
    validate(annotations.length <= 50 && Buffer.byteLength(output.summary) <= 65_535, "Invalid request");
    validate((body.actions ?? []).length <= 3 && (body.actions ?? []).every(isButton), "Invalid request");
    run.annotations.push(...annotations);
    return Object.assign(run, body, { output: { ...output, annotations_count: run.annotations.length } });
  }

  #createReview(data, pull, review) {
    const files = data.files(pull.base, review.commit_id);
    for (const { path, side, line, start_line: start, body } of review.comments) {
      const lines = linesOfPatch(files.find(({ filename }) => filename === path)?.patch, side);
      const isRange = start === undefined || (start < line && lines.get(start)?.hunk === lines.get(line)?.hunk);
      validate(lines.has(line) && isRange && body.length <= 65_536, "Unprocessable Entity");
    }
    pull.reviews.push(review);
    for (const comment of review.comments)
      this.addComment(pull, { ...comment, user: BOT, commit_id: review.commit_id });
    return { id: ++this.#lastId };
  }

  addComment(pull, fields) {
    const id = ++this.#lastId;
    pull.comments.push({ side: "RIGHT", commit_id: pull.head, ...fields, id, node_id: `C${id}` });
    return pull.comments.at(-1);
  }

  /** Adds a comment to the pull request's conversation. */
  say(pull, user, body) {
    validate(body.length <= 65_536, "Body is too long");
    pull.conversation.push({ id: ++this.#lastId, user, body, created_at: this.now() });
    return pull.conversation.at(-1);
  }

  #comment(test) {
    return required(
      [...this.repositories.values()]
        .flatMap(({ pulls }) => [...pulls.values()].flatMap(({ comments }) => comments))
        .find(test),
    );
  }

  #graphql({ query, variables }) {
    if (query.includes("viewer {")) return { viewer: { login: BOT.login } };
    if (query.includes("createCommitOnBranch")) return this.#branches.createCommitOnBranch(variables.input);
    if (query.includes("on Blob")) {
      const asked = [...query.matchAll(/(\w+): object\(oid: "(\w+)"\)/g)];
      const texts = this.repositories
        .get(`${variables.owner}/${variables.repo}`)
        .data.texts(asked.map(([, , sha]) => sha));
      return { repository: Object.fromEntries(asked.map(([, alias], at) => [alias, { text: texts[at] }])) };
    }
    if (query.includes("reviewThreads")) {
      const { comments } = this.repositories.get(`${variables.owner}/${variables.repo}`).pulls.get(variables.number);
      const nodes = comments
        .filter((comment) => !comment.in_reply_to_id)
        .map(({ id, node_id: nodeId, resolvedBy }) => ({
          id: `T${id}`,
          isResolved: Boolean(resolvedBy),
          resolvedBy: resolvedBy ? { login: resolvedBy } : null,
          viewerCanResolve: this.canResolve,
          viewerCanUnresolve: this.canResolve,
          comments: { nodes: [{ id: nodeId }] },
        }));
      return { repository: { pullRequest: { reviewThreads: { nodes, pageInfo: { hasNextPage: false } } } } };
    }
    const comment = this.#comment(({ id }) => id === Number(variables.id.slice(1)));
    const [, undo, action] = /\b(un)?(minimize|resolve)/.exec(query);
    if (action === "minimize") comment.isMinimized = !undo;
    else comment.resolvedBy = undo ? undefined : BOT.login;
    return {};
  }
}

/** `pull.shown` holds what the API still gives, while it lags behind the truth. */
const asShown = (pull) => ({ ...pull, ...pull.shown });

function describePull(name, pull) {
  const { number, state, draft, head, headRef, base, baseRef, fork, pushedAt, maintainerCanModify = false } = pull;
  const repo = { id: REPOSITORY_ID + Number(fork !== undefined), full_name: fork ?? name, pushed_at: pushedAt };
  return {
    number,
    state,
    draft,
    maintainer_can_modify: maintainerCanModify,
    head: { sha: head, ref: headRef, repo: fork === null ? null : repo },
    base: { sha: base, ref: baseRef, repo: { id: REPOSITORY_ID, html_url: `https://github.com/${name}` } },
  };
}

const isButton = ({ label, description, identifier }) =>
  label.length <= 20 && description.length <= 40 && identifier.length <= 20;

/** A comment follows its line, and is outdated once that line is gone. */
function currentLine(data, pull, { commit_id: commit, path, line, side }) {
  if (commit === pull.head || side === "LEFT") return line;
  const linesAt = (sha) => data.file(sha, path)?.toString().split("\n") ?? [];
  const [then, now] = [linesAt(commit), linesAt(pull.head)];
  return now[line - 1] === then[line - 1] ? line : now.indexOf(then[line - 1]) + 1 || null;
}
