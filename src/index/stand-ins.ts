// What a file that is never parsed is taken to define. Without that, its objects would pass for removed, or an older
// copy would speak for them.
import { FILE_TOO_LARGE, LIMITS } from "../base/limits.js";
import { languageOf } from "../hosts/files.js";
import { UNLISTED_SCRIPT } from "../hosts/unlisted-scripts.js";
import type { Unit, UnitGroup } from "../model/facts.js";
import { sealedUnit } from "../model/heading.js";
import type { SnapshotFile } from "../snapshot/snapshot.js";
import { nameKey } from "../syntax/names.js";
import { NO_FACTS, type Outline, type ReadSettings } from "./outline.js";

const BODY_FILE = /\.(?:pkb|plb|spb|bdy|tpb|tyb)$/i;
/** Such as `V2__api.sql`, `R__api.sql` or `010_api.pks`. */
const ORDER_PREFIX = /^(?:[A-Z][\d._]*__|\d+[-_])/;
const SEALED_GROUPS: ReadonlySet<UnitGroup> = new Set(["object", "body", "synonym", "alteration", "index"]);

/** Nothing for a file that is parsed when it is needed. */
export function whyNotParsed({ path, size }: SnapshotFile, settings: ReadSettings): string | undefined {
  if (!settings.reads(path)) return UNLISTED_SCRIPT;
  return size > LIMITS.fileBytes ? FILE_TOO_LARGE : undefined;
}

/** For a file whose text cannot be had: it may well define what it is named after. */
export function outlineByName(path: string, settings: ReadSettings): Outline {
  if (!settings.reads(path)) return NO_FACTS;
  if (languageOf(path) !== "plsql") return { hasFacts: true, headings: [] };
  const parts = path
    .slice(path.lastIndexOf("/") + 1)
    .replace(ORDER_PREFIX, "")
    .split(".");
  const group = BODY_FILE.test(path) ? "body" : "object";
  // `hr.api.pks` has a schema before the name, and `api.sql.oracle` a second extension.
  return { hasFacts: true, headings: parts.slice(0, -1).map((part) => ({ group, name: nameKey(part) })) };
}

export function standInsFor(outline: Outline | undefined): Unit[] {
  return (outline?.headings ?? [])
    .filter(({ group }) => SEALED_GROUPS.has(group))
    .map(({ group, name, schema, isPublic }) => ({
      ...sealedUnit({ group, name, schema, isPublic }, 0, 1),
      doubtful: group === "alteration" ? [] : undefined,
    }));
}
