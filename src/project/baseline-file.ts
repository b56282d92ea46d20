// The baseline on disk. It is sorted, has one finding a line and no totals, so that branches rarely edit the same lines.
import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { compareText } from "../base/collections.js";
import { codeOf, UserError } from "../base/errors.js";
import { code } from "../base/escaping.js";
import { MEGABYTE } from "../base/limits.js";
import { BASELINE_PATH } from "../config/config.js";
import { decode } from "../source/encoding.js";
import { replaceFile } from "./write-files.js";

const VERSION = 1;
const LARGEST = 100 * MEGABYTE;

/** By path. An entry is a finding's fingerprint, which starts with its rule, and a hash of its surroundings. */
export type Entries = Map<string, string[]>;

export class DamagedBaseline extends UserError {
  constructor(cause: string) {
    super(`${BASELINE_PATH} ${cause}. Restore it, or record today's findings with \`check --write-baseline\`.`);
  }
}

const versioned = z.object({ version: z.number() });
const contents = z.object({
  version: z.literal(VERSION),
  files: z.record(z.string(), z.array(z.string().regex(/^[a-z-]+ [\da-f]{12} [\da-f]{4}$/))),
});

function textOf(root: string): string | undefined {
  const path = join(root, BASELINE_PATH);
  if (!existsSync(path)) return undefined;
  const stats = statSync(path);
  if (!stats.isFile() || stats.size > LARGEST)
    throw new UserError(`${BASELINE_PATH} is not a file of at most ${LARGEST / MEGABYTE} MB.`);
  try {
    return decode(readFileSync(path)).text.replaceAll("\x1a", "");
  } catch (error) {
    throw new UserError(`${BASELINE_PATH} cannot be opened (${codeOf(error) ?? "unknown error"}).`);
  }
}

/** Nothing where there is no baseline. */
export function readBaseline(root: string): Entries | undefined {
  const text = textOf(root);
  if (text === undefined) return undefined;
  let data: unknown;
  try {
    // Deleting a last entry by hand leaves the comma before it.
    data = JSON.parse(text.replace(/,(?=[ \t]*\r?\n\s*[\]}])/g, ""));
  } catch {
    throw new DamagedBaseline(/^<{7} /m.test(text) ? "holds a merge conflict" : "is not valid JSON");
  }
  const version = versioned.safeParse(data).data?.version ?? 0;
  if (version > VERSION)
    throw new UserError(
      `${BASELINE_PATH} has version ${version}, and this release reads ${VERSION}. Update plsql-review.`,
    );
  const { data: valid, error } = contents.safeParse(data);
  if (valid) return new Map(Object.entries(valid.files));
  const place = error.issues[0]?.path.slice(0, 2).map(String).join(": ") ?? "";
  throw new DamagedBaseline(`is not a baseline${place && ` (see ${code(place)})`}`);
}

export async function writeBaseline(root: string, entries: Entries): Promise<void> {
  const blocks = [...entries]
    .filter(([, own]) => own.length > 0)
    .sort(([a], [b]) => compareText(a, b))
    .map(([path, own]) => {
      const rows = own.toSorted(compareText).map((entry) => `      "${entry}"`);
      return `    ${JSON.stringify(path)}: [\n${rows.join(",\n")}\n    ]`;
    });
  const files = blocks.length === 0 ? "{}" : `{\n${blocks.join(",\n")}\n  }`;
  const text = `{\n  "version": ${VERSION},\n  "files": ${files}\n}\n`;
  await replaceFile(root, BASELINE_PATH, textOf(root)?.includes("\r\n") ? text.replaceAll("\n", "\r\n") : text);
}
