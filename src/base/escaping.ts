// Text from a repository is untrusted. It reaches a terminal, a log or Markdown only through these.

// Control characters, and the marks that reorder text or end a line.
const UNPRINTABLE = /[^\t\P{Cc}]|[\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const LONGEST_QUOTE = 300;

/** Text from a repository, made harmless to terminals and logs. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, "\ufffd");
}

export function longestBacktickRun(text: string): number {
  return (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);
}

/** Quotes text from a repository as a Markdown code span that it cannot leave. */
export function code(text: string): string {
  const line = printable(text.replace(/\s+/g, " ").trim());
  const content = line.length > LONGEST_QUOTE ? `${line.slice(0, LONGEST_QUOTE)}…` : line;
  const fence = "`".repeat(longestBacktickRun(content) + 1);
  return fence.length > 1 || content === "" ? `${fence} ${content} ${fence}` : `${fence}${content}${fence}`;
}

/**
 * Lines for a log, in which a CI runner finds no command. GitHub's obeys a line that starts with `::`, which only a
 * path can here, and `##[` anywhere.
 */
export function withoutCommands(text: string): string {
  return text.replace(/^(?=[^\S\n]*::)/gm, "./").replace(/##(vso)?\[/g, "##$1\\[");
}

/** JSON that is harmless to terminals and logs too, and parses to the same value. */
export function printableJson(value: object): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value)
    .replace(UNPRINTABLE, escaped)
    .replace(/#(?=#(?:vso)?\[)/g, escaped);
}
