// Which jobs one process may take on. A job needs a slot while it reads and analyses. Posting is mostly waiting, since an
// installation's writes go out a second apart, so the job then leaves its slot to the next.

export interface Slot {
  /** The job goes on, and still counts towards its installation's share. */
  leave: () => void;
  end: () => void;
}

/** A job that posts still holds its findings in memory. */
const MOST_JOBS_PER_SLOT = 8;

export class Slots {
  private readonly jobs = new Set<{ installationId: number; isInSlot: boolean }>();

  /** `onChange` is called when a job has left its slot, or has ended. */
  constructor(
    private readonly count: number,
    private readonly onChange: () => void,
  ) {}

  /** How many jobs may be running now, those that have left their slots included. */
  get capacity(): number {
    const posting = [...this.jobs].filter(({ isInSlot }) => !isInSlot).length;
    return Math.min(this.count + posting, this.count * MOST_JOBS_PER_SLOT);
  }

  get isFull(): boolean {
    return this.jobs.size >= this.capacity;
  }

  /** An installation runs no more jobs than there are slots, and leaves the last slot to the others. */
  admits(installationId: number): boolean {
    const own = [...this.jobs].filter((job) => job.installationId === installationId);
    const held = own.filter(({ isInSlot }) => isInSlot).length;
    return !this.isFull && own.length < this.count && held < Math.max(1, this.count - 1);
  }

  take(installationId: number): Slot {
    const job = { installationId, isInSlot: true };
    this.jobs.add(job);
    return {
      leave: () => {
        job.isInSlot = false;
        this.onChange();
      },
      end: () => {
        this.jobs.delete(job);
        this.onChange();
      },
    };
  }
}
