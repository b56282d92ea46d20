// Reading a pull request's branch, and adding one commit to it.
import { mapLimited } from "../../base/concurrency.js";
import { MEGABYTE } from "../../base/limits.js";
import { type Client, fullName, ONCE } from "../client.js";
import { unlessRefused } from "../failures.js";
import type { Branch } from "../pull-request.js";
import type { RemoteFile } from "../remote-snapshot.js";

export interface NewCommit {
  parent: string;
  headline: string;
  body: string;
  files: { path: string; mode: RemoteFile["mode"]; bytes: Buffer }[];
}

const LARGEST_MUTATION_BYTES = 10 * MEGABYTE;
const CREATE_COMMIT =
  "mutation ($input: CreateCommitOnBranchInput!) { createCommitOnBranch(input: $input) { commit { oid } } }";

/** From the branch itself, since the pull request can lag behind it. Nothing if we may not read it. */
export async function tipOf(client: Client, { repository, name }: Branch): Promise<string | undefined> {
  return (await unlessRefused(client.rest.git.getRef({ ...repository, ref: `heads/${name}` })))?.data.object.sha;
}

/**
 * Whether `tip` reached the branch at `time` or later. A commit's own dates prove nothing, so this asks when it was pushed.
 * Where GitHub does not tell, a push to any branch of the repository counts.
 */
export async function wasPushedSince(client: Client, branch: Branch, tip: string, time: string): Promise<boolean> {
  const request = { ...branch.repository, ref: `refs/heads/${branch.name}`, per_page: 1 };
  const [last] = (await unlessRefused(client.rest.repos.listActivities(request)))?.data ?? [];
  // The log is behind the branch, so the push has only just happened.
  if (last && last.after !== tip) return true;
  return Date.parse(last?.timestamp ?? branch.lastPushAt ?? "") >= Date.parse(time);
}

/** Among the hundred newest commits. */
export async function commitWithLine(
  client: Client,
  { repository }: Branch,
  tip: string,
  line: string,
): Promise<{ sha: string; parent: string } | undefined> {
  const { data } = await client.rest.repos.listCommits({ ...repository, sha: tip, per_page: 100 });
  const found = data.find(({ commit }) => commit.message.split("\n").includes(line));
  return found?.parents[0] && { sha: found.sha, parent: found.parents[0].sha };
}

/** One request however many files there are, which GitHub carries out only if the branch is still at the parent. */
async function commitByMutation(
  client: Client,
  branch: Branch,
  { parent, headline, body, files }: NewCommit,
): Promise<string> {
  const input = {
    branch: { repositoryNameWithOwner: fullName(branch.repository), branchName: branch.name },
    expectedHeadOid: parent,
    message: { headline, body },
    fileChanges: { additions: files.map(({ path, bytes }) => ({ path, contents: bytes.toString("base64") })) },
  };
  const reply = await client.graphql<{ createCommitOnBranch: { commit: { oid: string } } }>(CREATE_COMMIT, {
    input,
    ...ONCE,
  });
  return reply.createCommitOnBranch.commit.oid;
}

/** A request for each file, but with modes. Nothing shows on the branch before the last step. */
async function commitByObjects(
  client: Client,
  branch: Branch,
  { parent, headline, body, files }: NewCommit,
): Promise<string | undefined> {
  const { git } = client.rest;
  const { repository } = branch;
  const entries = await mapLimited(files, 1, async ({ path, mode, bytes }) => {
    const { data } = await git.createBlob({ ...repository, content: bytes.toString("base64"), encoding: "base64" });
    return { path, mode, type: "blob" as const, sha: data.sha };
  });
  const { data: before } = await git.getCommit({ ...repository, commit_sha: parent });
  const { data: tree } = await git.createTree({ ...repository, base_tree: before.tree.sha, tree: entries });
  const { data: commit } = await git.createCommit({
    ...repository,
    message: `${headline}\n\n${body}`,
    tree: tree.sha,
    parents: [parent],
  });
  // GitHub refuses a branch that has moved on, but would take one that was set back, and so undo that.
  if ((await tipOf(client, branch)) !== parent) return undefined;
  await git.updateRef({ ...repository, ...ONCE, ref: `heads/${branch.name}`, sha: commit.sha, force: false });
  return commit.sha;
}

/** Returns the commit. If the branch has left `commit.parent`, it returns nothing or GitHub refuses. */
export function addCommit(client: Client, branch: Branch, commit: NewCommit): Promise<string | undefined> {
  const size = commit.files.reduce((sum, { bytes }) => sum + bytes.length, 0);
  const isPlain = size <= LARGEST_MUTATION_BYTES && commit.files.every(({ mode }) => mode === "100644");
  return (isPlain ? commitByMutation : commitByObjects)(client, branch, commit);
}
