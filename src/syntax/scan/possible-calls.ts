// Calls and headings as the lexer alone can tell them, for the jobs that cannot wait for a tree.
import type { Span } from "../../source/span.js";
import { Lexer } from "../lexer.js";

/** From the package's name, without an opening quote, to the end of the routine's. The names are in upper case. */
export interface MemberMention extends Span {
  owner: string;
  routine: string;
}

/** Bounds the work for each mention, since a comment that is never closed may follow every one. */
const LONGEST_MENTION = 250;

/** Makes a search for `package.routine`, in strings and comments too. Give the routines of each package in capitals. */
export function memberSearch(wanted: Record<string, ReadonlySet<string>>): (text: string) => MemberMention[] {
  const screen = new RegExp(String.raw`\b(${Object.keys(wanted).join("|")})\b"?`, "gi");
  return (text) =>
    [...text.matchAll(screen)].flatMap(({ 0: written, 1: name = "", index: start }) => {
      const lexer = new Lexer(text.slice(start, start + LONGEST_MENTION), written.length);
      if (!lexer.take(".")) return [];
      const [owner, routine] = [name.toUpperCase(), lexer.key.toUpperCase()];
      return wanted[owner]?.has(routine) ? { owner, routine, start, end: start + lexer.end } : [];
    });
}

export interface PossibleNames {
  /** The parts of each name that `(` or `;` follows, where it has several. */
  calls: string[][];
  /** Each name without a schema that follows PACKAGE, PACKAGE BODY, PROCEDURE or FUNCTION. */
  programs: { name: string; isPackage: boolean }[];
}

function addNames(text: string, found: PossibleNames, entersStrings: boolean): void {
  let previous = "";
  for (const lexer = new Lexer(text); !lexer.isDone;) {
    if (lexer.kind !== "word") {
      if (lexer.kind === "string" && entersStrings)
        addNames(text.slice(lexer.contentStart, lexer.contentEnd), found, false);
      previous = lexer.kind === "symbol" ? lexer.key : "";
      lexer.next();
    } else if (previous !== "PACKAGE" || !lexer.take("BODY")) {
      const parts = readParts(lexer);
      const [name = ""] = parts;
      if (parts.length > 1) {
        if (previous !== ":" && previous !== "." && (lexer.is("(") || lexer.is(";"))) found.calls.push(parts);
      } else if (previous === "PACKAGE" || previous === "PROCEDURE" || previous === "FUNCTION")
        found.programs.push({ name, isPackage: previous === "PACKAGE" });
      previous = name;
    }
  }
}

function readParts(lexer: Lexer): string[] {
  const parts: string[] = [];
  while (lexer.kind === "word") {
    parts.push(lexer.key);
    lexer.next();
    if (!lexer.take(".")) break;
  }
  return parts;
}

/** Strings are searched too, since they may hold dynamic SQL. */
export function possibleCallsAndPrograms(text: string): PossibleNames {
  const found: PossibleNames = { calls: [], programs: [] };
  addNames(text, found, true);
  return found;
}
