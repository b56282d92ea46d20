// One request for a fix, for the app and the Action. It can be run again after any failure: the commit can only go on top
// of the head that the asker saw, and once it is there, that is the head no longer.
import { messageOf } from "../../base/errors.js";
import { ConfigError } from "../../config/parse.js";
import { linksUnder } from "../../review/findings/markdown.js";
import { type Fixes, fixesOf } from "../../review/fixes.js";
import { changeOf } from "../change.js";
import { compare } from "../compare.js";
import { isRefusal, statusOf } from "../failures.js";
import type { Branch } from "../pull-request.js";
import { remoteConfig } from "../remote-config.js";
import type { RemoteSnapshot } from "../remote-snapshot.js";
import { engineFor, type Reviewing } from "../review-pull-request.js";
import type { Conversation } from "../standing-comments.js";
import { describeMistakes } from "../verdict.js";
import type { Answer } from "./answers.js";
import { addCommit, commitWithLine, type NewCommit, tipOf, wasPushedSince } from "./branch.js";
import { mayWrite } from "./permission.js";
import type { FixRequest } from "./request.js";
import {
  type Advice,
  commitMessage,
  committedText,
  movedText,
  refusalText,
  trailerOf,
  unchangedText,
  withLocalCommand,
} from "./wording.js";

export interface Fixing extends Conversation, Reviewing {
  request: FixRequest;
  advice: Advice;
}

/** How GraphQL and REST say it. Reading the branch may not show it yet. */
const BRANCH_HAS_MOVED = /Expected branch to point to|not a fast.forward/i;

async function wasSeen({ client, pull, request: { saw } }: Fixing, branch: Branch, tip: string): Promise<boolean> {
  if ("headSha" in saw) return tip === saw.headSha;
  return tip === pull.headSha && !(await wasPushedSince(client, branch, tip, saw.at));
}

async function declined(
  { client, repository, pull, request }: Fixing,
  outcome: Answer["outcome"],
  text: string,
): Promise<Answer> {
  const { mergeBase } = await compare(client, repository, pull);
  return { outcome, text: withLocalCommand(text, request.kind, mergeBase) };
}

function withModes({ files }: Fixes, head: RemoteSnapshot): NewCommit["files"] {
  const modes = new Map(head.files.map(({ path, mode }) => [path, mode]));
  return files.map(({ path, bytes }) => ({ path, bytes, mode: modes.get(path) ?? "100644" }));
}

/** Commits if it may, and returns what to tell the asker. "waiting" asks for another attempt, since the branch has just moved. */
export async function fixOnRequest(fixing: Fixing): Promise<Answer | "waiting"> {
  const { client, repository, pull, request, advice } = fixing;
  if (!(await mayWrite(fixing, request.login)))
    return declined(fixing, "forbidden", "Only someone who may write to this repository can ask for a commit.");
  if (!pull.isOpen) return { outcome: "closed", text: "The pull request is closed, so it takes no commit." };
  const { branch } = pull;
  const tip = branch && (await tipOf(client, branch));
  if (!branch || tip === undefined)
    return declined(
      fixing,
      "refused",
      "The branch is gone, or is in a fork where plsql-review is not allowed to write.",
    );

  const isSeen = await wasSeen(fixing, branch, tip);
  const earlier = isSeen ? undefined : await commitWithLine(client, branch, tip, trailerOf(request));
  if (!isSeen && !earlier) return { outcome: "moved", text: movedText(request.kind, tip) };
  const config = await remoteConfig(client, repository);
  if (config instanceof ConfigError) return { outcome: "misconfigured", text: describeMistakes(config) };

  const parent = earlier?.parent ?? tip;
  const change = await changeOf(
    fixing,
    { ...pull, headSha: parent },
    parent === pull.headSha ? pull.number : undefined,
  );
  const fixes = await fixesOf(change, config, engineFor(fixing), request.kind);
  fixing.onAnalysed?.();
  const linkTo = linksUnder(pull.repositoryUrl, parent);
  if (fixes.files.length === 0 && !earlier)
    return { outcome: "unchanged", text: unchangedText(request.kind, fixes, linkTo) };
  try {
    const commit = { parent, ...commitMessage(request, fixes), files: withModes(fixes, change.head) };
    const sha = earlier?.sha ?? (await addCommit(client, branch, commit));
    return sha === undefined ? "waiting" : { outcome: "committed", text: committedText(sha, fixes, linkTo, advice) };
  } catch (error) {
    if (!isRefusal(error) || statusOf(error) === 401) throw error;
    if (BRANCH_HAS_MOVED.test(messageOf(error)) || (await tipOf(client, branch)) !== parent) return "waiting";
    const reason = messageOf(error).replace(
      /^Request failed due to following response errors:\s+- | - https:\S+$/g,
      "",
    );
    return declined(fixing, "refused", refusalText(reason, branch.isInFork, advice));
  }
}
