// One line a finding, in the form that compilers use and editors can jump from.
import { printable, withoutCommands } from "../base/escaping.js";
import type { Finding } from "../source/finding.js";
import type { Format } from "./format.js";

const describe = ({ path, line, column, severity, message, rule }: Finding): string =>
  `${printable(`${path}:${line}:${column}: ${severity}: ${message} [${rule}]`)}\n`;

export function conciseFormat(): Format {
  return {
    isFindingsOnly: true,
    findings: (findings) => withoutCommands(findings.map(describe).join("")),
    end: () => "",
  };
}
