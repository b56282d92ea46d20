// Findings with one cause get one comment, which ends with a list of the other places.
import { plural } from "../../base/wording.js";
import { identityOf } from "../diff/identity.js";
import type { Comment } from "./comments.js";
import { bullets, type LinkTo, place } from "./markdown.js";
import type { NewFinding } from "./new-findings.js";

export type CommentContent = Pick<Comment, "text" | "ids" | "digest">;

const MOST_PLACES = 30;
const LIST_BYTES = 9_000;
const OPENING = "\n\nThe same cause affects ";

/** Keeps the comment open for as long as its cause has findings anywhere. */
export const idOfCause = (cause: string): string => identityOf("cause", cause);

/** The comment, with `others` in the place of any list that it had. Only a comment with a list has a digest. */
export function withOtherPlaces(
  { text, ids, digest }: CommentContent,
  others: readonly NewFinding[],
  linkTo: LinkTo,
): CommentContent {
  if (digest === undefined && others.length === 0) return { text, ids };
  const listStart = digest === undefined ? -1 : text.lastIndexOf(OPENING);
  const places = [...new Set(others.map(({ path, line }) => place(linkTo, path, line)))];
  const list =
    places.length === 0
      ? "no other place now."
      : `${plural(places.length, "other place")}:\n\n${bullets(places, MOST_PLACES, LIST_BYTES)}`;
  return {
    text: `${listStart < 0 ? text : text.slice(0, listStart)}${OPENING}${list}`,
    ids: [...new Set([...ids, ...others.flatMap(({ cause }) => (cause === undefined ? [] : idOfCause(cause)))])],
    digest: identityOf(...others.map(({ id }) => id)),
  };
}
