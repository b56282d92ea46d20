// What a change does to the values that a tool puts into a script's text: `&1` of SQL*Plus, `${name}` of Liquibase and Flyway.
import { lazy } from "../../../base/collections.js";
import type { Workspace } from "../../../engine/workspace.js";
import { isScript, languageOf } from "../../../hosts/files.js";
import { scriptNameOf } from "../../../migrations/flyway-signs.js";
import { withRunners } from "../../../migrations/flyway.js";
import { placeholdersIn } from "../../../syntax/lexer.js";
import { scriptPathAt } from "../../../syntax/scan/script-lines.js";
import type { FileChange } from "../../diff/changed-files.js";
import { SUBSTITUTED } from "./flow.js";
import { without } from "./swaps.js";

const HOLDS_SETTINGS = new Set(["manifest", "shell", "xml", "yaml", "json"]);
/** As in `flyway.placeholders.total=1`, `total: 1`, `<total>1</total>` and `-Dtotal=1`. */
const KEY = /(?<![\w.-])(?:-D)?([\w.-]{1,200})["']?[ \t]*[=:>]/g;
/** The signs by which SQL*Plus and the shells continue a line. */
const CONTINUATION = /[-\\^`][ \t]*\r?\n/g;

interface Revisions {
  path: string;
  /** The lines of the base and of the head. */
  sides: [string[], string[]];
}

function differing<Item>(before: Item[], after: Item[], idOf: (item: Item) => string): Item[] {
  return [...without(before, after, idOf), ...without(after, before, idOf)];
}

/** The names of the scripts that a line of this file may run. */
function scriptsIn(line: string, path: string): string[] {
  return (isScript(path) ? [scriptPathAt(line, 0) ?? ""] : line.split(/[\s"'@;,=()<>[\]]+/)).map(scriptNameOf);
}

function propertiesOf({ index }: Workspace): { path: string; name: string; value: string }[] {
  return [...index.files].flatMap(([path, { outline }]) =>
    (outline?.headings ?? []).flatMap(({ name, property: value }) =>
      value === undefined ? [] : placeholdersIn(name).map((own) => ({ path, name: own, value })),
    ),
  );
}

export class Substitutions {
  private readonly revisions = lazy(() => this.readRevisions());
  private readonly settings = lazy(() => this.alteredSettings());

  constructor(
    private readonly changes: readonly FileChange[],
    private readonly head: Workspace,
    private readonly base: Workspace,
  ) {}

  /** `shared` is what feeds a call in the file at `path`. */
  async areTouched(shared: ReadonlySet<string>, path: string): Promise<boolean> {
    const names = [...shared].flatMap((name) => (name.startsWith(SUBSTITUTED) ? name.slice(SUBSTITUTED.length) : []));
    if (names.length === 0) return false;
    const settings = await this.settings();
    if (names.some((name) => settings.has(name))) return true;
    return names.some((name) => Number.isInteger(Number(name))) && this.isRunOtherwise(path);
  }

  private async isRunOtherwise(script: string): Promise<boolean> {
    const runners = withRunners(script, (name) => this.head.index.defining("sign", name));
    const names = new Set([...runners].map(scriptNameOf));
    return (await this.revisions()).some(({ path, sides }) => {
      const [before = "", after = ""] = sides.map((lines) =>
        lines.filter((line) => scriptsIn(line, path).some((name) => names.has(name))).join("\n"),
      );
      // A line that passes variables can get other values from elsewhere in its file.
      return before !== after || /[&$%]/.test(after);
    });
  }

  /** The names that the change gives other values, and those of the properties that are built from them. */
  private async alteredSettings(): Promise<Set<string>> {
    const properties = propertiesOf(this.head);
    const altered = differing(propertiesOf(this.base), properties, (property) => JSON.stringify(property));
    const names = new Set(altered.map(({ name }) => name));
    for (const { path, sides } of await this.revisions())
      for (const line of isScript(path) ? [] : differing(...sides, String))
        for (const [, key = ""] of line.matchAll(KEY)) {
          const parts = key.toUpperCase().split(".");
          for (const at of parts.keys()) names.add(parts.slice(at).join("."));
        }
    for (const used of names)
      for (const { name, value } of properties) if (placeholdersIn(value).includes(used)) names.add(name);
    return names;
  }

  private async readRevisions(): Promise<Revisions[]> {
    const linesOf = async ({ index }: Workspace, path = ""): Promise<string[]> =>
      (await index.source(path)).text
        .replace(CONTINUATION, " ")
        .split("\n")
        .map((line) => line.trim());
    const all: Revisions[] = [];
    for (const { path, basePath } of this.changes)
      if (isScript(path) || HOLDS_SETTINGS.has(languageOf(path)))
        all.push({ path, sides: [await linesOf(this.base, basePath), await linesOf(this.head, path)] });
    return all;
  }
}
