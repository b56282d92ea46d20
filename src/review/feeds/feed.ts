// All that gives one call its values, found by going back from what it reads to the statements that write it.
import { remember } from "../../collections.js";
import type { Call } from "../../resolve/calls/binding.js";
import { byVariable, type Flow, keyOf, type Place, routineOf, type Statement, statementAt } from "./flow.js";

export interface Feed {
  flow: Flow;
  /** The statement that holds the call. */
  own?: Statement;
  statements: Set<Statement>;
  context: string[];
  outputs: Place[];
  /** What it reads that is no local variable: fields, constants, functions, a mapper's properties. */
  shared: Set<string>;
  helpers: string[];
  /** The names by which other code runs the call, and gives it values. */
  entries: Set<string>;
}

const writersByFlow = new WeakMap<Flow, Map<string, Statement[]>>();

/** `r` overlaps `r.total`, which does not overlap `r.note`. */
const overlap = (a: Place, b: Place): boolean =>
  keyOf(a) === keyOf(b) && a.fields.every((field, at) => field === (b.fields[at] ?? field));

export function feedOf(flow: Flow, call: Call): Feed {
  const own = statementAt(flow.statements, call.nameStart);
  const feed: Feed = {
    flow,
    own,
    statements: new Set(),
    context: [],
    outputs: [],
    shared: new Set(),
    helpers: [],
    entries: new Set(),
  };
  if (call.arguments.every(({ value }) => value.kind === "literal")) return feed;
  const {
    statements,
    inputs,
    outputs = [],
    context = [],
    helpers = [],
    entries = [],
    horizon = Infinity,
  } = flow.sourcesOf(call);
  const writers = remember(writersByFlow, flow, () => byVariable(flow.statements, ({ writes }) => writes));
  const wanted = new Map<string, Place>();
  const want = (place: Place): unknown => remember(wanted, `${keyOf(place)} ${place.fields.join()}`, () => place);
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
  for (const place of outputs)
    writers
      .get(keyOf(place))
      ?.filter(({ role }) => role === "parameter")
      .forEach(add);
  for (const place of wanted.values()) {
    if (place.local === undefined) feed.shared.add(place.name);
    for (const writer of writers.get(keyOf(place)) ?? []) {
      const isTooLate = place.local !== undefined && writer.start >= horizon;
      if (writer !== own && !isTooLate && writer.writes.some((written) => overlap(written, place))) add(writer);
    }
  }
  return { ...feed, context, outputs, helpers, entries: new Set(entries) };
}

/** The text by which a statement is compared with one of the other revision. */
export type TextOf = (statement: Statement) => string;

export function areSameFeeds(before: Feed, after: Feed, oldText: TextOf, newText: TextOf): boolean {
  const texts = new Set([...[...before.statements].map(oldText), ...[...after.statements].map(newText)]);
  // A statement can be found on one side alone, as when the routine that it calls has an OUT parameter on that side.
  const listOf = ({ flow, own, statements, context }: Feed, textOf: TextOf): string => {
    const routine = routineOf(own);
    const isListed = (statement: Statement): boolean =>
      statements.has(statement) || (routineOf(statement) === routine && isOneSided(textOf(statement)));
    const listed = flow.statements.flatMap((statement) =>
      statement === own && !statements.has(own) ? ["the call"] : isListed(statement) ? [textOf(statement)] : [],
    );
    return JSON.stringify([listed, context]);
  };
  const [old, current] = [new Set([...before.statements].map(oldText)), new Set([...after.statements].map(newText))];
  const isOneSided = (text: string): boolean => old.has(text) !== current.has(text);
  return texts.size === 0
    ? before.context.join() === after.context.join()
    : listOf(before, oldText) === listOf(after, newText);
}
