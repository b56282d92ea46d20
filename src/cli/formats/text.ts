import { printable, withoutCommands } from "../../base/escaping.js";
import type { Coverage } from "../../engine/coverage.js";
import type { Format } from "../../report/format.js";
import type { Finding, Severity } from "../../source/finding.js";
import type { Lines } from "../../source/lines.js";
import { notesOf } from "../summary.js";
import { terminalColors } from "../terminal.js";
import { excerptOf, GUTTER } from "./excerpt.js";

/** A longer report scrolls out of sight, so its warnings and errors are kept for the end. */
const LINES_ON_A_SCREEN = 50;

interface Block {
  severity: Severity;
  text: string;
  section?: string;
}

export class TextFormat implements Format {
  readonly needsText = true;
  readonly colors = terminalColors();
  /** A heading for the findings that are added from now on. */
  section?: string;
  private printedSection?: string;
  private readonly held: Block[] = [];
  private readonly serious: Block[] = [];
  private lineCount = 0;

  findings(findings: readonly Finding[], lines: Lines | undefined): string {
    return findings.map((finding) => this.add(this.describe(finding, lines), finding.severity, this.section)).join("");
  }

  /** Takes a part of the report, and returns what can be printed by now. */
  add(text: string, severity: Severity = "suggestion", section?: string): string {
    this.held.push({ severity, text, section });
    if (this.lineCount <= LINES_ON_A_SCREEN) this.lineCount += text.split("\n").length - 1;
    if (this.lineCount <= LINES_ON_A_SCREEN) return "";
    const blocks = this.held.splice(0);
    this.serious.push(...blocks.filter((block) => block.severity !== "suggestion"));
    return this.joined(blocks.filter((block) => block.severity === "suggestion"));
  }

  end(coverage: Coverage): string {
    const notes = notesOf(coverage, this.colors);
    const first = this.add(notes.length > 0 ? `${notes.join("\n")}\n\n` : "") + this.joined(this.held);
    const under = (section: string, severity: Severity): Block[] =>
      this.serious.filter((block) => block.severity === severity).map((block) => ({ ...block, section }));
    return first + this.joined([...under("Warnings", "warning"), ...under("Errors", "error")]);
  }

  private joined(blocks: readonly Block[]): string {
    const texts = blocks.map(({ text, section }) => {
      const heading =
        section !== undefined && section !== this.printedSection ? `${this.colors.bold(section)}\n\n` : "";
      this.printedSection = section;
      return heading + text;
    });
    return withoutCommands(texts.join(""));
  }

  private describe(finding: Finding, lines: Lines | undefined): string {
    const { colors } = this;
    const { path, line, column, severity, message, rule, declarations } = finding;
    const paint = { error: colors.red, warning: colors.yellow, suggestion: colors.cyan }[severity];
    const heading = `${colors.bold(`${printable(path)}:${line}:${column}`)} ${paint(severity)} ${printable(message)} ${colors.dim(`[${rule}]`)}`;
    const declared = declarations.slice(0, 1).map(({ signature, path, line }) => {
      const home = path === undefined ? "" : ` at ${path}:${line}`;
      return colors.dim(`${" ".repeat(GUTTER)} = ${printable(signature + home)}`);
    });
    return [heading, ...(lines ? excerptOf(finding, lines, colors) : []), ...declared, "", ""].join("\n");
  }
}
