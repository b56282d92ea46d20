// From the revisions that a user names to commits, with advice on what to fetch where a clone lacks them.
import { UserError } from "../base/errors.js";
import { plural } from "../base/wording.js";
import { askGit, git } from "./git.js";

export interface Range {
  /** The merge base. */
  base: string;
  head: string;
}

const UNSHALLOW = "`git fetch --unshallow`, or in actions/checkout set `fetch-depth: 0`";

export function commitOf(root: string, revision: string): Promise<string | undefined> {
  return askGit(root, "rev-parse", "--verify", "--quiet", "--end-of-options", `${revision}^{commit}`);
}

async function isShallow(root: string): Promise<boolean> {
  return (await git(root, "rev-parse", "--is-shallow-repository")).trim() === "true";
}

async function adviceOn(root: string, revision: string): Promise<string> {
  const shallow = await isShallow(root);
  const remotes = (await git(root, "remote")).split("\n").filter((name) => name !== "");
  const named = remotes.find((name) => revision.startsWith(`${name}/`));
  const remote = named ?? (remotes.includes("origin") ? "origin" : remotes[0]);
  if (remote === undefined) return "";
  if (!named && (await commitOf(root, `${remote}/${revision}`))) return ` Did you mean "${remote}/${revision}"?`;
  const branch = named ? revision.slice(named.length + 1) : revision;
  if (!/^\w[\w./-]*$/.test(branch) || /^[\da-f]{7,}$/.test(branch))
    return shallow ? ` This clone is shallow: run ${UNSHALLOW}.` : ` If ${remote} has it, run \`git fetch ${remote}\`.`;
  const fetch = `git fetch ${shallow ? "--unshallow " : ""}${remote} ${branch}:refs/remotes/${remote}/${branch}`;
  const then = named ? "" : `, and name "${remote}/${branch}"`;
  return `${shallow ? " This clone is shallow." : ""} If it is a branch of ${remote}, run \`${fetch}\`${then}.`;
}

export async function resolveRange(root: string, baseRevision: string, headRevision: string): Promise<Range> {
  const [base, head, mergeBase] = await Promise.all([
    commitOf(root, baseRevision),
    commitOf(root, headRevision),
    askGit(root, "merge-base", "--end-of-options", baseRevision, headRevision),
  ]);
  if (base === undefined || head === undefined) {
    const revision = head === undefined ? headRevision : baseRevision;
    throw new UserError(`"${revision}" is not a commit of this repository.${await adviceOn(root, revision)}`);
  }
  if (mergeBase !== undefined) return { base: mergeBase, head };
  const advice = (await isShallow(root)) ? ` in this shallow clone. Run ${UNSHALLOW}` : "";
  throw new UserError(`"${baseRevision}" and "${headRevision}" have no common ancestor${advice}.`);
}

/** A partial clone fetches files as they are read. Call this once reading has failed, to say if that is the cause. */
export async function assertFetched(root: string, { base, head }: Range): Promise<void> {
  const promisors = (await askGit(root, "config", "--get-regexp", String.raw`^remote\..*\.promisor$`)) ?? "";
  const remote = /^remote\.(.*)\.promisor true$/m.exec(promisors)?.[1];
  if (remote === undefined) return;
  const objects = await askGit(root, "rev-list", "--objects", "--missing=print", "--no-walk", base, head);
  const missing = objects?.match(/^\?/gm)?.length ?? 0;
  if (missing > 0)
    throw new UserError(
      `This partial clone lacks ${plural(missing, "object")} of the two commits, and git could not fetch them. ` +
        `Where ${remote} can be reached, run \`git fetch --refetch --no-filter ${remote}\`, or clone without --filter.`,
    );
}
