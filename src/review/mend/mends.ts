// Works out the edits after which each value of a call reaches the parameter that it reached before the change.
import { naming, whyNotEdited } from "../../hosts/edits.js";
import type { Argument, Parameter } from "../../model/facts.js";
import { matchList } from "../../resolve/calls/argument-lists.js";
import type { CallSite } from "../../resolve/resolve-file.js";
import { combineFixes, type Edit } from "../../source/edits.js";
import { SQL_RESERVED } from "../../syntax/names.js";
import type { RoutineChanges } from "../diff/routine-changes.js";
import { type Intent, intentOf } from "./intent.js";
import { areAlike, namesOf, type Reading, readingByNames, readingByTwin } from "./readings.js";
import type { Successor } from "./successors.js";

export interface Mend {
  edits: Edit[];
  /** Values would go astray without it. Otherwise it only puts new names for old ones. */
  hasMoved: boolean;
  intent: Intent;
}

function hasMoved({ call, successors }: Reading): boolean {
  const isInPlace = ({ signature, parameters }: Successor): boolean =>
    call.arguments.every(({ name }, at) => name !== undefined || signature.routine.parameters[at] === parameters[at]);
  return !successors.every(isInPlace);
}

/** A new overload takes the call, or makes it ambiguous, and names may win it back. */
function isCaptured({ call: { binding }, parameters }: Reading): boolean {
  if (binding.kind !== "resolved") return binding.kind === "ambiguous-call";
  return !binding.fits.some((fit) => areAlike([fit.parameters, parameters]));
}

/** The edits, or why there can be none. */
function editsOf({ call, successors, parameters, takesNames }: Reading, namesAll: boolean): Edit[] | string {
  const { reference, arguments: given } = call;
  const edits: Edit[] = [];
  const mended: Argument[] = [];
  for (const [at, argument] of given.entries()) {
    const { name, text } = parameters[at] as Parameter;
    const isRight = argument.name ? argument.name.name === name : !namesAll;
    mended.push(isRight ? argument : { ...argument, name: { ...argument, name, text } });
    if (isRight) continue;
    const edit = naming(reference, argument, text);
    if (!edit) return whyNotEdited(reference);
    if (!(argument.name ?? takesNames) || (reference.inSql && SQL_RESERVED.has(text.toUpperCase())))
      return "named notation is not safe in this place";
    edits.push(edit);
  }
  const isComplete = successors.every(({ signature }) => Array.isArray(matchList(signature, mended, false)));
  return isComplete ? edits : "it needs a value for a parameter that has no default";
}

/** Most calls reach what they did, and this tells so cheaply. */
function isUndisturbed(before: CallSite, after: CallSite): boolean {
  const reached = ({ forms }: CallSite): (string | undefined)[] =>
    forms
      .flat()
      .map(({ binding }) =>
        binding.kind === "resolved" ? binding.fits.map(({ parameters }) => namesOf(parameters)).join(";") : undefined,
      );
  const [was, now] = [reached(before), reached(after)];
  return was.length === now.length && was.every((names, at) => names === now[at]);
}

function mendFrom(site: CallSite, forms: (Reading | undefined)[][]): Mend | string | undefined {
  if (!forms.every((choices) => choices.every((reading) => reading !== undefined))) return undefined;
  if (!forms.every((choices) => areAlike(choices.map(({ parameters }) => parameters)))) return undefined;
  const readings = forms.flat();
  const namesAll = readings.some((reading) => hasMoved(reading) || isCaptured(reading));
  const outcomes = readings.map((reading) => editsOf(reading, namesAll));
  if (!outcomes.every((outcome) => typeof outcome !== "string")) return outcomes.find((one) => typeof one === "string");
  const { edits, refused } = combineFixes(outcomes.map((own) => ({ edits: own })));
  if (refused.length > 0) return "its text varies, and no one edit suits every form";
  if (edits.length === 0) return undefined;
  return {
    edits,
    hasMoved: namesAll,
    intent: intentOf(
      site,
      forms.map((choices) => choices.flatMap(({ successors }) => successors)),
    ),
  };
}

/**
 * The mend, or why the call needs one and cannot have it. Nothing where it needs none, or its meaning is unsure.
 * `before` is the call in the base, if the change has left it as it was.
 */
export function mendOf(
  site: CallSite,
  before: CallSite | undefined,
  routines: RoutineChanges,
): Mend | string | undefined {
  const { forms, first } = site;
  if (first.arguments.length === 0) return undefined;
  if (!before) {
    const hasNames = forms.flat().some((call) => call.arguments.at(-1)?.name);
    return hasNames
      ? mendFrom(
          site,
          forms.map((choices) => choices.map((call) => readingByNames(call, routines))),
        )
      : undefined;
  }
  if (before.forms.length !== forms.length || isUndisturbed(before, site)) return undefined;
  return mendFrom(
    site,
    forms.map((choices, at) =>
      choices.flatMap((call) => (before.forms[at] ?? []).map((twin) => readingByTwin(twin, call, routines.items))),
    ),
  );
}
