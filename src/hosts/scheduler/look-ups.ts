// Code often finds a job again by its text, to remove it or to submit it only once. A rewritten job would not be found.
import { isPlaceholder, wordSet } from "../../syntax/names.js";
import { type Sign } from "../../syntax/scan/command-facts.js";
import { detached } from "../../syntax/strings.js";
import { type Token, tokens } from "../../syntax/tokens.js";
import { Scanner } from "../in-plsql/scanner.js";
import { plainText } from "../in-plsql/text-pieces.js";
import { JOB_LOOK_UP, JOB_TEXT, SHOWS_JOBS, signNamed } from "../signs.js";

const TEXT_COLUMNS = wordSet("WHAT JOB_ACTION PROGRAM_ACTION");
/** These change nothing that `normalized` keeps. */
const FOLDING = wordSet("UPPER LOWER TRIM");
const BEFORE_LISTED = wordSet("SELECT , BY COL COLUMN");
const AFTER_LISTED = wordSet(", FROM ASC DESC FORMAT");
/** With any of these, the rows go to code and not to a screen. */
const KEEPS_ROWS = wordSet("INTO CURSOR FOR CREATE");

const normalized = (text: string): string => text.toUpperCase().replace(/\s+/g, "");

function* statementsOf(text: string): Generator<Token[]> {
  let statement: Token[] = [];
  for (const token of tokens(text)) {
    if (token.key !== ";") statement.push(token);
    else {
      yield statement;
      statement = [];
    }
  }
  yield statement;
}

/** The literal in `what = '…'` or `upper(j.what) like '…'`. The column takes the tokens from `first` to `last`. */
function literalCompared(text: string, statement: Token[], first: number, last: number): string | undefined {
  const keyAt = (at: number): string => statement[at]?.key ?? "";
  let [before, after] = [first - 1, last + 1];
  while (keyAt(after) === ")" && keyAt(before) === "(" && FOLDING.has(keyAt(before - 1)))
    [before, after] = [before - 2, after + 1];
  if (keyAt(before) === "|" || (keyAt(after) !== "=" && keyAt(after) !== "LIKE")) return undefined;
  const operand = statement[after + (FOLDING.has(keyAt(after + 1)) ? 3 : 1)];
  const scanner = new Scanner(text, operand?.start ?? text.length);
  const literal = scanner.string();
  scanner.pass(")");
  const isWhole = !scanner.sees("||") && scanner.word() !== "ESCAPE";
  const value = literal && isWhole ? plainText(text, [literal]) : undefined;
  return isPlaceholder(value ?? "") ? undefined : value;
}

/** A synonym, or a view with all the columns, lets any file read the texts under a name that we do not look for. */
function renamesJobs(keys: string[]): boolean {
  if (!keys.includes("CREATE") || !keys.some((key) => SHOWS_JOBS.test(key))) return false;
  const selectsAll = keys.some((key, at) => key === "*" && keys[at - 1] !== "(");
  return keys.includes("SYNONYM") || (selectsAll && keys.includes("VIEW"));
}

function* lookUpsIn(text: string, statement: Token[]): Generator<string | undefined> {
  const keys = statement.map(({ key }) => key);
  if (renamesJobs(keys)) yield undefined;
  const isReport =
    keys.includes("SELECT") &&
    !keys.some((key) => KEEPS_ROWS.has(key)) &&
    keys.indexOf("SELECT") === keys.lastIndexOf("SELECT");
  const onlySets = keys.includes("SET_ATTRIBUTE") && !keys.includes("GET_ATTRIBUTE");
  for (const [at, { kind, key, text: written }] of statement.entries()) {
    // Dynamic SQL, or the name of an attribute.
    if (kind === "string" && JOB_TEXT.test(written) && !onlySets) yield undefined;
    if (kind !== "word" || !TEXT_COLUMNS.has(key) || keys[at + 1] === "=>") continue;
    const first = keys[at - 1] === "." ? at - 2 : at;
    const isListed = BEFORE_LISTED.has(keys[first - 1] ?? "") && AFTER_LISTED.has(keys[at + 1] ?? ",");
    if (!(isListed && isReport)) yield literalCompared(text, statement, first, at);
  }
}

/** For the scan of a PL/SQL file. */
export function jobLookUps(text: string): Sign[] {
  if (!SHOWS_JOBS.test(text)) return [];
  const patterns = new Set<string>();
  for (const statement of statementsOf(text)) {
    for (const literal of lookUpsIn(text, statement)) {
      if (literal === undefined) return [signNamed(JOB_LOOK_UP)];
      patterns.add(detached(normalized(literal)));
    }
  }
  return [...patterns].map((pattern) => ({ ...signNamed(JOB_LOOK_UP), pattern }));
}

export function mayFind({ pattern = "" }: Sign, jobText: string): boolean {
  const text = normalized(jobText);
  return pattern.split(/[%_]/).every((part) => text.includes(part));
}
