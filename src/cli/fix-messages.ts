// What is said on standard error of the calls that are rewritten, and of those that are left.
import { relative } from "node:path";
import { printable } from "../base/escaping.js";
import { plural } from "../base/wording.js";
import type { FixOutcome, OnFixed } from "../project/write-files.js";
import type { FileNote } from "../source/finding.js";
import { warn } from "./terminal.js";

/** The path is from the current folder, so that one outside it stands out by its `..`. */
export const announceFixed: OnFixed = (file, calls) =>
  warn(printable(`Rewrote ${plural(calls, "call")} in ${relative(".", file)}`));

/** `verdict` stands between each place and its reason. */
export function announceCalls(calls: readonly FileNote[], verdict: string): void {
  for (const { path, line, reason } of calls)
    warn(printable(`${path}${line === undefined ? "" : `:${line}`} ${verdict}: ${reason}.`));
}

/** `done` starts the sentence that ends with the count of calls. */
export function announceOutcome({ fixed, fixedFiles, notFixed }: FixOutcome, done: string): void {
  for (const { path, reason } of notFixed) warn(printable(`${path} was left as it is: ${reason}.`));
  warn(`${done} ${plural(fixed, "call")} in ${plural(fixedFiles.length, "file")}.`);
}
