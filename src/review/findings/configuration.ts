// A pull request that edits the configuration is told of its mistakes, before they stop every review.
import { CONFIG_PATH } from "../../config/config.js";
import type { Change } from "../../snapshot/snapshot.js";
import { FileDiff, UNCHANGED } from "../diff/file-diff.js";
import { identityOf } from "../diff/identity.js";
import type { Review } from "./result.js";

const CONFIGURATION_RULE = "configuration";

export async function checkConfiguration(change: Change, review: Review): Promise<void> {
  const file = change.head.files.find(({ path }) => path === CONFIG_PATH);
  if (!file) return;
  // Few changes touch the configuration, and the rest start faster without the YAML parser.
  const { assertConfigSize, ConfigError, parseSettings } = await import("../../config/parse.js");
  try {
    assertConfigSize(file.size, CONFIG_PATH);
    parseSettings(await change.head.read(file), CONFIG_PATH);
    review.notes.push("The new configuration is valid. It takes effect once it is on the default branch.");
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    const patch = await change.patchOf(CONFIG_PATH);
    const diff = patch === undefined ? UNCHANGED : new FileDiff(patch);
    review.changed.set(CONFIG_PATH, { path: CONFIG_PATH, diff });
    for (const { line, message } of error.mistakes) {
      const place = {
        path: CONFIG_PATH,
        line,
        column: 1,
        endLine: line,
        endColumn: 1,
        touchedLine: diff.firstTouched({ first: line, last: line }),
      };
      review.findings.push({
        ...place,
        rule: CONFIGURATION_RULE,
        severity: "error",
        message,
        id: identityOf(CONFIG_PATH, message),
        declarations: [],
        origins: [],
      });
    }
  }
}
