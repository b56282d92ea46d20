// Which findings a person asked to see, and which make the run fail.
import { UserError } from "../base/errors.js";
import { nearest } from "../base/wording.js";
import type { Coverage } from "../engine/coverage.js";
import { ruleNamed, RULES } from "../rules/index.js";
import type { Rule } from "../rules/rule.js";
import { bySeverity, SEVERITIES, type Severity } from "../source/finding.js";

export interface Selection {
  /** Report these rules only. One that the configuration leaves off everywhere is switched on. */
  rules?: readonly string[];
  /** Leave suggestions out of the report. */
  quiet?: boolean;
}

export function requireRule(name: string): Rule {
  const rule = ruleNamed(name);
  if (rule) return rule;
  const meant = nearest(
    name,
    RULES.map((known) => known.name),
  );
  throw new UserError(
    `There is no rule "${name}". ${meant ? `Did you mean "${meant}"?` : '"plsql-review rules" lists them.'}`,
  );
}

export function ruleFilter({ rules = [] }: Selection): (rule: string) => boolean {
  for (const name of rules) requireRule(name);
  return (rule) => rules.length === 0 || rules.includes(rule);
}

export function shown<Item extends { severity: Severity }>(items: readonly Item[], { quiet }: Selection): Item[] {
  return items.filter(({ severity }) => !quiet || severity !== "suggestion");
}

export function isFailure({ severities }: Coverage, failOn: Severity | "never"): boolean {
  return (
    failOn !== "never" &&
    SEVERITIES.some((severity) => severities[severity] > 0 && bySeverity({ severity }, { severity: failOn }) <= 0)
  );
}
