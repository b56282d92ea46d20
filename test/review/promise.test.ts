import { createHash } from "node:crypto";
import fc from "fast-check";
import { expect, test } from "vitest";
import type { Finding } from "../../src/source/finding.js";
import { ruleNamed } from "../../src/rules/index.js";
import { reviewOf, run } from "../support/engine.js";
import { generatedRepository, type Pick } from "./generated-repository.js";

const RUNS = Number(process.env.PROMISE_RUNS ?? 15);

const defects = (findings: Finding[]) =>
  findings
    .filter(
      ({ severity, rule }) =>
        (severity !== "suggestion" && ruleNamed(rule).check !== undefined) || rule === "spec-body-mismatch",
    )
    .map(({ path, line, rule }) => `${path}:${line} ${rule}`);

/** The repository of this seed, with the `turned` knobs moved on by so many options. */
function build(seed: number, turned = new Map<string, number>()) {
  const knobs = new Set<string>();
  const pick: Pick = (knob, options) => {
    if (!knob.startsWith("caller")) knobs.add(knob);
    const drawn = createHash("sha1").update(`${seed} ${knob}`).digest().readUInt16BE();
    const others = [...new Set(options)].filter((option) => option !== options[drawn % options.length]);
    return turned.has(knob) ? others[turned.get(knob) % others.length] : options[drawn % options.length];
  };
  return { files: generatedRepository(pick), knobs: [...knobs] };
}

test("whatever check finds at the head and not at the base is in the review, and the review invents nothing", async () => {
  let expected = 0;
  const turns = fc.array(fc.tuple(fc.nat(), fc.nat()), { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(
    fc.nat(),
    fc.array(turns, { minLength: 3, maxLength: 3 }),
    async (seed, changes) => {
      const { files: base, knobs } = build(seed);
      const old = new Set(defects((await run(base)).findings));
      for (const change of changes) {
        const turned = new Map(change.map(([knob, by]) => [knobs[knob % knobs.length], by]));
        const { files: head } = build(seed, turned);
        const removed = Object.fromEntries(Object.keys(base).map((path) => [path, null]));
        const current = defects((await run(head)).findings);
        const reported = defects((await reviewOf(base, { ...removed, ...head })).findings);
        const fresh = current.filter((defect) => !old.has(defect));
        expected += fresh.length;
        const faults = {
          missed: fresh.filter((defect) => !reported.includes(defect)),
          invented: reported.filter((defect) => !current.includes(defect)),
        };
        expect(faults, [...turned.keys()].join(", ")).toEqual({ missed: [], invented: [] });
      }
    },
  );
  await fc.assert(property, { seed: 13, numRuns: RUNS, unbiased: true, endOnFailure: true });
  expect(expected).toBeGreaterThan(RUNS * 5);
}, 600_000);
