// Resolution does no I/O. Work that needs a file which is not parsed yet stops, and is run again once it is.
import { NotLoaded } from "../catalog/catalog.js";

/** Parses these files into the catalog. In a long run it is also called with none, as a chance to pause or to stop. */
export type Load = (paths: string[]) => Promise<void>;

const LONGEST_STRETCH_MS = 50;
/** Reading the clock takes as long as a small job. */
const JOBS_PER_LOOK_AT_CLOCK = 8;

/** The files that the job needs first, or nothing if it has run. */
function attempt<Job>(run: (job: Job) => void, job: Job): string[] | undefined {
  try {
    run(job);
    return undefined;
  } catch (error) {
    if (error instanceof NotLoaded) return error.paths;
    throw error;
  }
}

/** Runs the jobs in turn. One that needs more files is run again once they are loaded. */
export async function loadAndRetry<Job>(jobs: readonly Job[], run: (job: Job) => void, load: Load): Promise<void> {
  let pauseAt = performance.now() + LONGEST_STRETCH_MS;
  for (let at = 0; at < jobs.length; at++) {
    const job = jobs[at] as Job;
    for (let needed = attempt(run, job); needed; needed = attempt(run, job)) await load(needed);
    if (at % JOBS_PER_LOOK_AT_CLOCK !== JOBS_PER_LOOK_AT_CLOCK - 1 || performance.now() < pauseAt) continue;
    await load([]);
    pauseAt = performance.now() + LONGEST_STRETCH_MS;
  }
}
