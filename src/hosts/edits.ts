// How a name is written into the string, the mapper or the script that holds a call.
import type { Argument, Reference } from "../model/facts.js";
import type { Edit } from "../source/edits.js";
import { hostNamed } from "./table.js";

// Some kind of string, in some language, gives each of these a meaning. Only a quoted name can hold one.
const SPECIAL = /['\\`{}<>&%?:]/;

export function canWrite({ host, frozen, doubleQuote, room }: Reference, name: string): boolean {
  if (frozen || (room !== undefined && Buffer.byteLength(`${name} => `) > room)) return false;
  if (!host) return true;
  return (
    !SPECIAL.test(name) && !hostNamed(host)?.unwritable?.test(name) && !(doubleQuote === null && name.includes('"'))
  );
}

/** The name, escaped for the place where the call stands. Ask `canWrite` first. */
export function writtenIn({ doubleQuote }: Reference, name: string): string {
  return doubleQuote ? name.replaceAll('"', doubleQuote) : name;
}

const OTHER_READERS: Record<NonNullable<Reference["otherReader"]>, string> = {
  database: "the repository shows a second database, which may get this text too",
  job: "it stands in a job that other code may look up by its text",
  mock: "a test's mock may expect this very text",
};

/** Why `naming` gives no edit. */
export function whyNotEdited({ otherReader, frozen, offered, room }: Reference): string {
  if (otherReader) return OTHER_READERS[otherReader];
  if (!frozen && offered) return "it stands in a query or in DML, where a library that parses SQL may refuse names";
  if (!frozen && room !== undefined) return "with names, its text might outgrow the variable or the job that holds it";
  return "its text is generated, shared, bound by name or used out of sight, and cannot be edited safely";
}

/** Gives the argument this name, in place of any that it has. Nothing where the text cannot be edited safely. */
export function naming(reference: Reference, argument: Argument, name: string): Edit | undefined {
  if (!canWrite(reference, name) || (reference.offered && !argument.name)) return undefined;
  const text = writtenIn(reference, name);
  if (!argument.name) return { start: argument.start, end: argument.start, text: `${text} => ` };
  const { start, end } = argument.name;
  // In a string, the old name may be split across literals.
  return end - start === writtenIn(reference, argument.name.text).length ? { start, end, text } : undefined;
}
