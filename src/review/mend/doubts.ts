// Finds the calls that look left behind, and may be just as the author wants them. They get no edit and no warning.
// When `pay(p_from, p_to)` becomes `pay(p_to, p_from)`, the call `pay(a, b)` is still right if the same change swaps
// the values of `a` and `b`, and a mend would break it.
import type { Routine } from "../../model/facts.js";
import { agreedParameter, isBroken } from "../../resolve/calls/binding.js";
import type { CallSite } from "../../resolve/resolve-file.js";
import { meaningOf } from "../../rules/bugs/swapped-arguments.js";
import { wordsIn } from "../../syntax/tokens.js";
import type { DeclaredRoutine } from "../diff/declarations.js";
import { type ComparedFile, sameCallInBase } from "../diff/pairing.js";
import { ambiguousNames, headingOf } from "../diff/parameters.js";
import type { RoutineChanges } from "../diff/routine-changes.js";
import type { Mends } from "./callers.js";
import { type BodyDoubts, bodyKey } from "./feeds/bodies.js";
import type { DistantChanges } from "./feeds/distant-changes.js";
import { type Touch, Touches } from "./feeds/touched.js";
import { successorOf } from "./successors.js";

/** For each such call, why it is not sure. */
export type Doubts = Map<CallSite, string>;

const REASONS: Record<Touch | "swap" | "chain" | "traded" | "passed on" | "named so", string> = {
  feed: "the change also touches what feeds it (its binds or the variables that it passes), so it may be up to date already",
  outside: "the change also rearranges values that may reach it from elsewhere, so it may be up to date already",
  lookalike: "it cannot be told from a call of the same text that the change adds or updates",
  unread: "what feeds it could not be read",
  swap: "names have changed places while types, modes or defaults have stayed, so the parameters may be renamed and not moved",
  chain: "one parameter takes the former name of another, so the parameters may be renamed and not moved",
  traded:
    "the routine's body now uses its parameters in each other's places, so the heading does not tell which is which",
  "passed on":
    "the routine passes its reordered parameters on to another that is reordered too, so the two may cancel out",
  "named so": "its values are named like the parameters that they reach now, so the change may be what puts it right",
};

interface Succession {
  old: Routine;
  current: Routine;
  ambiguous: ReturnType<typeof ambiguousNames>;
  /** The names that the call gave values to. */
  reached: string[];
}

/** The changed headings that the call goes through. One that the change adds can only have used an old name. */
function successionsOf(site: CallSite, before: CallSite | undefined, routines: RoutineChanges): Succession[] {
  const { binding: now, arguments: given } = site.first;
  if (now.kind === "unknown") return [];
  const was = before?.first.binding;
  const overloads: readonly DeclaredRoutine[] =
    was?.kind === "resolved"
      ? was.overloads
      : [...new Set(isBroken(now) ? now.overloads.flatMap((signature) => routines.of(signature)) : [])];
  const meant =
    was?.kind === "resolved"
      ? was.fits.map(({ signature, parameters }) => ({
          old: signature,
          reached: parameters.map(({ name }) => name),
        }))
      : overloads.map((old) => ({ old, reached: given.flatMap(({ name }) => name?.name ?? []) }));
  return meant.flatMap(({ old, reached }) => {
    if (now.overloads.some(({ routine }) => headingOf(routine) === headingOf(old.routine))) return [];
    const current = successorOf(routines.items, old, [], overloads, now.overloads)?.signature;
    if (!current) return [];
    const ambiguous = ambiguousNames(...routines.items.slotsOf(old, current));
    return [{ old: old.routine, current: current.routine, ambiguous, reached }];
  });
}

function doubtInSignature(
  { old, current, ambiguous, reached }: Succession,
  bodies: BodyDoubts,
  isPositional: boolean,
): string | undefined {
  const [ambiguity] = reached.flatMap((name) => ambiguous.get(name) ?? []);
  const isInPlace = (name: string): boolean =>
    current.parameters[old.parameters.findIndex((parameter) => parameter.name === name)]?.name === name;
  const inBody = reached.every(isInPlace) ? undefined : bodies.get(bodyKey(current));
  const kind = ambiguity ?? (inBody === "traded" || isPositional ? inBody : undefined);
  return kind && REASONS[kind];
}

/** As with `transfer(l_to, l_from)`, when `transfer(p_from, p_to)` becomes `transfer(p_to, p_from)`. */
function isNamedForNewOrder({ first: now }: CallSite, { first: was }: CallSite, text: string): boolean {
  if (now.binding.kind !== "resolved" || was.binding.kind !== "resolved") return false;
  const bindings = [was.binding, now.binding];
  const votes = now.arguments.map(({ start, end }, at) => {
    const meanings = wordsIn(text.slice(start, end).replace(/[#{}]/g, " ")).map(meaningOf);
    const [fitted, fits] = bindings.map((binding) => {
      const meaning = meaningOf(agreedParameter(binding, at)?.name ?? "");
      return meaning !== undefined && meaning !== "" && meanings.includes(meaning);
    });
    return Number(fits) - Number(fitted);
  });
  return votes.filter((vote) => vote > 0).length > 1 && !votes.includes(-1);
}

export async function doubtsIn(
  file: ComparedFile,
  mends: Mends,
  routines: RoutineChanges,
  distant: DistantChanges,
): Promise<Doubts> {
  const doubts: Doubts = new Map();
  const touches = new Touches(file, routines, distant);
  const { head } = file;
  for (const site of head.resolved.sites) {
    const before = sameCallInBase(file, site);
    const mend = mends.get(site);
    if (!before && mend === undefined) continue;
    const isPositional = site.first.arguments.some(({ name }) => !name);
    const hasMoved = typeof mend === "string" ? isPositional && site.first.binding.kind === "resolved" : mend?.hasMoved;
    const isAstray =
      before !== undefined && (hasMoved === true || (isPositional && head.rules.onChange(before, site).length > 0));
    const isLeftBehind = isAstray || mend !== undefined || file.sites.get(site)?.isIntact === true;
    let doubt: string | undefined;
    for (const succession of isLeftBehind ? successionsOf(site, before, routines) : [])
      doubt ??= doubtInSignature(succession, await distant.bodies(), isPositional);
    if (before && isAstray && doubt === undefined) {
      const touch = await touches.of(site, before);
      doubt = touch
        ? REASONS[touch]
        : isNamedForNewOrder(site, before, head.lines.text)
          ? REASONS["named so"]
          : undefined;
    }
    if (doubt !== undefined) doubts.set(site, doubt);
  }
  return doubts;
}
