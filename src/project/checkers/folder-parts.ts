import { existsSync, realpathSync, statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join, relative } from "node:path";
import { loadExternal } from "../../catalog/signatures/external.js";
import { Config } from "../../config/config.js";
import type { Settings } from "../../config/schema.js";
import type { WorkspaceParts } from "../../engine/workspace.js";
import { inlineParser } from "../../index/parsers.js";
import type { Store } from "../../index/store.js";

/** Plain data, so every thread can be given the same. */
export interface Folder {
  root: string;
  settings: Settings;
}

/** `onSignatures` is shown each export of signatures that the settings name. */
export async function partsOf(
  { root, settings }: Folder,
  store: Store,
  onSignatures: (bytes: Buffer) => void = () => undefined,
): Promise<WorkspaceParts> {
  const config = new Config(settings);
  const external = await loadExternal(config, (name) => {
    const path = join(root, name);
    const isInRoot =
      existsSync(path) && !relative(root, realpathSync(path)).startsWith("..") && statSync(path).isFile();
    const read = async (): Promise<Buffer> => {
      const bytes = await readFile(path);
      onSignatures(bytes);
      return bytes;
    };
    return isInRoot ? { size: statSync(path).size, read } : undefined;
  });
  return { config, external, store, parser: inlineParser, isForReview: false };
}
