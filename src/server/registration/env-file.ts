// The file that holds the app's credentials.
import { access, constants, readFile } from "node:fs/promises";
import { dirname } from "node:path";
import { codeOf, UserError } from "../../base/errors.js";
import { writeAtomically } from "../../base/write-atomically.js";

async function linesOf(path: string): Promise<string[]> {
  const text = await readFile(path, "utf8").catch((error: unknown) => {
    if (codeOf(error) === "ENOENT") return "";
    throw error;
  });
  return text === "" ? [] : text.replace(/\r?\n$/, "").split(/\r?\n/);
}

const settingIn = (line: string): string[] => /^\s*(?:export\s+)?(\w+)\s*=\s*(?:""|'')?(.*)/.exec(line)?.slice(1) ?? [];

/** GitHub gives out an app's key once, so what could lose it, or an earlier one, must be found beforehand. */
export async function assertRoomForApp(path: string): Promise<void> {
  for (const [name, value] of (await linesOf(path)).map(settingIn)) {
    if ((name === "APP_ID" || name === "PRIVATE_KEY") && value)
      throw new UserError(
        `${path} already has ${name}. To register another app, move that file away or use another folder.`,
      );
  }
  await access(dirname(path), constants.W_OK).catch(() => {
    throw new UserError(`${path} cannot be written, and the app's credentials would go there.`);
  });
}

/** Keeps the file's other lines. Only its owner may read the result. */
export async function writeSettings(path: string, settings: Record<string, string>): Promise<void> {
  const kept = (await linesOf(path)).filter((line) => !Object.hasOwn(settings, settingIn(line)[0] ?? ""));
  const added = Object.entries(settings).map(([name, value]) => `${name}=${value}`);
  await writeAtomically(path, `${[...kept, ...added].join("\n")}\n`);
}
