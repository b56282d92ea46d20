// Lists of globs, read as in .gitignore: the last one that matches decides, and `!` takes a match back.
import picomatch from "picomatch";
import { remember } from "./collections.js";

/** `otherwise` is the answer where no glob matches. */
type Matcher = (text: string, otherwise: boolean) => boolean;

const LONGEST_NAME = 300;
const nameMatchers = new WeakMap<readonly string[], Matcher>();

// Regular-expression syntax in a glob could make matching take for ever.
const PLAIN = { dot: true, noextglob: true, nonegate: true };

export const isNegated = (glob: string): boolean => glob.startsWith("!");

/** A glob that matches this text and no other. */
export function literalGlob(text: string): string {
  return text.replace(/[\\*?[\]{}()!|]/g, "\\$&");
}

function listMatcher(globs: readonly string[], compile: (glob: string) => (text: string) => boolean): Matcher {
  const tests = globs
    .filter((glob) => glob !== "!")
    .map((glob) => ({ verdict: !isNegated(glob), matches: compile(isNegated(glob) ? glob.slice(1) : glob) }));
  return (text, otherwise) => tests.findLast(({ matches }) => matches(text))?.verdict ?? otherwise;
}

/** Matches routine and parameter names, in any case and without their quotes. */
export function matchesName(globs: readonly string[], name: string): boolean {
  if (globs.length === 0 || name.length > LONGEST_NAME) return false;
  const matches = remember(nameMatchers, globs, () =>
    listMatcher(globs, (glob) => picomatch(glob, { ...PLAIN, nocase: true })),
  );
  return matches(name.replaceAll('"', ""), false);
}

/** A glob without a slash matches at any depth, and a folder stands for all that is in it. */
export function pathMatcher(globs: readonly string[]): Matcher {
  return listMatcher(globs, (glob) => {
    const bare = glob.replace(/\/+$/, "");
    const anchored = bare.includes("/") ? bare.replace(/^\.?\//, "") : `**/${bare}`;
    return picomatch(anchored === "" ? "**" : [anchored, `${anchored}/**`], PLAIN);
  });
}
