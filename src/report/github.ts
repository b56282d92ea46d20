// Workflow commands, which GitHub Actions turns into annotations.
import { printable } from "../base/escaping.js";
import type { Format } from "./format.js";

const COMMANDS = { error: "error", warning: "warning", suggestion: "notice" } as const;

/** The runner decodes only the `special` characters, so other control characters are replaced. */
const escape = (text: string, special: RegExp): string =>
  printable(text.replace(special, (character) => encodeURIComponent(character))).replaceAll("\t", "\ufffd");

/** Escaped, so that text from the repository cannot start a command of its own. */
export function workflowCommand(
  name: string,
  message: string,
  properties: Record<string, string | number | undefined> = {},
): string {
  const pairs = Object.entries(properties).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}=${escape(String(value), /[%\r\n:,]/g)}`,
  );
  return `::${name}${pairs.length > 0 ? " " : ""}${pairs.join(",")}::${escape(message, /[%\r\n]/g)}\n`;
}

/** `prefix` leads from the repository's top, where GitHub starts a path, to the root. */
export function githubFormat(prefix = ""): Format {
  return {
    findings: (findings) =>
      findings
        .map(({ severity, message, rule, path, line, endLine, column, endColumn }) =>
          // GitHub takes columns only within one line.
          workflowCommand(COMMANDS[severity], message, {
            file: prefix + path,
            line,
            endLine,
            ...(line === endLine && { col: column, endColumn }),
            title: rule,
          }),
        )
        .join(""),
    end: ({ unread, skipped }) =>
      [
        ...unread.map(({ path, line, reason }) =>
          workflowCommand("warning", reason, { file: prefix + path, line, title: "Not read in full" }),
        ),
        ...skipped.map(({ path, line, reason }) =>
          workflowCommand("notice", reason, { file: prefix + path, line, title: "Skipped" }),
        ),
      ].join(""),
  };
}
