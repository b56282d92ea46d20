// The lexer, with the steps that reading a value takes.
import { Lexer } from "../../syntax/lexer.js";
import type { Piece } from "./text-pieces.js";

export class Scanner extends Lexer {
  /** `symbol` may be one that the lexer gives as two, such as `||`. */
  sees(symbol: string): boolean {
    return this.kind === "symbol" && this.text.startsWith(symbol, this.start);
  }

  /** Passes `symbol` if all of it comes next. */
  pass(symbol: string): boolean {
    if (!this.sees(symbol)) return false;
    this.moveTo(this.start + symbol.length);
    return true;
  }

  /** Passes a name or a number, and gives what Oracle compares. */
  word(): string | undefined {
    if (this.kind !== "word") return undefined;
    const { key } = this;
    this.next();
    return key;
  }

  /** Passes a literal, and gives its inside. Nothing for one that is never closed, which takes the rest of the text. */
  string(): Piece | undefined {
    if (this.kind !== "string") return undefined;
    const { isRaw, isOpen, contentStart: start, contentEnd: end } = this;
    this.next();
    return isOpen ? undefined : { kind: isRaw ? "q-quoted" : "quoted", start, end };
  }
}
