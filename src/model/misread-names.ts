import { type Decoded, doubtfulCharacters } from "../source/encoding.js";
import type { FileFacts, Named } from "./facts.js";

/**
 * Marks the declared names that could not be decoded for sure, such as a Cyrillic one that was read as Windows-1252.
 * Written into another file, such a name would not be the one that the database knows.
 */
export function markMisreadNames(facts: FileFacts, source: Decoded): FileFacts {
  const doubtful = doubtfulCharacters(source);
  if (!doubtful.test(source.text)) return facts;
  const mark = (named: Named): void => {
    if (doubtful.test(named.text)) named.mayBeMisread = true;
  };
  facts.units.forEach(mark);
  for (const { declarations } of [...facts.units, ...facts.scopes]) {
    for (const declaration of declarations) {
      mark(declaration);
      if ("parameters" in declaration) declaration.parameters.forEach(mark);
      if ("fields" in declaration) declaration.fields.forEach(mark);
    }
  }
  return facts;
}
