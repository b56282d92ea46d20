// A routine's body can say that its parameters have not become what its heading suggests.
import { groupBy } from "../../../base/collections.js";
import type { Routine } from "../../../model/facts.js";
import type { RoutineChanges } from "../../diff/routine-changes.js";
import type { Statement } from "./flow.js";
import type { PlsqlFlow } from "./plsql-flow.js";
import { without } from "./swaps.js";

/**
 * By `bodyKey`. `traded`: a parameter now does the work of another than its counterpart.
 * `passed on`: the routine hands its reordered parameters, as it did, to another reordered one, which may undo it all.
 */
export type BodyDoubts = Map<string, "traded" | "passed on">;

/** The same for a routine's declaration and its definition. */
export const bodyKey = ({ name, parameters }: Routine): string => `${name} ${parameters.map((one) => one.name).join()}`;

const isMention = (words: readonly string[], at: number, routine: Routine): boolean =>
  words[at + 1] !== "=>" &&
  (words[at - 1] !== "." || words[at - 2] === routine.name) &&
  routine.parameters.some(({ name }) => name === words[at]);

/** For each parameter, the places where it is used: each is a statement without the parameters' names, and an index. */
function usesIn(body: readonly Statement[], routine: Routine): Map<string, string[]> {
  const uses = body.flatMap(({ words }) => {
    const mentions = [...words.keys()].filter((at) => isMention(words, at, routine));
    const masked = new Set(mentions);
    const outline = mentions.length > 0 ? words.map((word, at) => (masked.has(at) ? "?" : word)).join(" ") : "";
    return mentions.map((at) => ({ name: words[at] ?? "", place: `${at} ${outline}` }));
  });
  return new Map([...groupBy(uses, ({ name }) => name)].map(([name, own]) => [name, own.map(({ place }) => place)]));
}

export function noteBodies(
  doubts: BodyDoubts,
  routines: RoutineChanges,
  path: string,
  before: PlsqlFlow,
  after: PlsqlFlow,
): void {
  for (const { old, current, counterparts } of routines.redefinedIn(path)) {
    const bodyOf = (flow: PlsqlFlow, { start }: Routine): Statement[] =>
      flow.bodyAt(start).filter(({ role }) => role !== "parameter");
    const [was, now] = [bodyOf(before, old), bodyOf(after, current)];
    const isPlain = ({ calls, sends }: Statement): boolean =>
      ![...calls, ...sends].some((name) => routines.isReordered(name));
    const [oldUses, newUses] = [usesIn(was.filter(isPlain), old), usesIn(now.filter(isPlain), current)];
    const likeness = (from: string, to: string): number => {
      const uses = oldUses.get(from) ?? [];
      return uses.length - without(uses, newUses.get(to) ?? [], String).length;
    };
    const isTraded = [...counterparts].some(([{ name }, counterpart], at) => {
      const isAsItWas = counterpart?.name === name && counterpart === current.parameters[at];
      return (
        counterpart &&
        !isAsItWas &&
        current.parameters.some((other) => likeness(name, other.name) > likeness(name, counterpart.name))
      );
    });
    const oldTexts = new Set(was.map(({ words }) => words.join(" ")));
    const passesOn = ({ words, calls, sends, routine }: Statement): boolean => {
      const passed = words.filter((_, at) => isMention(words, at, current) && words[at - 1] !== "=>");
      const orderIn = ({ parameters }: Routine): string =>
        parameters.flatMap(({ name }) => (passed.includes(name) ? name : [])).join();
      const ownerOf = (name: string): string | undefined =>
        words.find((_, at) => words[at + 1] === "." && words[at + 2] === name);
      const callsAnother = [...calls, ...sends].some(
        (name) =>
          (name !== current.name || ownerOf(name) !== undefined) &&
          routines.isReordered(name, ownerOf(name) ?? routine[0]),
      );
      return callsAnother && oldTexts.has(words.join(" ")) && orderIn(old) !== orderIn(current);
    };
    if (isTraded) doubts.set(bodyKey(current), "traded");
    else if (now.some(passesOn)) doubts.set(bodyKey(current), "passed on");
  }
}
