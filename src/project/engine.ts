import type { Engine } from "../engine/workspace.js";
import { diskAt } from "../index/cache/disk.js";
import { cacheFolder, type CacheOptions } from "../index/cache/location.js";
import { inlineParser, threadedParser } from "../index/parsers.js";
import { Cache } from "../index/store.js";

/** `root` is the checkout, if there is one. */
export function openCache(options: CacheOptions, root: string | undefined, warn: (message: string) => void): Cache {
  const folder = cacheFolder(options, root, warn);
  return new Cache(folder === undefined ? undefined : diskAt(folder));
}

/** Close its parser when done. */
export async function createEngine(
  options: CacheOptions & { threads?: number },
  root: string | undefined,
  warn: (message: string) => void,
): Promise<Engine> {
  const { threads = 1 } = options;
  const parser = threads > 1 ? await threadedParser(threads) : inlineParser;
  return { parser, cache: openCache(options, root, warn), tenant: root };
}
