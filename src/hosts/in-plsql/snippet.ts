import type { Reference } from "../../model/facts.js";
import { namesIn } from "../sql/references.js";
import { type Piece, plainText } from "./text-pieces.js";
import type { Value } from "./values.js";

/** `job` is the statements of DBMS_JOB, which declares three variables for them. `name` is a routine's name alone. */
export type SnippetForm =
  "statements" | "job" | "declarations" | "expression" | "sql-expression" | "query" | "name" | "script";

/** Code that a PL/SQL file hands to a tool as text. */
export interface Snippet {
  form: SnippetForm;
  /** Absent where the text is not fully known. */
  pieces: Piece[] | undefined;
  frozen?: boolean;
  /** The most bytes that the tool takes, where that is less than a literal can hold. */
  longest?: number;
  branch?: Reference["branch"];
}

export function isDottedName(text: string): boolean {
  return namesIn(text, true) !== undefined;
}

/** A setting such as 'PLSQL_BLOCK', in upper case. Nothing where it is absent or not known. */
export function settingOf(file: string, value: Value | undefined): string | undefined {
  return value?.pieces && plainText(file, value.pieces).trim().toUpperCase();
}
