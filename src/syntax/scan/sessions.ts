// The commands that change the schema in which a script goes on.
import { isLoneSlash, Lexer } from "../lexer.js";

const CONNECT_WORDS = ["CONN", "CONNE", "CONNEC", "CONNECT"];
const LONGEST_COMMAND = 400;
// A script like `connect_hr.sql`, or a move to another container or edition, where the same names are other objects.
const ELSEWHERE =
  /(?:@|start[ \t])[^\r\n]{0,200}?(?<![a-z])(?:conn(?:ect)?|log[io]n)(?![a-z])|alter\s+session\s+set\s+(?:container|edition)\b/iy;

/** `user` is absent where the command does not tell, as in `connect /@wallet`. */
export interface Switch {
  user?: string;
}

const userAt = (lexer: Lexer): string | undefined => (lexer.kind === "word" ? lexer.key : undefined);

/** `connect hr/secret@db`, `connect proxy[hr]/secret` or `connect / as sysdba`, with the lexer on its second token. */
function connected(line: string, lexer: Lexer): Switch | undefined {
  if (lexer.is("BY") || lexer.is("TO")) return undefined;
  // Whoever connects AS SYSDBA is SYS. A password may hold a quote, so the line is not lexed that far.
  if (/\sas\s+sysdba\b/i.test(line)) return { user: "SYS" };
  const user = userAt(lexer);
  lexer.next();
  return { user: user !== undefined && lexer.take("[") ? userAt(lexer) : user };
}

function currentSchema(lexer: Lexer): Switch | undefined {
  while (!lexer.take("CURRENT_SCHEMA", "=")) {
    if (lexer.isDone || lexer.is(";") || isLoneSlash(lexer.text, lexer.start)) return undefined;
    lexer.next();
  }
  const user = userAt(lexer);
  // In `'… current_schema = app_' || suffix`, the quote that ends the string opens one to the lexer.
  const isJoined = lexer.text[lexer.end] === "'" && new Lexer(lexer.text, lexer.end + 1).take("|", "|");
  return { user: isJoined ? undefined : user };
}

/** What the command at `start` switches to, if it changes the session's schema or may do so. */
export function switchAt(text: string, start: number): Switch | undefined {
  ELSEWHERE.lastIndex = start;
  if (ELSEWHERE.test(text)) return {};
  const command = text.slice(start, start + LONGEST_COMMAND);
  const lexer = new Lexer(command);
  if (lexer.take("ALTER", "SESSION")) return currentSchema(lexer);
  if (lexer.start > 0 || !CONNECT_WORDS.some((word) => lexer.is(word))) return undefined;
  const [line = ""] = command.split(/[\r\n]/, 1);
  return connected(line, new Lexer(line, lexer.end));
}
