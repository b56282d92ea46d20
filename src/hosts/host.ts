// What a host is: an entry of the table, and the file that its reader is handed.
import type { FileFacts, HostName } from "../model/facts.js";
import type { Heading } from "../model/heading.js";
import type { Lines } from "../source/lines.js";
import { isPastDeadline, outOfTime } from "../syntax/parse-limits.js";
import type { HostLanguage } from "./languages.js";
import type { Platform } from "./signs.js";

/** What the scan learns of a file. */
export interface Screened {
  /** At least what parsing will find defined. */
  headings: Heading[];
  /** Text that holds, as whole words, every name that the file's facts can hold. */
  searchable: string;
  /** It holds no reference, and needs parsing only when another file asks for what it defines. */
  definesOnly?: true;
}

export interface HostFile {
  text: string;
  language: HostLanguage;
  lines: Lines;
  /** All the hosts that read the file add to these. */
  facts: FileFacts;
  /** Runs once they all have. */
  finish?: () => void;
}

export interface Host {
  name: HostName;
  /** None for a host that lives inside PL/SQL files. */
  languages: readonly HostLanguage[];
  /** Absent where the text goes to no database but the one that holds it. */
  platform?: Platform;
  /** Runs on every file of those languages, so it must be cheap. It passes at least all in which `read` finds anything. */
  screen?: (text: string, language: HostLanguage) => Screened | undefined;
  /** Loads the reader on first use. */
  reader?: (language: HostLanguage) => Promise<{ read: (file: HostFile) => void }>;
  /** Matches a name that cannot be written into this host's text. */
  unwritable?: RegExp;
  /** Its text has several forms because the program chooses among them as it runs, and not because of `$IF`. */
  choosesAtRunTime?: true;
}

export function countUnknownText(facts: FileFacts, host: HostName): void {
  const counts = (facts.unknownTexts ??= {});
  counts[host] = (counts[host] ?? 0) + 1;
}

/** The most characters that one statement may grow to, however often it takes in the same fragment. */
export const LONGEST_STATEMENT = 1_000_000;

/** For loops whose work can grow faster than the file does. */
export function stopIfOutOfTime(): void {
  if (isPastDeadline()) throw outOfTime();
}
