import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { RULES } from "../../src/rules/index.js";
import { reviewOf, run } from "../support/engine.js";
import { inProject } from "../support/scratch.js";

test.each(RULES)("$name has a test, and a page whose examples run", async ({ name, severity, judges }) => {
  const page = readFileSync(inProject(`docs/rules/${name}.md`), "utf8");
  const examples = [...page.matchAll(/```sql\n([^]*?)```/g)].map(([, code]) => code);
  const settings = { rules: { "named-notation": "off" as const, [name]: "warning" as const } };
  const rulesOf = ({ findings, unread = [] }) => [...unread, ...findings.map(({ rule }) => rule)];
  expect(existsSync(inProject(`test/rules/${name}.test.ts`))).toBe(true);
  expect(page).toContain(`Default: ${severity}.`);
  expect(readFileSync(inProject("docs/rules.md"), "utf8")).toContain(`(rules/${name}.md)`);
  if (judges === "change") {
    const [caller, before, after] = examples;
    expect(rulesOf(await reviewOf({ "caller.sql": caller, "a.sql": before }, { "a.sql": after }, settings))).toEqual([
      name,
    ]);
  } else {
    const [reported, accepted] = examples;
    expect([rulesOf(await run(reported, settings)), rulesOf(await run(accepted, settings))]).toEqual([[name], []]);
  }
});
