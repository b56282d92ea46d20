import { existsSync } from "node:fs";
import { dirname, join } from "node:path";

/** The top of the working tree that holds `folder`. Git is not asked: in a CI container it is often missing, or distrusts the owner. */
export function repositoryTop(folder: string): string | undefined {
  if (existsSync(join(folder, ".git"))) return folder;
  return dirname(folder) === folder ? undefined : repositoryTop(dirname(folder));
}
