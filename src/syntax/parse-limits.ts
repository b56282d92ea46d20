// What one file may cost the parser.
import { LimitError, LIMITS } from "../base/limits.js";
import { discardRuntimeIfLarge, GrammarNotLoaded, loadGrammar } from "./runtime/grammars.js";

/** The parser ran out of time or memory, or trapped. Another try may succeed, so this must never be cached. */
export class ParseInterrupted extends LimitError {}

let limit = { seconds: 0, deadline: Infinity };

export const isPastDeadline = (): boolean => performance.now() > limit.deadline;
export const outOfTime = (): Error => new ParseInterrupted(`not parsed within the limit of ${limit.seconds} seconds`);
export const nestedTooDeeply = (): Error => new LimitError(`nested deeper than the limit of ${LIMITS.nesting} levels`);

function withinParseLimit<Result>(work: () => Result, seconds: number): Result {
  limit = { seconds, deadline: performance.now() + seconds * 1000 };
  try {
    return work();
  } finally {
    limit.deadline = Infinity;
    discardRuntimeIfLarge();
  }
}

/**
 * Runs `work`, which may parse any language any number of times, in `seconds` for all of them together.
 * It is started again when it meets a language whose grammar is not loaded, so it must change nothing outside itself.
 */
export async function withParsers<Result>(work: () => Result, seconds: number): Promise<Result> {
  for (;;) {
    try {
      return withinParseLimit(work, seconds);
    } catch (error) {
      if (error instanceof RangeError && error.message.includes("call stack"))
        throw new LimitError("nested too deeply to be read");
      if (!(error instanceof GrammarNotLoaded)) throw error;
      await loadGrammar(error.language);
    }
  }
}
