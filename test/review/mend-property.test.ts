// In generated pull requests, the author has updated some callers and forgotten others. No value may end up astray unsaid.
import fc from "fast-check";
import { expect, test } from "vitest";
import { type Caller, HOSTS } from "./generated-callers.js";
import { fixed, reviewed } from "./pull-request.js";

const RUNS = Number(process.env.PROPERTY_RUNS ?? 8);
const PARAMETERS = ["p_north", "p_east", "p_south", "p_west"];

/** `text` reorders the call's own arguments, and `feed` leaves them and reorders what they hold. */
type Update = "none" | "text" | "feed";

const pullRequests = fc.integer({ min: 2, max: 4 }).chain((count) => {
  const places = [...Array(count).keys()];
  const order = fc.shuffledSubarray(places, { minLength: count });
  const caller = fc.record({
    update: fc.constantFrom<Update>("none", "none", "text", "feed"),
    hasOtherEdits: fc.boolean(),
    slots: order,
  });
  return fc.record({
    order: order.filter((drawn) => drawn.join() !== places.join()),
    callers: fc.array(caller, { minLength: 2, maxLength: 4 }),
  });
});

const heading = (order: number[]) =>
  `create procedure turn(${order.map((at) => `${PARAMETERS[at]} number`).join(", ")}) is begin null; end;\n/\n`;

test.each(Object.entries(HOSTS))("each value reaches the parameter that the author meant, in %s", async (_, host) => {
  const property = fc.asyncProperty(pullRequests, async ({ order, callers }) => {
    // A value is the number of the parameter that it is meant for.
    const before = callers.map(({ slots }, id): Caller => {
      const own = host.hasFixedSlots ? slots.toSorted() : slots;
      return { id, slots: own, values: own.map((_, slot) => own.indexOf(slot)), hasOtherEdits: false };
    });
    const after = before.map((caller): Caller => {
      const { update, hasOtherEdits } = callers[caller.id];
      const { slots, values } = caller;
      if (update === "none") return { ...caller, hasOtherEdits };
      return update === "text" && !host.hasFixedSlots
        ? { ...caller, hasOtherEdits, slots: order.map((value) => values.indexOf(value)) }
        : { ...caller, hasOtherEdits, values: slots.map((_, slot) => order[slots.indexOf(slot)]) };
    });
    const base = { "turn.prc": heading(order.toSorted()), [host.path]: host.file(before) };
    const head = { "turn.prc": heading(order), [host.path]: host.file(after) };
    const [review, { files, left }] = [await reviewed(base, head), await fixed("callers", base, head)];
    const text = files[0]?.bytes.toString() ?? head[host.path];
    expect(text.replace(/p_(?:north|east|south|west) => /g, "")).toBe(head[host.path]);

    const calls = text.split("\n").flatMap((line, at) => (/\bturn\b/.test(line) ? [{ line, number: at + 1 }] : []));
    expect(calls).toHaveLength(callers.length);
    for (const { id, slots, values } of after) {
      const { line, number } = calls[id];
      const names = Array.from(line.matchAll(/(p_(?:north|east|south|west)) => /g), ([, name]) =>
        PARAMETERS.indexOf(name),
      );
      const isRight = slots.every((slot, at) => values[slot] === (names[at] ?? order[at]));
      const isForgotten = callers[id].update === "none";
      const isWarnedOf = review.findings.some((found) => found.line === number && found.severity !== "suggestion");
      const isListed = left.some((note) => note.line === number);
      expect({ isRight, isWarnedOf }).toEqual({ isRight: !isForgotten || !host.isReadOnly, isWarnedOf: isForgotten });
      if (!isRight) expect(isListed).toBe(true);
    }
  });
  await fc.assert(property, { seed: 18, numRuns: RUNS, endOnFailure: true });
});
