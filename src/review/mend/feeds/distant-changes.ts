// What a change has done, in any file, that can reach a call from outside its own routine: it may swap the values of
// two constants, or the arguments with which that routine is called. `touched.ts` asks after it has found the call's
// own feed unchanged.
import { setImmediate } from "node:timers/promises";
import { lazy } from "../../../base/collections.js";
import type { Workspace } from "../../../engine/workspace.js";
import { languageOf } from "../../../hosts/files.js";
import type { FileChange } from "../../diff/changed-files.js";
import type { RoutineChanges } from "../../diff/routine-changes.js";
import { type BodyDoubts, noteBodies } from "./bodies.js";
import type { Feed } from "./feed.js";
import { type Flow, sharedIn, type Statement } from "./flow.js";
import { PlsqlFlow } from "./plsql-flow.js";
import { unsharedSpans } from "./plsql-statements.js";
import { openForFlow, readFlow } from "./read-flow.js";
import { Substitutions } from "./substitutions.js";
import { alterationsBetween, reachOf } from "./swaps.js";
import { rearrangedViews } from "./views.js";
import { Wrappers } from "./wrappers.js";

interface Traces {
  /** The variables, properties and functions whose values have traded places. */
  swapped: Set<string>;
  /** What is called with such values. */
  givenSwapped: Set<string>;
  /** The routines in which anything has changed. */
  altered: Set<string>;
  /** The views whose columns have traded places. */
  views: Set<string>;
  wrappers: Wrappers;
  bodies: BodyDoubts;
}

/** Reads the changed files when a call first needs them, which in most reviews is never. */
export class DistantChanges {
  private readonly withCalls = lazy(() => this.trace(true));
  /** A program that holds no SQL can still pass values to one that does. */
  private readonly withoutCalls = lazy(() => this.trace(false));
  private readonly substitutions = lazy(() => new Substitutions(this.changes, this.head, this.base));

  constructor(
    private readonly changes: readonly FileChange[],
    private readonly head: Workspace,
    private readonly base: Workspace,
    private readonly routineChanges: RoutineChanges,
  ) {}

  async bodies(): Promise<BodyDoubts> {
    return (await this.withCalls()).bodies;
  }

  /** `path` is the file of the call. */
  async hasTouched({ own, statements, shared, entries, helpers }: Feed, path: string): Promise<boolean> {
    if (await this.substitutions().areTouched(shared, path)) return true;
    const all = [await this.withCalls(), ...(languageOf(path) === "plsql" ? [] : [await this.withoutCalls()])];
    const namesAny = (names: Set<string>): boolean =>
      names.size > 0 &&
      [...statements, ...(own ? [own] : [])].some(({ words, labels }) =>
        [...words, ...labels].some((word) => names.has(word.toUpperCase())),
      );
    return all.some(
      ({ swapped, givenSwapped, altered, views, wrappers }) =>
        namesAny(views) ||
        [...shared].some((name) => swapped.has(name)) ||
        [...entries].some((name) => givenSwapped.has(name) || wrappers.given.has(name)) ||
        helpers.some((name) => altered.has(name)),
    );
  }

  private async trace(withCalls: boolean): Promise<Traces> {
    const traces: Traces = {
      swapped: new Set(),
      givenSwapped: new Set(),
      altered: new Set(),
      views: new Set(),
      wrappers: new Wrappers(this.head, (statement) => !this.callsReordered(statement)),
      bodies: new Map(),
    };
    const { head, base } = this;
    for (const { path, basePath } of this.changes) {
      if (basePath === undefined || !head.files.has(path) || head.index.hasFacts(path) !== withCalls) continue;
      const [old, current] = [await openForFlow(base, basePath), await openForFlow(head, path)];
      for (const name of rearrangedViews(old, current)) traces.views.add(name);
      const spans = languageOf(path) === "plsql" ? unsharedSpans([old, current]) : [];
      const [before, after] = [await readFlow(old, { spans: spans[0] }), await readFlow(current, { spans: spans[1] })];
      if (before && after) await this.note(traces, path, before, after);
      if (before instanceof PlsqlFlow && after instanceof PlsqlFlow)
        noteBodies(traces.bodies, this.routineChanges, path, before, after);
      await setImmediate();
    }
    return traces;
  }

  private callsReordered({ calls, sends }: Statement): boolean {
    return [...calls, ...sends].some((name) => this.routineChanges.isReordered(name));
  }

  private async note(traces: Traces, path: string, before: Flow, after: Flow): Promise<void> {
    const { swapped, givenSwapped, altered, wrappers } = traces;
    const { routines, swaps, displaced } = alterationsBetween(before, after);
    for (const name of routines) altered.add(name);
    const isPlsql = after instanceof PlsqlFlow;
    // A reordered heading, and a call that is brought in line with one, are the change itself.
    const isBeyondTheChange = (statement: Statement): boolean =>
      !(statement.role === "parameter" && isPlsql) && !this.callsReordered(statement);
    const labelsOf = ({ labels, sends }: Statement): string[] => (sends.length > 0 ? [] : labels);
    const moved = [...swaps, ...displaced.filter(({ role }) => role === "parameter")].filter(isBeyondTheChange);
    await wrappers.follow(path, reachOf(moved, after).filter(isBeyondTheChange));
    for (const statement of swaps.filter(isBeyondTheChange)) {
      const { writes, routine } = statement;
      for (const name of [...sharedIn(writes), ...labelsOf(statement)]) swapped.add(name);
      // The variable may be an OUT parameter.
      if (isPlsql && writes.some(({ local }) => local !== undefined)) swapped.add(routine.at(-1) ?? "");
    }
    for (const statement of reachOf([...swaps, ...displaced].filter(isBeyondTheChange), after).filter(
      isBeyondTheChange,
    )) {
      const { reads, calls, sends, words, routine, role } = statement;
      for (const name of [...sharedIn(reads), ...calls, ...sends, ...labelsOf(statement)]) givenSwapped.add(name);
      // A mapper's interface passes its parameters on to the statement of its own name.
      if (role === "parameter") givenSwapped.add(routine.at(-1) ?? "");
      if (words[0]?.toUpperCase() === "RETURN") swapped.add(routine.at(-1) ?? "");
    }
  }
}
