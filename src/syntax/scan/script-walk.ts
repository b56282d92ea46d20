// Two kinds of command have no telling first word to search for: CONNECT, and a unit without CREATE, as in a dump of
// ALL_SOURCE. Both stand where a command can start. So this walks the commands from the top of the file and from each
// lone slash, up to the first PL/SQL, which runs to the next slash. In most files that is a step or two.
import type { Span } from "../../source/span.js";
import { Lexer, nextLoneSlash } from "../lexer.js";
import { wordSet } from "../names.js";

const UNIT_WORDS = "PACKAGE PROCEDURE FUNCTION TYPE TRIGGER";
const UNITS = wordSet(UNIT_WORDS);
const DATA_VERBS = wordSet("INSERT UPDATE DELETE MERGE SELECT");
const SQL_VERBS =
  wordSet(`CREATE ALTER DROP GRANT REVOKE COMMENT RENAME TRUNCATE COMMIT ROLLBACK SAVEPOINT CALL WITH LOCK
  ANALYZE PURGE AUDIT NOAUDIT EXPLAIN FLASHBACK ASSOCIATE DISASSOCIATE ADMINISTER`);
const SET_BY_SQL = wordSet("TRANSACTION CONSTRAINT CONSTRAINTS ROLE");

// These three only say where to look, and may pass more than the lexer then finds there.
const AT_COMMAND_START = String.raw`(?<=(?:^|[;/.]|\$then|\$else|\$end)[^!-~]{0,200}?\w+)`;
const UNIT_WORD = new RegExp(String.raw`\b(?:${UNIT_WORDS.replaceAll(" ", "|")})\b${AT_COMMAND_START}`, "gim");
const SOUGHT_WORD = new RegExp(
  String.raw`${UNIT_WORD.source}|\b(?:conn(?:e(?:ct?)?)?|start)\b${AT_COMMAND_START}|@(?<=^[ \t]{0,200}@)`,
  "gim",
);

/** A hyphen at the end of a line continues a command of SQL*Plus. */
const REST_OF_LINE = /(?:.*[^-\s][ \t]*-[ \t]*\r?\n){0,99}.*/y;
const FINAL_END = /(?<=(?:^|;)[ \t]*end(?:\s{1,99}[\w$#"]{1,130})?\s{0,99};\s{0,999})/imy;

function endOf(pattern: RegExp, text: string, start: number): number | undefined {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

/** Passes the words that tell what kind of command starts here. A `line` is one of SQL*Plus. */
function commandAt(lexer: Lexer): "unit" | "block" | "stored" | "data" | "sql" | "line" {
  const verb = lexer.isQuotedName ? "" : lexer.key;
  if (UNITS.has(verb)) return "unit";
  if (verb === "DECLARE" || verb === "BEGIN") return "block";
  if (DATA_VERBS.has(verb)) return "data";
  if (lexer.take("SET")) return SET_BY_SQL.has(lexer.key) ? "sql" : "line";
  if (!lexer.take("CREATE")) return SQL_VERBS.has(verb) ? "sql" : "line";
  lexer.take("OR", "REPLACE");
  if (!lexer.take("EDITIONABLE")) lexer.take("NONEDITIONABLE");
  return UNITS.has(lexer.key) ? "stored" : "sql";
}

/** `part` ends at a lone slash, which ends even an open quote. */
function endOfSql(part: string, start: number): number {
  const lexer = new Lexer(part, start);
  lexer.skipTo(";");
  return lexer.end;
}

export interface Walked {
  /** Where a line of SQL*Plus starts. */
  lines: number[];
  /** Where a unit without CREATE may start. */
  units: number[];
  /** The stored PL/SQL units that end with END, where a slash or the end of the file follows. */
  stored: Span[];
}

/** In a dump, one unit follows another with no slash. Only parsing can tell those from a package's members. */
function unitsFrom(text: string, first: number): number[] {
  UNIT_WORD.lastIndex = first + 1;
  return [first, ...Array.from(text.matchAll(UNIT_WORD), ({ index }) => index)];
}

export function walkScript(text: string): Walked {
  const walked: Walked = { lines: [], units: [], stored: [] };
  let [slash, sought] = [-1, -1];
  const lexer = new Lexer(text, 0, true);
  for (let end: number; !lexer.isDone; lexer.moveTo(end)) {
    const { start } = lexer;
    end = lexer.end;
    if (lexer.kind === "comment" ? !lexer.isOpen : lexer.is(";") || lexer.is(".") || lexer.is("/")) continue;
    if (slash < start) slash = nextLoneSlash(text, start);
    const command = lexer.kind === "word" ? commandAt(new Lexer(text, start)) : "line";
    if (command === "unit" && walked.units.length === 0) walked.units = unitsFrom(text, start);
    // Rows of data can go on for megabytes, and one search is much faster than walking them.
    if (command === "data" && sought < start) sought = endOf(SOUGHT_WORD, text, start) ?? Infinity;
    if (command === "stored" && endOf(FINAL_END, text, slash) !== undefined) walked.stored.push({ start, end: slash });
    if (command === "line") {
      walked.lines.push(start);
      end = Math.max(start + 1, endOf(REST_OF_LINE, text, start) ?? start);
    } else
      end =
        command === "sql" || (command === "data" && sought <= slash) ? endOfSql(text.slice(0, slash), start) : slash;
  }
  return walked;
}
