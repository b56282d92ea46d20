// Windows looks for a program in the working directory first, and a PATH may lead into the repository too, as it does
// under npx. The code under review must never supply the git that we run.
import { accessSync, constants, existsSync, realpathSync, statSync } from "node:fs";
import { delimiter, dirname, isAbsolute, join, relative, sep } from "node:path";

function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

/** The top of the checkout that holds `folder`, or else `folder` itself. */
function checkoutOf(folder: string): string {
  for (let above = folder; above !== dirname(above); above = dirname(above))
    if (existsSync(join(above, ".git"))) return above;
  return folder;
}

function isProgramOutside(checkout: string, path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    if (!statSync(path).isFile()) return false;
    // The top of the file system holds every program, and is nobody's pull request.
    if (checkout === dirname(checkout)) return true;
    return [dirname(path), path].every((place) => !isInside(checkout, realpathSync.native(place)));
  } catch {
    return false;
  }
}

/** The full path of the first git on the PATH that lies outside the checkout around `cwd`. */
export function findGit(cwd: string, searchPath = process.env.PATH, platform = process.platform): string | undefined {
  const isWindows = platform === "win32";
  const checkout = checkoutOf(realpathSync.native(cwd));
  // With no PATH at all, POSIX systems still search these.
  return (searchPath ?? (isWindows ? "" : `/usr/bin${delimiter}/bin`))
    .split(delimiter)
    .map((folder) => (isWindows ? folder.replaceAll('"', "") : folder))
    .filter((folder) => isAbsolute(folder))
    .map((folder) => join(folder, isWindows ? "git.exe" : "git"))
    .find((path) => isProgramOutside(checkout, path));
}
