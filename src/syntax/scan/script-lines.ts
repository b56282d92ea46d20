// The lines of a script that are meant for SQL*Plus or a migration tool, and not for the database.
import type { Span } from "../../source/span.js";
import { Lexer } from "../lexer.js";
import { MappedText } from "../mapped-text.js";
import { nameKey } from "../names.js";
import { type Switch, switchAt } from "./sessions.js";

// As MyBatis Migrations, dbmate, goose, sql-migrate and Play mark it.
const UNDO_PART =
  /--[ \t]*(?:\/\/[ \t]*@undo|migrate:down|\+(?:goose|migrate) down|!downs)\b(?<=^[ \t]*(?:#[ \t]*-)?--[^-\n]*)/im;
const SCRIPT_PATH = /(?:@@?|sta(?:rt?)?[ \t])[ \t]*(?:"([^"\n]{1,999})"|'([^'\n]{1,999})'|([^\s;]{1,999}))/iy;
const SCRIPT_NAME = /^(?:.*[\\/])?([\w$#]+)/;
const CONTINUATION = /(?<!-)-(?=[ \t]*[\r\n])/g;

/** Where the part of a migration starts that takes it back, or -1. */
export const startOfUndoPart = (text: string): number => text.search(UNDO_PART);

/** The path, as written, of the script that the line at this offset runs. */
export function scriptPathAt(text: string, start: number): string | undefined {
  SCRIPT_PATH.lastIndex = start;
  const match = SCRIPT_PATH.exec(text);
  return match?.[1] ?? match?.[2] ?? match?.[3];
}

/** For `@@pkg/mail.pks`, MAIL. Empty for a line that runs no script. */
export const scriptRunBy = (line: string): string => nameKey(SCRIPT_NAME.exec(scriptPathAt(line, 0) ?? "")?.[1] ?? "");

/** SQL*Plus runs the rest of an EXEC line as a block. A hyphen at the end of a line continues it. */
export function blockOfExec(text: string, span: Span): MappedText {
  const line = new MappedText().addFrom(text, span, CONTINUATION, () => " ");
  const lexer = new Lexer(line.text);
  const start = lexer.end;
  let isClosed = false;
  for (; !lexer.isDone; lexer.next()) isClosed = lexer.is(";");
  return line.wrap("begin ", start, line.text.length, isClosed ? "\nend;" : "\n; end;");
}

/** As in `exec execute immediate 'alter session set current_schema = hr'`. */
export function switchInExec(text: string, { start, end }: Span): Switch | undefined {
  for (const lexer = new Lexer(text.slice(0, end), start); !lexer.isDone; lexer.next()) {
    const switched = lexer.kind === "string" && new Lexer(text, lexer.contentStart).take("ALTER", "SESSION");
    if (switched) return switchAt(text, lexer.contentStart);
  }
  return undefined;
}
