import { randomUUID } from "node:crypto";
import { open, rename, rm } from "node:fs/promises";
import { dirname, join } from "node:path";

export const TEMPORARY_SUFFIX = ".plsql-review-tmp";

/** A reader, or a crash, sees the old content or the new one and never a part. */
export async function writeAtomically(
  path: string,
  content: Buffer | string,
  like?: { mode: number; uid?: number; gid?: number },
): Promise<void> {
  const temporary = join(dirname(path), `.${randomUUID()}${TEMPORARY_SUFFIX}`);
  try {
    const file = await open(temporary, "wx", 0o600);
    try {
      await file.writeFile(content);
      // Only root may give a file away, and only then is it needed.
      if (like) await file.chown(like.uid ?? -1, like.gid ?? -1).catch(() => undefined);
      if (like) await file.chmod(like.mode);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}
