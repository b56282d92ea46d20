// How a review ends. The app shows a verdict as a check run, and the Action as its job's result.
import { code } from "../base/escaping.js";
import type { Config } from "../config/config.js";
import { ConfigError } from "../config/parse.js";
import { bullets } from "../review/findings/markdown.js";
import type { FixKind } from "../review/fixes.js";
import { conclusionOf, titleOf } from "../review/outcome.js";
import type { Finding } from "../source/finding.js";
import type { CommitRange } from "./pull-request.js";
import { mends } from "./remote-config.js";
import type { Remote } from "./remote-snapshot.js";
import type { Published } from "./review-pull-request.js";

export const FAILED_TITLE = "The review could not be made";
const MOST_MISTAKES = 20;
const MISTAKE_BYTES = 15_000;

export interface Verdict {
  conclusion: "success" | "failure" | "neutral" | "cancelled";
  title: string;
  summary: string;
  /** Those that no comment shows. */
  findings?: readonly Finding[];
  offers?: readonly FixKind[];
}

export function failedVerdict(summary: string): Verdict {
  return { conclusion: "failure", title: FAILED_TITLE, summary };
}

export function verdictOn(published: Published): Verdict {
  const { review, summary, elsewhere, offers } = published;
  return {
    conclusion: conclusionOf(published),
    title: titleOf(review),
    summary,
    findings: elsewhere,
    offers,
  };
}

export function describeMistakes({ file, mistakes }: ConfigError): string {
  const items = mistakes.map(({ line, message }) => `${code(`${file}:${line}`)}: ${message}`);
  return `The configuration on the default branch has a mistake.\n\n${bullets(items, MOST_MISTAKES, MISTAKE_BYTES)}`;
}

/** The change that mends the configuration must not be held up by it. */
export async function verdictOnMistakes(
  { client, repository }: Remote,
  range: CommitRange,
  error: ConfigError,
): Promise<Verdict> {
  const verdict = failedVerdict(describeMistakes(error));
  if (!(await mends(client, repository, range))) return verdict;
  return { ...verdict, conclusion: "neutral", summary: `${verdict.summary}\n\nThe version in this change is valid.` };
}

/** A draft is not reviewed, unless the team wants drafts. */
export function isSparedDraft({ isDraft }: { isDraft: boolean }, config: Config | ConfigError): boolean {
  return isDraft && (config instanceof ConfigError || !config.review.drafts);
}
