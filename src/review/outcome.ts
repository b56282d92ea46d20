// How a review ends, in the same words for the app, the Action and the command line.
import { plural } from "../base/wording.js";
import type { Review } from "./review.js";

export type Conclusion = "success" | "neutral" | "failure";

/** People merge on a green check, so a change that was not read in full never gets one. */
export function conclusionOf({ review, isFailure }: { review: Review; isFailure: boolean }): Conclusion {
  return isFailure ? "failure" : review.gaps.length > 0 ? "neutral" : "success";
}

/** Such as "2 files were not read in full". Nothing where all was read. */
export function gapsInWords({ gaps }: Review): string | undefined {
  const count = new Set(gaps.map(({ path }) => path)).size;
  return count === 0 ? undefined : `${plural(count, "file")} ${count === 1 ? "was" : "were"} not read in full`;
}

export function titleOf(review: Review): string {
  const gaps = gapsInWords(review);
  if (gaps === undefined) return review.coverage.tally;
  return review.findings.length > 0 ? `${review.coverage.tally}; ${gaps}` : gaps;
}
