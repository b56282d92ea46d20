// Finds where a faulty command ends, so that its fault cannot reach the next.
import type { Span } from "../../source/span.js";
import { endsLine, isLetter, isLoneSlash, Lexer } from "../lexer.js";
import { wordSet } from "../names.js";

const CHANGES_ROWS = wordSet("INSERT UPDATE DELETE MERGE");
const OTHER_SQL = wordSet("SELECT ALTER DROP GRANT COMMENT");
const CREATED_BY_SQL = wordSet("TABLE INDEX UNIQUE");
/** How many delimiters inside strings and comments are tried as the true end of one command. */
const MOST_PROBES = 4;

/** After an open quote, code and strings have changed places: what seems to close it is the start of `'text'`. */
export function isLeftOpen(text: string, token: Lexer): boolean {
  return token.isOpen || (token.kind === "string" && token.end < text.length && isLetter(text.charCodeAt(token.end)));
}

class CommandEnd {
  private readonly isPlainSql: boolean;

  /** `script` ends with the part that holds the command. */
  constructor(
    private readonly script: string,
    private readonly start: number,
    private readonly isSound: (span: Span) => boolean,
  ) {
    const lexer = new Lexer(script, start);
    this.isPlainSql = lexer.take("CREATE")
      ? CREATED_BY_SQL.has(lexer.key)
      : CHANGES_ROWS.has(lexer.key) || OTHER_SQL.has(lexer.key);
  }

  find(faultAt: number): number {
    const { script } = this;
    const token = new Lexer(script, this.start, true);
    let probes = 0;
    for (let at = this.delimiterAfter(this.start); at < script.length; at = this.delimiterAfter(at)) {
      while (token.end <= at) token.next();
      const end = this.endAt(at);
      if (token.kind === "symbol" || isLeftOpen(script, token)) return end;
      if (token.kind === "word" || script[token.start] === "-" || probes++ >= MOST_PROBES) continue;
      if (this.isSound({ start: end, end: this.endAt(this.delimiterAfter(Math.max(faultAt, token.end) - 1)) }))
        return end;
    }
    return script.length;
  }

  private delimiterAfter(offset: number): number {
    const { script } = this;
    let at = offset + 1;
    while (at < script.length && !isLoneSlash(script, at) && !(this.isPlainSql && this.endsSql(at))) at++;
    return Math.min(at, script.length);
  }

  /** Plain SQL also ends at a semicolon. Within a line, one is trusted only before the verb of another statement. */
  private endsSql(offset: number): boolean {
    const { script } = this;
    if (script[offset] !== ";") return false;
    if (endsLine(script, offset + 1)) return true;
    const next = new Lexer(script.slice(0, offset + 200), offset + 1, true);
    return script.startsWith("--", next.start) || CHANGES_ROWS.has(next.key);
  }

  /** A semicolon is part of its command, and a slash is a command itself. */
  private endAt(delimiter: number): number {
    return delimiter + Number(this.script[delimiter] === ";");
  }
}

/**
 * The command starts `rest`, and ends at the first delimiter outside strings and comments. One inside them counts
 * where the string or comment was left open, which shows in how it ends, or in sound code after the delimiter.
 */
export function endOfCommand(text: string, rest: Span, faultAt: number, isSound: (span: Span) => boolean): number {
  return new CommandEnd(text.slice(0, rest.end), rest.start, isSound).find(faultAt);
}
