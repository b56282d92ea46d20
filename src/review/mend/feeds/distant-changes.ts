// What a change has done, in any file, that can reach a call from outside its own routine: it may swap the values of
// two constants, or the arguments with which that routine is called. `touched.ts` asks after it has found the call's
// own feed unchanged.
import { setImmediate } from "node:timers/promises";
import { lazy } from "../../../collections.js";
import type { Workspace } from "../../../engine/workspace.js";
import { languageOf } from "../../../hosts/files.js";
import type { FileChange } from "../../diff/changed-files.js";
import type { RoutineChanges } from "../../diff/routine-changes.js";
import { type BodyDoubts, noteBodies } from "./bodies.js";
import type { Feed } from "./feed.js";
import type { Flow, Variable, Statement } from "./flow.js";
import { PlsqlFlow } from "./plsql-flow.js";
import { unsharedSpans } from "./plsql-statements.js";
import { type FlowFile, readFlow } from "./read-flow.js";
import { alterationsBetween, reachOf } from "./swaps.js";

interface Traces {
  /** The variables, properties and functions whose values have traded places. */
  swapped: Set<string>;
  /** What is called with such values. */
  givenSwapped: Set<string>;
  /** The routines in which anything has changed. */
  altered: Set<string>;
  bodies: BodyDoubts;
}

/** Reads the changed files when a call first needs them, which in most reviews is never. */
export class DistantChanges {
  private readonly withCalls = lazy(() => this.trace(true));
  /** A program that holds no SQL can still pass values to one that does. */
  private readonly withoutCalls = lazy(() => this.trace(false));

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
  async hasTouched({ shared, entries, helpers }: Feed, path: string): Promise<boolean> {
    const all = [await this.withCalls(), ...(languageOf(path) === "plsql" ? [] : [await this.withoutCalls()])];
    return all.some(
      ({ swapped, givenSwapped, altered }) =>
        [...shared].some((name) => swapped.has(name)) ||
        [...entries].some((name) => givenSwapped.has(name)) ||
        helpers.some((name) => altered.has(name)),
    );
  }

  private async trace(withCalls: boolean): Promise<Traces> {
    const traces: Traces = { swapped: new Set(), givenSwapped: new Set(), altered: new Set(), bodies: new Map() };
    const { head, base } = this;
    for (const { path, basePath } of this.changes) {
      if (basePath === undefined || !head.files.has(path) || head.index.hasFacts(path) !== withCalls) continue;
      const open = async (side: Workspace, own: string): Promise<FlowFile> => ({
        ...(await side.open(own)),
        ...(side.index.hasFacts(own) ? {} : { source: await side.index.source(own) }),
      });
      const [old, current] = [await open(base, basePath), await open(head, path)];
      const spans = languageOf(path) === "plsql" ? unsharedSpans([old, current]) : [];
      const [before, after] = [await readFlow(old, { spans: spans[0] }), await readFlow(current, { spans: spans[1] })];
      if (before && after) this.note(traces, before, after);
      if (before instanceof PlsqlFlow && after instanceof PlsqlFlow)
        noteBodies(traces.bodies, this.routineChanges, path, before, after);
      await setImmediate();
    }
    return traces;
  }

  private note({ swapped, givenSwapped, altered }: Traces, before: Flow, after: Flow): void {
    const { routines, swaps, displaced } = alterationsBetween(before, after);
    for (const name of routines) altered.add(name);
    const isPlsql = after instanceof PlsqlFlow;
    // A reordered heading, and a call that is brought in line with one, are the change itself.
    const isBeyondTheChange = ({ calls, sends, role }: Statement): boolean =>
      !(role === "parameter" && isPlsql) && ![...calls, ...sends].some((name) => this.routineChanges.isReordered(name));
    const labelsOf = ({ labels, sends }: Statement): string[] => (sends.length > 0 ? [] : labels);
    const sharedIn = (variables: Variable[]): string[] =>
      variables.flatMap(({ name, local }) => (local === undefined ? name : []));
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
