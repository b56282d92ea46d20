import { UserError } from "../base/errors.js";
import { LimitError, secondsAllowed } from "../base/limits.js";
import { emptyFacts, type FileFacts } from "../model/facts.js";
import { sealedUnits } from "../model/heading.js";
import { Lines } from "../source/lines.js";
import { ParseInterrupted, withParsers } from "../syntax/parse-limits.js";
import { otherDialect, showsOracle } from "../syntax/plsql/dialect.js";
import type { HostFile } from "./host.js";
import { readPlsqlWithHosts } from "./in-plsql/index.js";
import type { FileLanguage, HostLanguage } from "./languages.js";
import { hostsOf } from "./table.js";

export function skippedFacts(reason: string): FileFacts {
  return { ...emptyFacts(), skipped: [{ reason }] };
}

/** Exports from ALL_SOURCE can end a unit with a NUL, so a stray one does not make a file binary. */
export function isBinary(text: string): boolean {
  const sample = text.slice(0, 8000);
  return sample.split("\0").length - 1 > Math.max(2, sample.length / 1000);
}

export interface ReadOptions {
  /** The hosts that are switched off. */
  off?: readonly string[];
  seconds?: number;
}

export function readPlsqlFile(text: string, language: FileLanguage, off: readonly string[]): FileFacts {
  const isTwin = language === "other-sql" && !showsOracle(text);
  const dialect = otherDialect(text) ?? (isTwin ? "its path names another database" : undefined);
  return dialect ? skippedFacts(`another SQL dialect (${dialect})`) : readPlsqlWithHosts(text, off);
}

/** Loads the readers of just those hosts whose screens the text passes. */
async function hostReader(text: string, language: HostLanguage, off: readonly string[]): Promise<() => FileFacts> {
  const hosts = hostsOf(language, off).filter((host) => host.screen?.(text, language));
  if (hosts.length === 0) return emptyFacts;
  const readers = await Promise.all(hosts.flatMap((host) => host.reader?.(language) ?? []));
  return () => {
    const file: HostFile = { text, language, lines: new Lines(text), facts: emptyFacts() };
    for (const { read } of readers) read(file);
    file.finish?.();
    return file.facts;
  };
}

/** Never fails on its input: what it cannot read, it lists. */
export async function readFacts(
  source: string,
  language: FileLanguage,
  { off = [], seconds = secondsAllowed(source.length) }: ReadOptions = {},
): Promise<FileFacts> {
  if (isBinary(source)) return skippedFacts("not a text file");
  const text = source.replaceAll("\0", " ");
  const isScript = language === "plsql" || language === "other-sql";
  const read = isScript ? (): FileFacts => readPlsqlFile(text, language, off) : await hostReader(text, language, off);
  try {
    return await withParsers(read, seconds);
  } catch (error) {
    if (error instanceof UserError) throw error;
    const units = isScript ? sealedUnits(text) : [];
    if (error instanceof ParseInterrupted) return { ...skippedFacts(error.message), units, transient: true };
    if (error instanceof LimitError) return { ...skippedFacts(error.message), units };
    // A bug of ours must cost one file, and not the whole review.
    return { ...emptyFacts(), units, unread: [{ reason: "an internal error stopped the reading; please report it" }] };
  }
}
