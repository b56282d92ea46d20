// GitLab's Code Quality report.
import { identityOf } from "../review/diff/identity.js";
import type { Finding } from "../source/finding.js";
import { fingerprintOf } from "./fingerprint.js";
import { type Format, JsonList } from "./format.js";

const SEVERITIES = { error: "critical", warning: "major", suggestion: "minor" } as const;

/** `prefix` leads from the repository's top to the root. It is no part of a fingerprint, which must match earlier reports. */
export function gitlabFormat(prefix: string): Format {
  const list = new JsonList("[");
  /** A file's findings may come in several parts. */
  let current = { path: "", repeats: new Map<string, number>() };
  return {
    needsText: true,
    isFindingsOnly: true,
    findings(findings, lines) {
      const issueOf = (finding: Finding): object => {
        const { rule, severity, message, path, line, endLine } = finding;
        if (path !== current.path) current = { path, repeats: new Map() };
        const { repeats } = current;
        // GitLab compares branches by fingerprint, and shows only one of the issues that share one.
        const own = lines ? fingerprintOf(finding, lines) : message;
        const earlier = repeats.get(own) ?? 0;
        repeats.set(own, earlier + 1);
        return {
          description: message,
          check_name: rule,
          fingerprint: identityOf(path, own, String(earlier)),
          severity: SEVERITIES[severity],
          location: { path: prefix + path, lines: { begin: line, end: endLine } },
        };
      };
      return list.add(findings.map(issueOf));
    },
    end: () => list.close("]"),
  };
}
