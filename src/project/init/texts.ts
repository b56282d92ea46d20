// The two files that `init` writes.
import { printableJson } from "../../base/escaping.js";
import type { Proposal } from "./proposal.js";
import type { Survey } from "./survey.js";

export const WORKFLOW_PATH = ".github/workflows/plsql-review.yml";

export const WORKFLOW = `name: plsql-review
on:
  pull_request:
    types: [opened, reopened, synchronize, ready_for_review, edited]
  merge_group:
jobs:
  review:
    runs-on: ubuntu-latest
    permissions: { contents: read, pull-requests: write }
    concurrency: plsql-review-\${{ github.event.number || github.sha }}
    steps:
      # Replace OWNER with the account that holds your copy of plsql-review.
      - uses: OWNER/plsql-review@main
`;

/** A JSON string is a YAML string too. */
const quoted = (text: string): string => printableJson([text]).slice(1, -1);

const hashUnless = (isSure: boolean): string => (isSure ? "" : "# ");

/** A key with nothing under it counts as absent, so an entry can be switched on or off by its `#` alone. */
function list(explanation: string, keys: string[], proposals: readonly Proposal[]): string[] {
  const indent = (depth: number): string => "  ".repeat(depth);
  const entries = proposals.map(
    ({ value, why, isSure }) => `${indent(keys.length)}${hashUnless(isSure)}- ${quoted(value)} # ${why}`,
  );
  const heads = keys.map((key, depth) => `${indent(depth)}${key}:`);
  return proposals.length === 0 ? [] : [[`# ${explanation}`, ...heads, ...entries].join("\n")];
}

export function configurationText(
  { include, exclude, schemas, encoding }: Survey,
  ignore: readonly Proposal[],
): string {
  const parts = [
    [
      "# Proposed by `plsql-review init`, from what it measured. Every setting is optional.",
      "# An entry that is commented out was too uncertain to switch on.",
    ].join("\n"),
    "# Or `strict`, which names every argument, or `trivadis`. `plsql-review rules` lists the rules.\npreset: recommended",
    ...list("Further files to read as PL/SQL.", ["include"], include),
    ...list("Old copies. They get no findings, and still supply signatures.", ["exclude"], exclude),
    ...list("The schema names that mean this repository.", ["schemas"], schemas),
    ...encoding.map(
      ({ value, why, isSure }) =>
        `# The encoding of files that are not Unicode.\n${hashUnless(isSure)}encoding: ${value} # ${why}`,
    ),
    ...list(
      "The routines that would draw most suggestions. Their calls may stay positional, and are still checked.",
      ["rules", "named-notation", "ignore"],
      ignore,
    ),
  ];
  return `${parts.join("\n\n")}\n`;
}
