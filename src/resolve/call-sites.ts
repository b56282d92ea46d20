import { distinctBy, groupBy } from "../base/collections.js";
import { unknown } from "../base/unknown.js";
import type { Call } from "./calls/binding.js";
import type { ResolvedReference, UnknownCallee } from "./calls/calls.js";
import { siteKey } from "./calls/host-calls.js";

/** One call as written. */
export interface CallSite {
  /** One for each text that the call can have, through `$IF` or a host program's `if`; in each, one call for each choice of copies. */
  forms: [Call[], ...Call[][]];
  first: Call;
}

/** `readings` has, for each reference, the calls along it under each choice of copies. Sites come in the order of the text. */
export function sitesOf(readings: ResolvedReference[][]): CallSite[] {
  const sites = new Map<number | string, CallSite>();
  const add = (calls: Call[]): void => {
    const first = calls[0] as Call;
    const key = siteKey(first);
    const site = sites.get(key);
    if (site) site.forms.push(calls);
    else sites.set(key, { forms: [calls], first });
  };
  for (const reading of readings) {
    if (reading.length === 1) {
      const { calls } = reading[0] as ResolvedReference;
      if (calls.length === 0) continue;
      for (const call of calls) add(calls.length === 1 ? calls : [call]);
      continue;
    }
    const perChoice = reading.map(({ calls }) => calls);
    for (const calls of groupBy(perChoice.flat(), ({ nameStart }) => nameStart).values()) {
      // Under some choice this is no call at all.
      add(
        calls.length < perChoice.length
          ? [...calls, { ...(calls[0] as Call), binding: unknown("copies-differ") }]
          : calls,
      );
    }
  }
  return [...sites.values()].sort((a, b) => a.first.nameStart - b.first.nameStart);
}

/** One for each statement whose callee is unknown under every choice of copies. */
export function unknownCalleesOf(readings: ResolvedReference[][]): UnknownCallee[] {
  const callees: UnknownCallee[] = [];
  for (const reading of readings) {
    const callee = reading[0]?.unknownCallee;
    if (callee && reading.every(({ unknownCallee }) => unknownCallee)) callees.push(callee);
  }
  // Code under `$IF` may be read once for each branch.
  return distinctBy(callees, ({ start }) => start);
}
