// The value of a constant text expression, kept as places in the file until someone needs its characters.
import type { Span } from "../../source/span.js";
import { MappedText } from "../../syntax/mapped-text.js";
import { DOUBLED_QUOTE, unescape, UNISTR_ESCAPE } from "../../syntax/string-escapes.js";

/** The inside of a literal, or a `text` that the file only implies, as `chr(10)` does a line break. */
export type Piece = Span & { holder?: TextVariable } & (
    { kind: "quoted" | "q-quoted" | "unistr" } | { kind: "implied"; text: string }
  );

/** The variable that a piece of text is put into first. */
export interface TextVariable {
  /** Where its name ends in its declaration. */
  at: number;
  spareBytes: number;
}

const ESCAPES = { quoted: DOUBLED_QUOTE, "q-quoted": undefined, implied: undefined, unistr: UNISTR_ESCAPE };

/** Words that the file only implies, placed at `offset`. */
export function implied(text: string, offset: number): Piece {
  return { kind: "implied", start: offset, end: offset, text };
}

export function plainText(file: string, pieces: readonly Piece[]): string {
  let text = "";
  for (const piece of pieces) {
    const written = piece.kind === "implied" ? piece.text : file.slice(piece.start, piece.end);
    const escapes = ESCAPES[piece.kind];
    text += escapes ? written.replace(escapes, unescape) : written;
  }
  return text;
}

export function mappedText(file: string, pieces: readonly Piece[]): MappedText {
  const code = new MappedText();
  for (const piece of pieces) {
    if (piece.kind === "implied") code.add(piece.text, piece);
    else code.addFrom(file, piece, ESCAPES[piece.kind], unescape);
  }
  return code;
}

/** An argument that starts with `chr(39)` starts outside every literal, where no name can be inserted. */
export function isEditable(pieces: readonly Piece[]): boolean {
  return pieces.every((piece) => piece.kind !== "implied" || piece.text.trim() === "");
}
