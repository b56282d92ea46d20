export const LFS_POINTER = "a Git LFS pointer, and not the file's content";

const LARGEST_POINTER = 1024;
const POINTER = /^version https:\/\/(?:git-lfs|hawser)\.github\.com\/spec\/v\d+\r?\n/;

export function isLfsPointer(bytes: Buffer): boolean {
  return bytes.length < LARGEST_POINTER && POINTER.test(bytes.toString("latin1"));
}
