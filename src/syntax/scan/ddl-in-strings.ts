// DDL that a string holds, for EXECUTE IMMEDIATE or a helper to run.
import { Lexer } from "../lexer.js";
import { wordSet } from "../names.js";
import { wordsIn } from "../tokens.js";
import type { CommandFacts } from "./command-facts.js";
import { CommandReader, OPTIONS } from "./commands.js";
import { type Switch, switchAt } from "./sessions.js";

const RELATIONS = wordSet("TABLE VIEW SEQUENCE");
const OTHER_OBJECTS = wordSet("PACKAGE TYPE PROCEDURE FUNCTION SYNONYM");
const CHANGES = wordSet("ADD MODIFY RENAME DROP UNUSED");
const NO_COLUMN = wordSet("CONSTRAINT PARTITION PRIMARY FOREIGN UNIQUE");
const LONGEST_HEADING = 2000;
/** A prefilter: nearly every string fails it at its first letter. */
const MAY_BE_DDL = /n?(?:q'.|')\s*(?:--|\/\*|(?:create|alter|drop|rename)\s)/iy;

/** The text of the string from its first word on, with its closing quote, if that word may start DDL. */
export function ddlIn(text: string, start: number, end: number): string | undefined {
  MAY_BE_DDL.lastIndex = start;
  if (!MAY_BE_DDL.test(text)) return undefined;
  const literal = text.slice(start, end);
  const first = new Lexer(literal, new Lexer(literal).contentStart);
  return first.isDone ? undefined : literal.slice(first.start, first.start + LONGEST_HEADING);
}

export interface Defined {
  command: CommandFacts;
  isRelation: boolean;
  /** For an ALTER: the words in it, any of which may be a column or a member that it changes. */
  words?: string[];
}

function mayChangeColumns(lexer: Lexer): boolean {
  do lexer.next();
  while ((lexer.next(), lexer.is(".")));
  // A literal that ends with the name is followed by more.
  if (lexer.kind === "string" && lexer.end - lexer.start === 1) return true;
  while (!lexer.isDone) {
    const { key } = lexer;
    lexer.next();
    if (CHANGES.has(key) && !NO_COLUMN.has(lexer.key)) return true;
  }
  return false;
}

export function definedBy(ddl: string): Defined | undefined {
  const lexer = new Lexer(ddl);
  const isAlter = lexer.take("ALTER");
  if (!isAlter && !lexer.take("CREATE")) return undefined;
  while (OPTIONS.has(lexer.key)) lexer.next();
  const isRelation = RELATIONS.has(lexer.key);
  const command = isRelation || OTHER_OBJECTS.has(lexer.key) ? new CommandReader(ddl, 0).read().at(-1) : undefined;
  if (command?.group !== "alteration") return command && { command, isRelation };
  return mayChangeColumns(lexer) ? { command, isRelation, words: wordsIn(ddl) } : undefined;
}

/** `isWhole` is false for a string that is joined to more. */
export function effectsOf(ddl: string, isWhole: boolean): { removals: CommandFacts[]; switched?: Switch } {
  const reader = new CommandReader(ddl, 0);
  const commands = reader.read();
  const removes = isWhole && commands[0]?.group === "drop" && reader.isComplete;
  return { removals: removes ? commands : [], switched: switchAt(isWhole ? ddl : `${ddl} ||`, 0) };
}

const ASKS_DICTIONARY = /^(?:USER|ALL|DBA)_(?:OBJECTS|PROCEDURES|SOURCE|TRIGGERS|TABLES|VIEWS|TYPES|SYNONYMS)$/;
const ASKS_MORE = wordSet("STATUS LAST_DDL_TIME CREATED VERSION SYS_CONTEXT NUM_ROWS");

/** Whether the block asks the dictionary if an object exists, and nothing else. A DROP under that is as good as sure. */
export function checksOnlyExistence(block: string): boolean {
  // The query may itself stand in a string.
  const words = wordsIn(block.replaceAll("'", " "));
  return words.some((word) => ASKS_DICTIONARY.test(word)) && !words.some((word) => ASKS_MORE.has(word));
}
