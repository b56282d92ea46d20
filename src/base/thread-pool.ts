import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { UserError } from "./errors.js";
import { PACKAGE_ROOT } from "./package-root.js";

export interface ThreadPool<Task, Result> {
  run(task: Task): Promise<Result>;
  close(): Promise<void>;
}

export interface PoolOptions {
  /** The module whose default export does a task, from `dist/`. */
  worker: string;
  threads: number;
  tasksPerThread: number;
  workerData?: unknown;
}

export async function startPool<Task, Result>(options: PoolOptions): Promise<ThreadPool<Task, Result>> {
  const { Piscina } = await import("piscina");
  const pool = new Piscina<Task, Result>({
    filename: pathToFileURL(join(PACKAGE_ROOT, "dist", options.worker)).href,
    minThreads: options.threads,
    maxThreads: options.threads,
    concurrentTasksPerWorker: options.tasksPerThread,
    workerData: options.workerData,
    // Room for most files' trees to die young. Later versions of Node would allow several times as much for each thread.
    resourceLimits: { maxYoungGenerationSizeMb: 96 },
    // A task may wait for a grammar to load, so the thread's event loop must keep turning.
    atomics: "disabled",
    recordTiming: false,
  });
  return {
    async run(task) {
      try {
        return await pool.run(task);
      } catch (error) {
        // An error loses its class on the way from a thread.
        throw error instanceof Error && error.stack?.startsWith("UserError") ? new UserError(error.message) : error;
      }
    },
    close: () => pool.destroy(),
  };
}
