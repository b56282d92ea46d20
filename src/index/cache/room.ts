// A cache never takes the last of its volume, which the queue, or the user's own files, may need.
import { statfsSync } from "node:fs";
import { MEGABYTE } from "../../base/limits.js";

const RESERVE = { bytes: 64 * MEGABYTE, files: 1000, largestShare: 0.1 };

/** In bytes. Infinite where the file system does not say. */
export function volumeSize(folder: string): number {
  try {
    const { blocks, bsize } = statfsSync(folder);
    return blocks * bsize || Infinity;
  } catch {
    return Infinity;
  }
}

/**
 * Whether a new file of `bytes` leaves the reserve free, `reserves` times over. Where the file system does not say, the
 * write itself must tell.
 */
export function hasRoom(folder: string, bytes: number, reserves = 1): boolean {
  const reserved = (most: number, total: number): number => reserves * Math.min(most, total * RESERVE.largestShare);
  try {
    const { bsize, blocks, bavail, files, ffree } = statfsSync(folder);
    return (
      (blocks === 0 || bavail * bsize - bytes >= reserved(RESERVE.bytes, blocks * bsize)) &&
      (files === 0 || ffree > reserved(RESERVE.files, files))
    );
  } catch {
    return true;
  }
}
