// The pieces of Markdown from which comments, summaries and replies are made. Text from a repository is escaped here.
import { code, longestBacktickRun } from "../../base/escaping.js";
import type { Severity } from "../../source/finding.js";

/** The address of a line at the reviewed commit. Absent where the review has no home on the web. */
export type LinkTo = ((path: string, line: number) => string) | undefined;

export const SEVERITY_LABELS: Record<Severity, string> = {
  error: "Error",
  warning: "Warning",
  suggestion: "Suggestion",
};

export function linksUnder(repositoryUrl: string, sha: string): NonNullable<LinkTo> {
  const escape = (part: string): string =>
    encodeURIComponent(part).replace(/[()'*!]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  return (path, line) => `${repositoryUrl}/blob/${sha}/${path.split("/").map(escape).join("/")}#L${line}`;
}

export function place(linkTo: LinkTo, path: string, line?: number): string {
  const label = code(line === undefined ? path : `${path}:${line}`);
  return linkTo ? `[${label}](${linkTo(path, line ?? 1)})` : label;
}

/** The fence is longer than any run of backticks inside, so the code cannot close it. */
export function fenced(language: string, lines: readonly string[]): string {
  const content = lines.join("\n");
  const fence = "`".repeat(Math.max(3, longestBacktickRun(content) + 1));
  return `${fence}${language}\n${content}\n${fence}`;
}

/** A bulleted list of the first items that fit, and a count of the rest. */
export function bullets(items: readonly string[], most: number, bytes: number): string {
  let room = bytes;
  const shown = items.slice(0, most).filter((item) => (room -= Buffer.byteLength(item) + 3) > 0);
  const rest = items.length - shown.length;
  return [...shown, ...(rest > 0 ? [`and ${rest} more`] : [])].map((item) => `- ${item}`).join("\n");
}

/** A bar would end its cell even inside a code span, and a backslash before it would undo its escape. */
export function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const escape = (cell: string): string => cell.replace(/(\\*)\|/g, "$1$1\\|");
  return [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.map(escape).join(" | ")} |`).join("\n");
}
