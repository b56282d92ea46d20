// What is known of a file's units without parsing it.
import type { Include } from "../migrations/includes.js";
import { spell } from "../syntax/names.js";
import { scanHeadings } from "../syntax/scan/headings.js";
import { wordsIn } from "../syntax/tokens.js";
import type { CommandFacts, Unit } from "./facts.js";

/** Its `schema` is the qualifier as written. */
export interface Heading extends CommandFacts {
  include?: Include;
  /** The value of a changelog's property. */
  property?: string;
  /** The text of a `constant`. */
  value?: string;
}

const LONGEST_ALTERATION = 20_000;

/** A unit that is known only by the first words of its command. */
export function sealedUnit(command: CommandFacts, start: number, line: number): Unit {
  return { ...command, kind: "sealed", text: spell(command.name), start, line, declarations: [] };
}

/** Stands in for what unparsed text defines, so that no other copy is taken for the only one. */
export function sealedUnits(text: string, start = 0, line = 1): Unit[] {
  const headings = scanHeadings(text).filter(({ group }) => !/^(?:drop|schema|setting|trigger)$/.test(group));
  const alters = headings.some(({ group }) => group === "alteration");
  const words = alters && text.length <= LONGEST_ALTERATION ? wordsIn(text) : [];
  return headings.map(({ group, name, schema, isPublic }) => ({
    ...sealedUnit({ group, name, schema, isPublic }, start, line),
    doubtful: group === "alteration" ? words : undefined,
  }));
}
