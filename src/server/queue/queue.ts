import type { Job } from "./job.js";

export interface Attempt {
  job: Job;
  /** Starts at 1, and counts the attempts that a crash cut short. */
  number: number;
  /** Stores a change to the job for later attempts. */
  save(job: Job): Promise<void>;
  /** Lets another job start, since this one has only its posting left. */
  leaveSlot: () => void;
}

/** Resolves to nothing when the job is over. Never rejects. */
export type Handler = (attempt: Attempt) => Promise<{ retryInMs: number } | undefined>;

/**
 * At most one job runs for a key, and at most one waits behind it: it does what all that came meanwhile ask for.
 * Installations take turns, within the shares that `Slots` gives them. A job outlives the process that runs it.
 */
export interface ReviewQueue {
  /** Resolves once the job is stored. */
  add(job: Job): Promise<void>;
  work(handler: Handler, concurrency: number): void;
  /** Rejects unless a job could be stored now. */
  probe(): Promise<void>;
  /** Jobs that are waiting or running. */
  depth(): Promise<number>;
  /** Waits for the running jobs, and starts no more. */
  close(): Promise<void>;
}

export interface QueueLog {
  error(message: string): void;
}
