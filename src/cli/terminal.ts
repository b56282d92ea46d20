import { isatty } from "node:tty";
import picocolors from "picocolors";
import { codeOf, UserError } from "../base/errors.js";
import { printable, withoutCommands } from "../base/escaping.js";

/** The exit status of a run that could not do what was asked. */
export const COULD_NOT_RUN = 2;

export type Colors = ReturnType<typeof picocolors.createColors>;

export function terminalColors(): Colors {
  // `stdout.isTTY` is undefined in a pipe. Given that, picocolors guesses, and it guesses yes under CI.
  const isTerminal = isatty(process.stdout.fd);
  return picocolors.createColors(isTerminal && !process.env.NO_COLOR && process.env.TERM !== "dumb");
}

let isPipeClosed = false;

/** Whether a reader such as `head` has had enough. The run goes on, since its exit status must still be right. */
export const isReaderGone = (): boolean => isPipeClosed;

/** Waits for a slow reader, so that a large report does not pile up in memory. */
export async function print(text: string | Buffer): Promise<void> {
  if (text.length === 0 || isPipeClosed) return;
  const error = await new Promise<Error | null | undefined>((resolve) => process.stdout.write(text, resolve));
  if (codeOf(error) === "EPIPE") isPipeClosed = true;
  else if (error) throw new UserError(`The output cannot be written (${codeOf(error) ?? error.message}).`);
}

export function warn(message: string): void {
  for (const line of message.split("\n")) process.stderr.write(withoutCommands(`plsql-review: ${printable(line)}\n`));
}

const QUIET_START_MS = 1000;
const TERMINAL_INTERVAL_MS = 100;
const LOG_INTERVAL_MS = 10_000;

/** Counts files on standard error: in place on a terminal, and now and then in a log. */
export class Progress {
  private done = 0;
  private isShown = false;
  private readonly isTerminal = process.stderr.isTTY;
  private dueAt = performance.now() + (this.isTerminal ? QUIET_START_MS : LOG_INTERVAL_MS);

  constructor(private readonly total: number) {}

  readonly step = (): void => {
    this.done++;
    if (performance.now() < this.dueAt) return;
    this.dueAt = performance.now() + (this.isTerminal ? TERMINAL_INTERVAL_MS : LOG_INTERVAL_MS);
    const line = `Checked ${this.done} of ${this.total} files`;
    process.stderr.write(this.isTerminal ? `\r${line}` : `${line}\n`);
    this.isShown = this.isTerminal;
  };

  clear(): void {
    if (this.isShown) process.stderr.write("\r\x1b[K");
    this.isShown = false;
  }
}
