// People often put a job's action or a handler's source into a variable first.
import { addTo, lazy } from "../../collections.js";
import { nameKey } from "../../syntax/names.js";
import { bytesAtMost, LONGEST_LITERAL } from "../../syntax/text-room.js";
import { type Piece, plainText } from "./text-pieces.js";
import { ValueReader, type Variables } from "./values.js";

const TEXT_DECLARATION =
  /\s+(?:constant\s+)?(?:n?varchar2?|clob|string)\b(?:\s*\(([\w ]{1,20})\))?\s*(:=|default\b|;)/iy;

function wordEnds(file: string): Map<string, number[]> {
  const ends = new Map<string, number[]>();
  for (const { 0: word, index } of file.matchAll(/[\p{L}\d_$#]+/gu)) addTo(ends, nameKey(word), index + word.length);
  return ends;
}

function textUpToSemicolon(reader: ValueReader): Piece[] | undefined {
  const { pieces } = reader.value();
  return reader.sees(";") ? pieces : undefined;
}

/** The texts of variables that the file only declares, sets once and uses once, so that nothing else can change them. */
export function singleUseVariables(file: string): Variables {
  const mentions = lazy(() => wordEnds(file));
  return (name) => {
    const [declared = 0, assigned = 0, ...rest] = mentions().get(name) ?? [];
    TEXT_DECLARATION.lastIndex = declared;
    const [, size, sign] = (assigned > 0 ? TEXT_DECLARATION.exec(file) : undefined) ?? [];
    if (sign === undefined || rest.length !== (sign === ";" ? 1 : 0)) return undefined;
    const reader = new ValueReader(file, sign === ";" ? assigned : TEXT_DECLARATION.lastIndex);
    const pieces = sign !== ";" || reader.take(":=") ? textUpToSemicolon(reader) : undefined;
    if (!pieces) return undefined;
    // A size that is a constant is not known, and leaves no room.
    const capacity = size === undefined ? LONGEST_LITERAL : parseInt(size) || 0;
    const holder = { at: declared, spareBytes: capacity - bytesAtMost(plainText(file, pieces)) };
    return pieces.map((piece) => ({ ...piece, holder }));
  };
}
