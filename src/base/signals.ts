// Node ends at once on Ctrl-C and the like, without running `finally` blocks. These keep that from leaving litter.
import { setImmediate } from "node:timers/promises";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

function listen(listener: (signal: NodeJS.Signals) => void): () => void {
  for (const signal of SIGNALS) process.prependListener(signal, listener);
  return () => SIGNALS.forEach((signal) => process.off(signal, listener));
}

/** A program that uses the library may listen for the signal itself, and then it decides what happens. */
const wouldEndProcess = (signal: NodeJS.Signals): boolean => process.listenerCount(signal) === 1;

/** A signal that arrives during `work` takes effect after it. */
export async function uninterrupted<Result>(work: () => Promise<Result>): Promise<Result> {
  let pending: NodeJS.Signals | undefined;
  const stop = listen((signal) => {
    if (wouldEndProcess(signal)) pending = signal;
  });
  try {
    return await work();
  } finally {
    // A signal that has just arrived is handed to its listener only in the next turn of the event loop.
    await setImmediate();
    stop();
    if (pending) process.kill(process.pid, pending);
  }
}

/** `cleanUp` runs after `work`, or when a signal cuts it short. */
export async function withCleanUp<Result>(work: () => Promise<Result>, cleanUp: () => void): Promise<Result> {
  const stop = listen((signal) => {
    if (!wouldEndProcess(signal)) return;
    cleanUp();
    stop();
    process.kill(process.pid, signal);
  });
  try {
    return await work();
  } finally {
    cleanUp();
    stop();
  }
}
