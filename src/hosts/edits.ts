// How a name is written into the string, the mapper or the script that holds a call.
import type { Edit } from "../source/edits.js";
import type { Argument, Reference } from "../syntax/facts.js";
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

/** Gives the argument this name, in place of any that it has. Nothing where the text cannot be edited safely. */
export function naming(reference: Reference, argument: Argument, name: string): Edit | undefined {
  if (!canWrite(reference, name) || (reference.offered && !argument.name)) return undefined;
  const text = writtenIn(reference, name);
  if (!argument.name) return { start: argument.start, end: argument.start, text: `${text} => ` };
  const { start, end } = argument.name;
  // In a string, the old name may be split across literals.
  return end - start === writtenIn(reference, argument.name.text).length ? { start, end, text } : undefined;
}
