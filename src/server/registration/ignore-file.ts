// Keeps the app's key out of the repository in which `register` is run.
import { lstatSync, realpathSync } from "node:fs";
import { appendFile, readFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { codeOf, messageOf, UserError } from "../../base/errors.js";
import { askGit, git } from "../../snapshot/git.js";
import { repositoryTop } from "../../snapshot/repository-top.js";

async function addRule(ignoreFile: string, rule: string): Promise<void> {
  const stats = lstatSync(ignoreFile, { throwIfNoEntry: false });
  // Git does not follow a link here, and it could lead anywhere.
  if (stats && !stats.isFile()) throw new Error("it is no plain file");
  const text = stats ? await readFile(ignoreFile, "latin1") : "";
  const lineEnd = text.includes("\r\n") ? "\r\n" : "\n";
  await appendFile(ignoreFile, `${text === "" || text.endsWith("\n") ? "" : lineEnd}${rule}${lineEnd}`);
}

/** Returns the .gitignore that was changed for it, if one had to be. */
export async function ensureIgnored(path: string): Promise<string | undefined> {
  const [folder, name] = [realpathSync(dirname(path)), basename(path)];
  if (repositoryTop(folder) === undefined) return undefined;
  const tracked = await git(folder, "ls-files", "--", name).catch((error: unknown) => {
    throw new UserError(
      `The app's key would go to ${path}, and git cannot say whether it ignores that file. Mend this, or use a folder outside the repository:\n${messageOf(error)}`,
    );
  });
  if (tracked !== "")
    throw new UserError(
      `Git tracks ${path}, so the app's key would be committed. Run \`git rm --cached ${name}\`, or use another folder.`,
    );
  // `check-ignore` refuses the literal paths that we otherwise have git take.
  const isIgnored = async (): Promise<boolean> =>
    (await askGit(folder, "--no-literal-pathspecs", "check-ignore", "--", name)) !== undefined;
  if (await isIgnored()) return undefined;
  const ignoreFile = join(folder, ".gitignore");
  const failure = (cause: string): UserError =>
    new UserError(`Git must ignore ${path}, which will hold the app's key, and ${ignoreFile} ${cause}.`);
  await addRule(ignoreFile, `/${name}`).catch((error: unknown) => {
    throw failure(`cannot be written (${codeOf(error) ?? messageOf(error)})`);
  });
  if (!(await isIgnored())) throw failure("has no effect");
  return ignoreFile;
}
