// A migration tool keeps a checksum of what it has applied, and refuses to go on once that text has changed.
import type { Span } from "../source/span.js";
import { type Changeset, sqlChangesets, xmlChangesets } from "./changesets.js";
import { isNamedAsVersion } from "./flyway.js";
import { yamlChangesets } from "./liquibase/yaml.js";
import { mayBeChangelog } from "./paths.js";

export interface Checksummed extends Span {
  /** A changeset's `author:id`. Empty where the whole file is meant. */
  id: string;
}

function changesetsOf(path: string, text: string): Changeset[] {
  if (!mayBeChangelog(path)) return sqlChangesets(text);
  return /\.xml$/i.test(path) ? xmlChangesets(text) : yamlChangesets(text);
}

/** `isIncluded` is `isRunOnce`: a tool runs this file once, unless it has changesets of its own. */
export function checksummedSpans(path: string, text: string, isIncluded = false): Checksummed[] {
  const changesets = changesetsOf(path, text);
  if (isNamedAsVersion(path) || (isIncluded && changesets.length === 0))
    return [{ start: 0, end: text.length, id: "" }];
  return changesets.filter(({ rerun }) => !rerun).map(({ start, end, id }) => ({ start, end, id }));
}
