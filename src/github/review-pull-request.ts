// One review on GitHub. The app, the Action and the command line all come through here.
// Every step reads GitHub's state first, so the whole can be run again after any failure.
import { plural } from "../base/wording.js";
import type { Config } from "../config/config.js";
import type { Engine } from "../engine/workspace.js";
import type { Comment } from "../review/findings/comments.js";
import { linksUnder } from "../review/findings/markdown.js";
import { withMarker } from "../review/findings/marker.js";
import { fixesOnOffer, type FixKind } from "../review/fixes.js";
import { notInline, planComments } from "../review/plan.js";
import { type Review, reviewChange } from "../review/review.js";
import { fails, summarize } from "../review/summary.js";
import { bySeverity, type Finding } from "../source/finding.js";
import { changeOf } from "./change.js";
import { fullName, ONCE } from "./client.js";
import { isRefusal, statusOf } from "./failures.js";
import { offerOf } from "./fix/request.js";
import { type CommitRange, isCurrent } from "./pull-request.js";
import type { Remote } from "./remote-snapshot.js";
import { type Conversation, standingComments, tidyThreads } from "./standing-comments.js";

export interface Published {
  review: Review;
  /** The comments that were posted, or without `post` would have been. */
  comments: Comment[];
  /** The findings that no comment shows. */
  elsewhere: Finding[];
  /** What was held back or refused. */
  notes: string[];
  summary: string;
  /** Whether the findings reach `failOn`. */
  isFailure: boolean;
  /** What a request for a fix would change. */
  offers: FixKind[];
}

export interface Reviewing extends Remote {
  engine: Engine;
  /** Called when the code has been read and analysed, and what is left is to tell GitHub. */
  onAnalysed?: () => void;
}

export interface ReviewRequest extends Conversation, Reviewing {
  config: Config;
  post: boolean;
}

/** With cached entries of its own for each installation and repository. */
export function engineFor({ engine, tenant, repository }: Reviewing): Engine {
  return { ...engine, tenant: `${tenant} ${fullName(repository)}` };
}

async function postReview(
  { client, repository, pull }: Conversation,
  review: Review,
  comments: Comment[],
): Promise<void> {
  const head = pull.headSha;
  await client.rest.pulls.createReview({
    ...repository,
    ...ONCE,
    pull_number: pull.number,
    commit_id: head,
    event: "COMMENT",
    body: withMarker({ head, ids: [] }, `**plsql-review:** ${review.coverage.tally} in this pull request.`),
    comments: comments.map(({ path, side, line, startLine, ids, digest, text }) => ({
      path,
      side,
      line,
      ...(startLine === undefined ? {} : { start_line: startLine, start_side: side }),
      body: withMarker({ head, ids, digest }, text),
    })),
  });
}

export async function reviewPullRequest(request: ReviewRequest): Promise<Published | "superseded"> {
  const { client, repository, pull, config, post } = request;
  const review = await reviewChange(await changeOf(request, pull, pull.number), config, engineFor(request));
  request.onAnalysed?.();
  const linkTo = linksUnder(pull.repositoryUrl, pull.headSha);
  const plan = planComments(review, await standingComments(request), config.review.maxComments, linkTo);
  if (!(await isCurrent(client, repository, pull))) return "superseded";

  const notes =
    plan.overflow > 0
      ? [`${plural(plan.overflow, "comment")} did not fit within the limit of ${config.review.maxComments} inline.`]
      : [];
  let comments = plan.post;
  try {
    if (post && comments.length > 0) await postReview(request, review, comments);
  } catch (error) {
    if (!isRefusal(error) || statusOf(error) === 401) throw error;
    if (!(await isCurrent(client, repository, pull))) return "superseded";
    notes.push(
      `GitHub refused the review (${statusOf(error) ?? "no status"}), so its findings are given as annotations.`,
    );
    comments = [];
  }
  if (post) await tidyThreads(request, plan);
  const elsewhere = notInline(review, plan, comments);
  const offers = fixesOnOffer(review);
  const summary = summarize(review, elsewhere, [...notes, ...offers.map(offerOf)], linkTo);
  return {
    review,
    comments,
    elsewhere,
    notes,
    summary,
    offers,
    isFailure: fails(review.findings, config.review.failOn),
  };
}

/** For commits that take no comments: a merge queue's group, or a head that its pull request does not show. */
export async function reviewCommits(
  request: Reviewing & { config: Config; repositoryUrl: string },
  range: CommitRange,
  notes: string[] = [],
): Promise<Published> {
  const { config, repositoryUrl } = request;
  const review = await reviewChange(await changeOf(request, range), config, engineFor(request));
  request.onAnalysed?.();
  const elsewhere = review.findings.toSorted(bySeverity);
  const summary = summarize(review, elsewhere, notes, linksUnder(repositoryUrl, range.headSha));
  return {
    review,
    comments: [],
    elsewhere,
    notes,
    summary,
    offers: [],
    isFailure: fails(review.findings, config.review.failOn),
  };
}
