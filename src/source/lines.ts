import { countLeading } from "../base/collections.js";

export interface Position {
  line: number;
  column: number;
}

/** Converts between offsets and lines, both of which git counts by LF. Lines and columns start at 1. */
export class Lines {
  private readonly starts = [0];

  constructor(
    readonly text: string,
    lineEnd: "\n" | "\r" = text.includes("\n") ? "\n" : "\r",
  ) {
    for (let at = text.indexOf(lineEnd); at >= 0; at = text.indexOf(lineEnd, at + 1)) this.starts.push(at + 1);
  }

  lineAt(offset: number): number {
    return countLeading(this.starts, (start) => start <= offset);
  }

  positionAt(offset: number): Position {
    const line = this.lineAt(offset);
    return { line, column: offset - this.startOf(line) + 1 };
  }

  offsetAt({ line, column }: Position): number {
    return this.startOf(line) + column - 1;
  }

  startOf(line: number): number {
    return this.starts[line - 1] ?? this.text.length;
  }

  /** Without its line end. */
  lengthOf(line: number): number {
    return this.startOf(line + 1) - this.startOf(line) - this.ownEndOf(line).length;
  }

  /** The line end to use at this line: its own or, for a last line that has none, the one before. */
  endOf(line: number): string {
    return this.ownEndOf(line) || this.ownEndOf(line - 1) || "\n";
  }

  private ownEndOf(line: number): string {
    const next = line > 0 ? this.starts[line] : undefined;
    if (next === undefined) return "";
    return next > 1 && this.text.startsWith("\r\n", next - 2) ? "\r\n" : this.text.charAt(next - 1);
  }

  /** Lines `first` to `last`, without their line ends. */
  slice(first: number, last: number): string[] {
    return splitLines(this.text.slice(this.startOf(first), this.startOf(last + 1)));
  }
}

export function splitLines(text: string): string[] {
  return text.replace(/\r?\n$|\r$/, "").split(text.includes("\n") ? /\r?\n/ : "\r");
}

/** Whether every line ends in LF, or every line in CRLF. */
export function hasUniformLineEnds(text: string): boolean {
  return !text.includes("\r") || !/\r(?!\n)|(?<!\r)\n/.test(text);
}
