import { startPool } from "../base/thread-pool.js";
import type { FileLanguage } from "../hosts/files.js";
import { readFacts } from "../hosts/read-facts.js";
import type { FileFacts } from "../model/facts.js";

export interface ParseRequest {
  text: string;
  language: FileLanguage;
  /** The hosts that are switched off. */
  off?: readonly string[];
}

export interface Parser {
  parse(request: ParseRequest): Promise<FileFacts>;
  /** How many files are worth parsing ahead of their turn. */
  lookAhead: number;
  close(): Promise<void>;
}

export const inlineParser: Parser = {
  parse: ({ text, language, off }) => readFacts(text, language, { off }),
  lookAhead: 1,
  close: () => Promise.resolve(),
};

export async function threadedParser(threads: number): Promise<Parser> {
  // A second task waits at each thread, so that none idles while the main thread is busy.
  const pool = await startPool<ParseRequest, string>({
    worker: "index/parse-worker.js",
    threads,
    tasksPerThread: 2,
  });
  return {
    parse: async (request) => JSON.parse(await pool.run(request)) as FileFacts,
    lookAhead: threads * 8,
    close: () => pool.close(),
  };
}
