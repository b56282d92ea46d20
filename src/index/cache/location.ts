import { existsSync, realpathSync } from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";

export interface CacheOptions {
  /** False keeps nothing on disk. */
  cache?: boolean;
  /** Default: `plsql-review` in the user's folder for caches. */
  cacheDir?: string;
}

function usersCaches({ XDG_CACHE_HOME: xdg, LOCALAPPDATA: local }: NodeJS.ProcessEnv): string {
  if (xdg && isAbsolute(xdg)) return xdg;
  if (process.platform === "win32" && local) return local;
  return join(homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache");
}

/** With links followed, as far as the path exists. */
function real(path: string): string {
  if (existsSync(path)) return realpathSync(path);
  return dirname(path) === path ? path : join(real(dirname(path)), basename(path));
}

/** Nothing where no cache is to be used. A folder inside `root` is refused, since a pull request could fill it. */
export function cacheFolder(
  { cache, cacheDir }: CacheOptions,
  root: string | undefined,
  warn: (message: string) => void,
): string | undefined {
  if (cache === false) return undefined;
  const named = [cacheDir, process.env.PLSQL_REVIEW_CACHE_DIR].find((path) => path);
  const folder = real(resolve(named ?? join(usersCaches(process.env), "plsql-review")));
  const fromRoot = root === undefined ? ".." : relative(real(resolve(root)), folder);
  if (fromRoot.split(sep)[0] === ".." || isAbsolute(fromRoot)) return folder;
  warn(`The cache is not used: ${folder} lies inside the repository. Name another folder with --cache-dir.`);
  return undefined;
}
