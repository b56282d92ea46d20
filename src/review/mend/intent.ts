// What an edited call must bind to, noted before the edit and checked after it.
import type { Call } from "../../resolve/calls/binding.js";
import type { CallSite } from "../../resolve/resolve-file.js";
import { headingOf } from "../diff/parameters.js";
import { namesOf } from "./readings.js";
import type { Successor } from "./successors.js";

export interface Intent {
  /** Where the first argument starts before the edits. */
  argumentStart: number;
  /** For each form of the call, the names of the parameters that its arguments must reach. */
  names: string[][];
  /** The overloads that it may reach. */
  headings: string[];
  /** The rules that found fault with the call already. Absent where the edit cannot give a value another type to meet. */
  knownFaults?: string[];
}

/** `forms` has, for each form of the call, what it is meant to reach. */
export function intentOf({ first }: CallSite, forms: readonly (readonly Successor[])[]): Intent {
  return {
    argumentStart: first.arguments[0]?.start ?? 0,
    names: forms.map(([meant]) => namesOf(meant?.parameters ?? [])),
    headings: forms.flat().map(({ signature }) => headingOf(signature.routine)),
  };
}

/** For an edit that must change nothing. */
export function intentToKeep(site: CallSite): Intent {
  const fitsOf = ({ binding }: Call): Successor[] => (binding.kind === "resolved" ? binding.fits : []);
  return intentOf(
    site,
    site.forms.map((choices) => choices.flatMap(fitsOf)),
  );
}

export function isAsMeant({ forms }: CallSite, { names, headings }: Intent): boolean {
  const reaches = ({ binding }: Call, wanted: string[] = []): boolean =>
    binding.kind === "resolved" &&
    binding.fits.every(
      ({ signature, parameters }) =>
        headings.includes(headingOf(signature.routine)) && namesOf(parameters).join() === wanted.join(),
    );
  return forms.length === names.length && forms.every((calls, at) => calls.every((call) => reaches(call, names[at])));
}
