// The cheap scan: which names a file may define, alter or drop. It lists every unit that parsing finds, but for those
// marked `local`, and may list more, since it does not tell code from comments and strings.
import type { Span } from "../../source/span.js";
import { isLiquibaseScript } from "../plsql/tool-scripts.js";
import { detached } from "../strings.js";
import type { CommandFacts } from "./command-facts.js";
import { CommandReader, schemaNamed } from "./commands.js";
import { type Walked, walkScript } from "./script-walk.js";
import { switchAt } from "./sessions.js";

const COMMAND_WORD = /\b(?:create|alter|drop|rename)\b/gi;
const DEFINING_WORD = /\b(?:create|alter)\b/gi;
const ALTERS_SETTINGS = /alter\s+(?:session|system|package|procedure|function|trigger|type)\s/iy;
const BOOLEAN_CONVERSION = /plsql_implicit_conversion_bool\s*=\s*'{0,2}true/i;
const LONGEST_SETTINGS = 500;
const MOST_REREADINGS = 8;

function schemaAt(text: string, start: number): CommandFacts[] {
  const user = switchAt(text, start)?.user;
  return user === undefined ? [] : [schemaNamed(detached(user))];
}

/** A script that sets it and then runs only its own code says nothing about other files. */
function conversionSetting(text: string, start: number): CommandFacts {
  const rest = text.slice(start);
  const isOwn =
    !/^alter\s+system|^[ \t]*(?:@|start\s)/im.test(rest) && /\b(?:begin|exec(?:ute)?|create|compile)\b/i.test(rest);
  return { group: "setting", name: `PLSQL_IMPLICIT_CONVERSION_BOOL${isOwn ? " HERE" : ""}` };
}

function readCommands(text: string, starts: readonly number[], headings: CommandFacts[]): void {
  let [readUpTo, spent] = [0, 0];
  for (const start of starts) {
    // A word in a comment can lead the reader past a real command, so text is read again. The limit keeps that linear.
    if (start < readUpTo && spent > MOST_REREADINGS * text.length) continue;
    const reader = new CommandReader(text, start);
    headings.push(...reader.read());
    readUpTo = Math.max(readUpTo, reader.position);
    spent += reader.position - start;
  }
}

/** A DROP inside a stored unit drops nothing until it is called, and the search for two words takes half the time. */
function commandStarts(text: string, stored: readonly Span[]): number[] {
  const starts: number[] = [];
  let at = 0;
  const searchUpTo = (end: number, words: RegExp): void => {
    const part = text.slice(0, end);
    words.lastIndex = at;
    for (let match = words.exec(part); match; match = words.exec(part)) starts.push(match.index);
    at = end;
  };
  for (const { start, end } of stored) {
    searchUpTo(start, COMMAND_WORD);
    searchUpTo(end, DEFINING_WORD);
  }
  searchUpTo(text.length, COMMAND_WORD);
  return starts;
}

export function scanHeadings(text: string, { lines, units, stored }: Walked = walkScript(text)): CommandFacts[] {
  // Liquibase ends a unit without a slash too.
  const commands = commandStarts(text, isLiquibaseScript(text) ? [] : stored);
  const settings = commands.filter((start) => {
    ALTERS_SETTINGS.lastIndex = start;
    return ALTERS_SETTINGS.test(text);
  });
  const headings = [...lines, ...settings].flatMap((start) => schemaAt(text, start));
  readCommands(text, commands, headings);
  readCommands(text, units, headings);
  const conversion = settings.find((start) => BOOLEAN_CONVERSION.test(text.slice(start, start + LONGEST_SETTINGS)));
  if (conversion !== undefined) headings.push(conversionSetting(text, conversion));
  return headings;
}
