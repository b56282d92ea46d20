// What other files tell about the files that Flyway keeps checksums of: its settings, and the scripts that a script runs.
import type { Sign } from "../syntax/scan/command-facts.js";
import { scriptPathAt } from "../syntax/scan/script-lines.js";
import { detached } from "../syntax/strings.js";

export const MIGRATION_PREFIX = "a prefix of migrations";
export const MIGRATION_SEPARATOR = "a separator of migrations";
/** Stands for a file whose name is put together as the script runs. */
export const ANY_SCRIPT = "";
/** SQL*Plus supplies a missing extension, and Windows ignores letter case. */
export const scriptNameOf = (path: string): string => path.replace(/^.*[\\/]|\.\w*$/g, "").toLowerCase();
export const runnerOf = (script: string): string => `a script that runs ${script}`;

/** As a key, an element, an option, a variable of the environment or a method. The rest of its line gives the value. */
const NAMING =
  /(?<![/]|(?:undo|repeatable)[-_]?)(?:sql|baseline)[-_]?migration[-_]?(prefix|separator)\b(?=(.{0,200}))/gi;
const PLAIN_VALUE = /^["']?[ \t]*[=:>( ][ \t]*(?:(["'])([\w.-]*)\1|([\w.-]+)(?=<|\s*$))/;

/** A sign has no `setting` where that is not written out. A bare word after `(` or `=` may be a variable, so no long one counts. */
export function namingSigns(text: string): Sign[] {
  return Array.from(text.matchAll(NAMING), ([, part = "", rest = ""]): Sign => {
    const [, , quoted, bare] = PLAIN_VALUE.exec(rest) ?? [];
    const value = quoted ?? (bare !== undefined && bare.length <= 2 ? bare : undefined);
    const name = part.toLowerCase() === "prefix" ? MIGRATION_PREFIX : MIGRATION_SEPARATOR;
    return { group: "sign", name, setting: value && detached(value) };
  });
}

/** For the scan of a PL/SQL file. `lines` are the starts of its lines of SQL*Plus. */
export function scriptsRun(text: string, lines: readonly number[]): Sign[] {
  const paths = lines.flatMap((start) => scriptPathAt(text, start) ?? []);
  const names = new Set(paths.map((path) => (/(?:&|\$\{)[^\\/]*$/.test(path) ? ANY_SCRIPT : scriptNameOf(path))));
  return [...names].map((name) => ({ group: "sign", name: detached(runnerOf(name)) }));
}
