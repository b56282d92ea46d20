// Follows values that have traded places down through the routines that pass their parameters on.
import { groupBy, lazy } from "../../../base/collections.js";
import type { Workspace } from "../../../engine/workspace.js";
import { isScript, languageOf } from "../../../hosts/files.js";
import { fileNameOf } from "../../../migrations/paths.js";
import { type Flow, hostName, sharedIn, type Statement } from "./flow.js";
import { namesIn } from "./host-words.js";
import { openForFlow, readFlow } from "./read-flow.js";
import { reachOf } from "./swaps.js";

/** A swap is followed through no more files than this. */
const MOST_FILES = 200;

/** A program finds `Billing.java`, `BillingImpl.java` and `billing.py` by the one word. */
const moduleOf = (path: string): string => hostName(fileNameOf(path).replace(/(?:Impl)?\.\w+$/, ""));

export class Wrappers {
  private readonly modules = lazy(() =>
    groupBy(
      [...this.head.index.files.keys()].filter((path) => !isScript(path)),
      moduleOf,
    ),
  );
  private readonly flows = new Map<string, Flow | undefined>();
  private readonly followed = new Set<Statement>();
  /** What is called with the values, by any number of steps. */
  readonly given = new Set<string>();

  /** `counts` is false for a statement that is not to be followed. */
  constructor(
    private readonly head: Workspace,
    private readonly counts: (statement: Statement) => boolean,
  ) {}

  /** `statements` work with the values, in the file at `path`. */
  async follow(path: string, statements: readonly Statement[]): Promise<void> {
    if (statements.length === 0) return;
    const called = new Set(statements.flatMap(({ reads, calls, sends }) => [...sharedIn(reads), ...calls, ...sends]));
    for (const name of called) this.given.add(name);
    for (const next of await this.filesNamedBy(path, statements)) {
      const flow = await this.flowOf(next);
      const parameters = (flow?.statements ?? []).filter(
        (one) => one.role === "parameter" && called.has(one.routine.at(-1) ?? "") && !this.followed.has(one),
      );
      for (const parameter of parameters) this.followed.add(parameter);
      const reached = flow ? reachOf(parameters, flow) : [];
      await this.follow(
        next,
        reached.filter((statement) => statement.role !== "parameter" && this.counts(statement)),
      );
    }
  }

  /** The file itself, those that define the stored units which the statements name, and a program's modules. */
  private async filesNamedBy(path: string, statements: readonly Statement[]): Promise<Set<string>> {
    const { index } = this.head;
    const words = new Set(statements.flatMap((one) => [...one.words, ...one.labels].map((word) => word.toUpperCase())));
    const units = [...words].flatMap((word) => [...index.defining("body", word), ...index.defining("object", word)]);
    const imported = isScript(path) ? [] : [...new Set(namesIn((await index.source(path)).text))];
    const modules = imported.flatMap((name) => this.modules().get(name) ?? []);
    return new Set([
      path,
      ...units.map((unit) => unit.path),
      ...modules.filter((module) => languageOf(module) === languageOf(path)),
    ]);
  }

  private async flowOf(path: string): Promise<Flow | undefined> {
    if (!this.flows.has(path) && this.flows.size < MOST_FILES)
      this.flows.set(path, await readFlow(await openForFlow(this.head, path), {}));
    return this.flows.get(path);
  }
}
