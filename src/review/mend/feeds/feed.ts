// All that gives one call its values, found by going back from what it reads to the statements that write it.
import { remember } from "../../../base/collections.js";
import type { Call } from "../../../resolve/calls/binding.js";
import { placeholdersIn } from "../../../syntax/lexer.js";
import { byVariable, type Flow, keyOf, routineOf, type Statement, statementAt, type Variable } from "./flow.js";

export interface Feed {
  flow: Flow;
  /** The statement that holds the call. */
  own?: Statement;
  statements: Set<Statement>;
  /** Those of them that are parameters of PL/SQL, and are not passed on as they are. Their callers are mended by name. */
  unordered: Set<Statement>;
  context: string[];
  outputs: Variable[];
  /** What it reads that is no local variable: fields, constants, functions, a mapper's properties. */
  shared: Set<string>;
  helpers: string[];
  /** The names by which other code runs the call, and gives it values. */
  entries: Set<string>;
}

const writersByFlow = new WeakMap<Flow, Map<string, Statement[]>>();

/** `r` overlaps `r.total`, which does not overlap `r.note`. */
const overlap = (a: Variable, b: Variable): boolean =>
  keyOf(a) === keyOf(b) && a.fields.every((field, at) => field === (b.fields[at] ?? field));

export const needsFeeding = ({ arguments: given }: Call): boolean =>
  given.some(({ value }) => value.kind !== "literal" || placeholdersIn(value.text ?? "").length > 0);

export function feedOf(flow: Flow, call: Call): Feed {
  const own = statementAt(flow.statements, call.nameStart);
  const feed: Feed = {
    flow,
    own,
    statements: new Set(),
    unordered: new Set(),
    context: [],
    outputs: [],
    shared: new Set(),
    helpers: [],
    entries: new Set(),
  };
  if (!needsFeeding(call)) return feed;
  const {
    statements,
    inputs,
    outputs = [],
    context = [],
    helpers = [],
    entries = [],
    horizon = Infinity,
    goesByNames,
  } = flow.sourcesOf(call);
  const writers = remember(writersByFlow, flow, () => byVariable(flow.statements, ({ writes }) => writes));
  const wanted = new Map<string, Variable>();
  const want = (variable: Variable): unknown =>
    remember(wanted, `${keyOf(variable)} ${variable.fields.join()}`, () => variable);
  const add = (statement: Statement): void => {
    if (feed.statements.has(statement)) return;
    feed.statements.add(statement);
    statement.inner.forEach(add);
    statement.reads.forEach(want);
    if (statement.role === "parameter") entries.push(...statement.routine.slice(-1));
  };
  inputs.forEach(want);
  statements.forEach(add);
  // The order of a wrapper's OUT parameters says where the results go.
  for (const variable of outputs)
    writers
      .get(keyOf(variable))
      ?.filter(({ role }) => role === "parameter")
      .forEach(add);
  const passed = new Set([...wanted.values(), ...outputs].map(keyOf));
  for (const variable of wanted.values()) {
    if (variable.local === undefined) feed.shared.add(variable.name);
    for (const writer of writers.get(keyOf(variable)) ?? []) {
      const isTooLate = variable.local !== undefined && writer.start >= horizon;
      if (writer !== own && !isTooLate && writer.writes.some((written) => overlap(written, variable))) add(writer);
    }
  }
  for (const statement of goesByNames ? feed.statements : [])
    if (statement.role === "parameter" && !statement.writes.some((variable) => passed.has(keyOf(variable))))
      feed.unordered.add(statement);
  return { ...feed, context, outputs, helpers, entries: new Set(entries) };
}

/** The text by which a statement is compared with one of the other revision. */
export type TextOf = (statement: Statement) => string;

export function areSameFeeds(before: Feed, after: Feed, oldText: TextOf, newText: TextOf): boolean {
  const sides = [
    { feed: before, textOf: oldText },
    { feed: after, textOf: newText },
  ];
  const listOf = ({ feed, textOf }: (typeof sides)[number], listed: (statement: Statement) => boolean): string => {
    const { flow, own, statements, unordered, context } = feed;
    const isCall = (statement: Statement): boolean => statement === own && !statements.has(own);
    const inOrder = flow.statements.filter((one) => isCall(one) || (listed(one) && !unordered.has(one)));
    const texts = inOrder.map((statement) => (isCall(statement) ? "the call" : textOf(statement)));
    return JSON.stringify([texts, context]);
  };
  const [was, now] = sides.map((side) => listOf(side, (statement) => side.feed.statements.has(statement)));
  if (was === now) return true;
  // A statement can be found on one side alone, as when an argument is OUT on that side. So each side gets the other's too.
  const routines = new Set(sides.flatMap(({ feed }) => [...feed.statements].map(routineOf)));
  const ids = sides.map(({ feed: { flow, own }, textOf }) => {
    const counts = new Map<string, number>();
    const idOf = (statement: Statement): [Statement, string] => {
      const text = `${routineOf(statement) === routineOf(own) ? "" : routineOf(statement)} ${textOf(statement)}`;
      counts.set(text, (counts.get(text) ?? 0) + 1);
      return [statement, `${counts.get(text) ?? 0} ${text}`];
    };
    return new Map(flow.statements.filter((statement) => routines.has(routineOf(statement))).map(idOf));
  });
  const idsOf = (part: "statements" | "unordered"): Set<string | undefined> =>
    new Set(sides.flatMap(({ feed }, at) => [...feed[part]].map((statement) => ids[at]?.get(statement))));
  const [all, unordered] = [idsOf("statements"), idsOf("unordered")];
  const [wasAll, nowAll] = sides.map((side, at) =>
    listOf(side, (statement) => all.has(ids[at]?.get(statement)) && !unordered.has(ids[at]?.get(statement))),
  );
  return wasAll === nowAll;
}
