// Ways to say less about a reference than its text does.
import { type Argument, type Reference, UNKNOWN_EXPRESSION } from "../../syntax/facts.js";

const NAME = String.raw`\p{L}[\p{L}\d_$#]*|"[^"\n]+"`;
const PATH = new RegExp(String.raw`^\s*(?:${NAME})(?:\.(?:${NAME})){0,2}\s*$`, "u");
const NAMES = new RegExp(NAME, "gu");

/** The parts of a name such as `hr.api.put`, as written. Nothing for any other text. */
export function namesIn(text: string): string[] | undefined {
  return PATH.test(text) ? (text.match(NAMES) ?? undefined) : undefined;
}

/** Makes it resolve to nothing. It cannot be removed, since other facts refer to references by their index. */
export function disown(reference: Reference): void {
  reference.receiver = UNKNOWN_EXPRESSION;
}

/** For a call in a query or in DML. Where it has an arrow already, whatever parses the statement takes more. */
export function offerOnly(reference: Reference): void {
  if (!reference.steps.some((step) => step.arguments?.some(({ name }) => name))) reference.offered = true;
}

export function dropArguments(reference: Reference): void {
  reference.nameOnly = reference.frozen = true;
  reference.fromMetadata = undefined;
  reference.steps = reference.steps.map((step, at, { length }) =>
    at === length - 1 ? { ...step, arguments: [] } : step,
  );
}

/** The call once more for each named argument, with no other, and standing where that name is written. */
export function boundNames(call: Reference, given: readonly Argument[]): Reference[] {
  return given
    .filter(({ name }) => name)
    .map((argument) => {
      const { start, end } = argument;
      const steps = call.steps.map((step) =>
        step === call.steps.at(-1) ? { ...step, start, end, arguments: [argument] } : step,
      );
      return { ...call, start, steps, boundByName: true, frozen: true, nameOnly: undefined };
    });
}
