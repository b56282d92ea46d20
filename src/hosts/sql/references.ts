// Ways to say less about a reference than its text does.
import { type Argument, type Reference, UNKNOWN_EXPRESSION } from "../../model/facts.js";
import { Lexer } from "../../syntax/lexer.js";
import { isPlaceholder } from "../../syntax/names.js";

const MOST_PARTS = 3;

function isName(word: string, mayStartWithHash: boolean): boolean {
  const first = word.charAt(0);
  if (first === '"') return word.length > 2;
  return (first === "#" ? mayStartWithHash : !"0123456789_$".includes(first)) && !isPlaceholder(word);
}

/** The parts of a name such as `hr.api.put`, as written. Nothing for any other text. `#OWNER#` counts only if asked for. */
export function namesIn(text: string, mayStartWithHash = false): string[] | undefined {
  const lexer = new Lexer(text, 0, true);
  const names: string[] = [];
  do {
    const word = text.slice(lexer.start, lexer.end);
    if (lexer.kind !== "word" || !isName(word, mayStartWithHash) || names.push(word) > MOST_PARTS) return undefined;
    lexer.next();
  } while (lexer.take("."));
  return lexer.isDone ? names : undefined;
}

/** Makes it resolve to nothing. It cannot be removed, since other facts refer to references by their index. */
export function makeUnresolvable(reference: Reference): void {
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
