import { compareText } from "../../base/collections.js";

/** A value for a setting. One that is not `isSure` is written as a comment, for the team to decide on. */
export interface Proposal {
  value: string;
  /** What was measured. */
  why: string;
  isSure: boolean;
}

export function sureValues(proposals: readonly Proposal[]): string[] {
  return proposals.filter(({ isSure }) => isSure).map(({ value }) => value);
}

/** The largest first. */
export function ranked(items: Iterable<string>): [item: string, count: number][] {
  const counts = new Map<string, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return [...counts].sort(([a, first], [b, second]) => second - first || compareText(a, b));
}
