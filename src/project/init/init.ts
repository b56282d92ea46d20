// Measures a repository, and writes a configuration and a workflow where there are none.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { groupBy } from "../../base/collections.js";
import { literalGlob, matchesName } from "../../base/globs.js";
import { Config, CONFIG_PATH } from "../../config/config.js";
import type { Coverage } from "../../engine/coverage.js";
import type { CacheOptions } from "../../index/cache/location.js";
import { namedNotation } from "../../rules/style/named-notation.js";
import { CheckRun } from "../check.js";
import { findConfig } from "../configuration.js";
import { findRoot, type Project, type ProjectOptions, withProject } from "../project.js";
import { createFile } from "../write-files.js";
import { type Proposal, ranked, sureValues } from "./proposal.js";
import { survey } from "./survey.js";
import { configurationText, WORKFLOW, WORKFLOW_PATH } from "./texts.js";

export type InitOptions = CacheOptions & Pick<ProjectOptions, "root" | "threads">;

export interface Initialized {
  proposal: string;
  /** A file that was there already is left as it is. */
  configuration: { path: string; isNew: boolean };
  workflow: { path: string; isNew: boolean };
  /** What `check` finds with the proposal. */
  coverage: Coverage;
}

const MOST_HOUSE_ROUTINES = 5;
const FEWEST_SUGGESTIONS = 10;
const SMALLEST_SHARE = 0.03;
/** With more, a call is hard to read by position however well its routine is known. */
const MOST_ARGUMENTS_SPARED = 6;

interface Suggestion {
  routine: string;
  positional: number;
}

function houseRoutines(suggestions: readonly Suggestion[]): Proposal[] {
  const byRoutine = groupBy(suggestions, ({ routine }) => routine);
  return ranked(suggestions.map(({ routine }) => routine))
    .filter(([, count]) => count >= Math.max(FEWEST_SUGGESTIONS, suggestions.length * SMALLEST_SHARE))
    .slice(0, MOST_HOUSE_ROUTINES)
    .map(([routine, count]) => {
      const passed = (byRoutine.get(routine) ?? []).reduce((sum, { positional }) => sum + positional, 0);
      const average = Math.round(passed / count);
      return {
        value: literalGlob(routine),
        why: `${count} of ${suggestions.length} suggestions, with about ${average} arguments a call`,
        isSure: average <= MOST_ARGUMENTS_SPARED,
      };
    });
}

async function measure(project: Project, onFile: () => void): Promise<{ coverage: Coverage; ignore: Proposal[] }> {
  const run = await CheckRun.start(project, { baseline: false });
  const suggestions: Suggestion[] = [];
  for await (const { findings } of run.files()) {
    for (const { rule, declarations, fix } of findings) {
      const routine = declarations[0]?.name.replaceAll('"', "").toLowerCase();
      if (rule === namedNotation.name && routine) suggestions.push({ routine, positional: fix?.edits.length ?? 0 });
    }
    onFile();
  }
  const ignore = houseRoutines(suggestions);
  const spared = sureValues(ignore);
  run.coverage.severities.suggestion -= suggestions.filter(({ routine }) => matchesName(spared, routine)).length;
  return { coverage: run.coverage, ignore };
}

/** A workflow of any name that runs plsql-review. With a second, each pull request would be reviewed twice. */
function findWorkflow(root: string): string | undefined {
  const folder = dirname(WORKFLOW_PATH);
  try {
    return readdirSync(join(root, folder), { withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ name }) => `${folder}/${name}`)
      .find((path) => /^[^#\n]*\buses:.*\/plsql-review@/m.test(readFileSync(join(root, path), "utf8")));
  } catch {
    return undefined;
  }
}

/** `progress` is told how many files there are, and returns what to call after each. */
export async function initialize(
  options: InitOptions,
  warn: (message: string) => void,
  progress: (files: number) => () => void,
): Promise<Initialized> {
  const root = await findRoot(options.root);
  const found = await survey(root);
  const config = new Config({
    include: sureValues(found.include),
    exclude: sureValues(found.exclude),
    schemas: sureValues(found.schemas),
    encoding: sureValues(found.encoding)[0],
  });
  const { coverage, ignore } = await withProject(
    options,
    warn,
    (project) => measure(project, progress(project.files.length)),
    config,
  );
  const proposal = configurationText(found, ignore);
  const unlessPresent = async (
    present: string | undefined,
    path: string,
    text: string,
  ): Promise<Initialized["workflow"]> =>
    present === undefined ? { path, isNew: await createFile(root, path, text) } : { path: present, isNew: false };
  return {
    proposal,
    configuration: await unlessPresent(findConfig(root, warn), CONFIG_PATH, proposal),
    workflow: await unlessPresent(findWorkflow(root), WORKFLOW_PATH, WORKFLOW),
    coverage,
  };
}
