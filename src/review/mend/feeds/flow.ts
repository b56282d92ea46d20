// A file as a list of statements that read and write variables, in whatever language it is written.
import { addTo, countLeading } from "../../../base/collections.js";
import type { Reference } from "../../../model/facts.js";
import type { Call } from "../../../resolve/calls/binding.js";
import type { Span } from "../../../source/span.js";

/** A variable, or a part of one. The names of PL/SQL are in upper case and those of hosts in lower, so they never meet. */
export interface Variable {
  name: string;
  /** Tells a routine's own variable from its namesakes. Absent where other routines and files may see it. */
  local?: number;
  /** `r.total` has the one field `TOTAL`. */
  fields: string[];
}

/** A simple statement, a declaration, a parameter, or the heading of a compound statement. */
export interface Statement extends Span {
  /** Its text, without layout and comments. */
  words: string[];
  /** The names of what it stands in, outermost first: a package and its routine, a class and its method. */
  routine: string[];
  role?: "condition" | "parameter";
  /** The statements of the lambdas in it, or a method's parameters. They count wherever it does. */
  inner: Statement[];
  reads: Variable[];
  writes: Variable[];
  /** The names in its strings, by which it may find or fill something elsewhere, as in `map.put("total", n)`. */
  labels: string[];
  /** The stored routines that it calls in PL/SQL of its own. */
  calls: string[];
  /** The stored routines that it calls in a text that it holds. */
  sends: string[];
}

/** Where the search for what feeds one call starts. */
export interface Sources {
  /** These count as a whole, such as a statement with a USING list, or one that binds. */
  statements: Statement[];
  inputs: Variable[];
  /** The variables that the call's results go to. */
  outputs?: Variable[];
  /** Words of the call's own statement that bear on its arguments. */
  context?: string[];
  /** Routines and maps that bind its arguments for it. Any change to them counts. */
  helpers?: string[];
  /** The names by which other code runs it. */
  entries?: string[];
  /** No local variable that is written past this offset can reach it. */
  horizon?: number;
  /** The parameters of the routine around it keep their meaning wherever they stand, since callers can name them. */
  goesByNames?: true;
}

export interface Flow {
  /** In the order of their starts. In a program, one can stand inside another. */
  statements: Statement[];
  sourcesOf(call: Call): Sources;
}

export const hostName = (name: string): string => name.toLowerCase();

export const sharedVariable = (name: string): Variable => ({ name, fields: [] });

export const sharedIn = (variables: readonly Variable[]): string[] =>
  variables.flatMap(({ name, local }) => (local === undefined ? name : []));

/** Starts the name of a value that a tool puts into the text. */
export const SUBSTITUTED = "&";

export const keyOf = ({ name, local }: Variable): string => `${local ?? ""} ${name}`;

export const routineOf = (statement: Statement | undefined): string => statement?.routine.join(".") ?? "";

/** A statement that reads and writes nothing, for a reader to fill in. */
export function newStatement({ start, end }: Span, words: string[], routine: string[]): Statement {
  return { start, end, words, routine, inner: [], reads: [], writes: [], labels: [], calls: [], sends: [] };
}

/** The innermost statement around the offset. */
export function statementAt(statements: readonly Statement[], offset: number): Statement | undefined {
  let at = countLeading(statements, ({ start }) => start <= offset) - 1;
  while (at >= 0 && (statements[at] as Statement).end <= offset) at--;
  return statements[at];
}

/** For each variable, the statements that have it among `variablesOf`. */
export function byVariable(
  statements: readonly Statement[],
  variablesOf: (statement: Statement) => Variable[],
): Map<string, Statement[]> {
  const index = new Map<string, Statement[]>();
  for (const statement of statements)
    for (const key of new Set(variablesOf(statement).map(keyOf))) addTo(index, key, statement);
  return index;
}

/** Notes on each statement the stored routines that the file's facts say it calls. */
export function noteCalls(statements: readonly Statement[], references: readonly Reference[]): void {
  for (const { steps, host } of references)
    for (const { name, start, arguments: given } of steps)
      if (name !== undefined && given) statementAt(statements, start)?.[host ? "sends" : "calls"].push(name);
}
