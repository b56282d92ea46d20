// People often put a job's action or a handler's source into a variable first.
import { addTo, lazy } from "../../base/collections.js";
import { bytesAtMost, LONGEST_LITERAL } from "../../model/text-room.js";
import { rawWords } from "../../syntax/fragments.js";
import { nameKey, wordSet } from "../../syntax/names.js";
import { type Piece, plainText } from "./text-pieces.js";
import { ValueReader, type Variables } from "./values.js";

const TEXT_TYPES = wordSet("VARCHAR VARCHAR2 NVARCHAR NVARCHAR2 CLOB STRING");

/** Those in strings and comments too, since dynamic SQL can set a variable, and a stray quote can hide code. */
function wordEnds(file: string): Map<string, number[]> {
  const ends = new Map<string, number[]>();
  for (const { start, end } of rawWords(file)) addTo(ends, nameKey(file.slice(start, end)), end);
  return ends;
}

/** Passes the type in the declaration of a text variable, and gives the bytes that it surely holds. */
function capacityAt(reader: ValueReader): number | undefined {
  reader.take("CONSTANT");
  if (!TEXT_TYPES.has(reader.word() ?? "")) return undefined;
  if (!reader.pass("(")) return LONGEST_LITERAL;
  // A size that is a constant is not known, and leaves no room.
  const size = Number(reader.word()) || 0;
  // CHAR or BYTE
  reader.word();
  return reader.pass(")") ? size : undefined;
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
    const declaration = new ValueReader(file, declared);
    const capacity = assigned > 0 ? capacityAt(declaration) : undefined;
    const isSetLater = declaration.sees(";");
    if (capacity === undefined || rest.length !== Number(isSetLater)) return undefined;
    const reader = isSetLater ? new ValueReader(file, assigned) : declaration;
    const pieces = reader.pass(":=") || reader.take("DEFAULT") ? textUpToSemicolon(reader) : undefined;
    if (!pieces) return undefined;
    const holder = { at: declared, spareBytes: capacity - bytesAtMost(plainText(file, pieces)) };
    return pieces.map((piece) => ({ ...piece, holder }));
  };
}
