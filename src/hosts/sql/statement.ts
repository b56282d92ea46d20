// Reads one statement that a host sends to the database.
import type { Span } from "../../source/span.js";
import type { BindMode, Reference } from "../../syntax/facts.js";
import type { MappedText } from "../../syntax/mapped-text.js";
import { readEmbedded } from "../../syntax/plsql/embedded.js";
import { type Token, tokens } from "../../syntax/tokens.js";
import type { HostFile } from "../host.js";
import { offerOnly } from "./references.js";

export interface StatementOptions {
  /** `span` is the reference's place in the statement. */
  annotate: (reference: Reference, span: Span) => void;
  /** The host's Oracle driver knows no `?` and no `{call …}`, so text with either is for another database. */
  hasOnlyColonBinds?: boolean;
  /** A `select … from dual` is taken for a call, and not for a query that a library may parse. */
  takesDualForCall?: boolean;
  /** How the program binds the `?` with this number, counted from 1, at this offset of the file. */
  modeOf?: (number: number, start: number) => BindMode["mode"] | undefined;
}

/** A statement as the grammar reads it. `shift` leads from an offset in it back to one in the host's text. */
interface Moved {
  block: MappedText;
  shift: number;
}

const ESCAPE_START = /^\s*\{\s*(?<result>(?:\?|:\w+)\s*:?=\s*)?call\s/i;
const FIRST_WORD = /^(?:<|BEGIN|DECLARE|CALL|SELECT|WITH|INSERT|UPDATE|DELETE|MERGE)$/;
const QUERY_OR_DML = /^(?:SELECT|WITH|INSERT|UPDATE|DELETE|MERGE)$/;
// Oracle rejects each of these, and the grammar, which is lenient inside SQL, might not.
const OTHER_DIALECT =
  /`|: : [A-Z]|[(,=] (?:@|\$\d|%) ?|\bILIKE\b|^SELECT TOP [\d(]|\b(?:NOW|GETDATE) \( \)|\bON (?:DUPLICATE KEY|CONFLICT)\b/;
const LIMIT_CLAUSE = / LIMIT [\d?:]/;

/** The driver turns `{call p(?)}` into a block; so does this. */
function unescaped(code: MappedText): Moved | undefined {
  const { text } = code;
  const escape = ESCAPE_START.exec(text);
  const close = text.lastIndexOf("}");
  if (!escape || close < 0 || /[^\s;]/.test(text.slice(close + 1))) return undefined;
  let end = close;
  while (/[\s;]/.test(text.charAt(end - 1))) end--;
  const start = escape[0].length;
  const prefix = escape.groups?.result ? "begin ? := " : "begin ";
  return end > start ? { block: code.wrap(prefix, start, end, "\n; end;"), shift: start - prefix.length } : undefined;
}

/** No command of a script starts with a parenthesis, though a query that a driver sends may. */
function outOfParentheses(code: MappedText): Moved {
  const prefix = /^[\s(]*\(\s*(?:select|with)\b/i.test(code.text.slice(0, 500)) ? "select 1 from " : "";
  return { block: prefix ? code.wrap(prefix, 0, code.text.length, "") : code, shift: -prefix.length };
}

export function isCallEscape(code: MappedText): boolean {
  return unescaped(code) !== undefined;
}

function isForAnotherDatabase(all: Token[]): boolean {
  const outline = all.map(({ kind, key, text }) => (kind === "string" || text.startsWith('"') ? "''" : key)).join(" ");
  return OTHER_DIALECT.test(outline) || (LIMIT_CLAUSE.test(outline) && !outline.includes("BULK COLLECT"));
}

function isQueryOrDml(all: Token[], { takesDualForCall }: StatementOptions): boolean {
  const keys = all.map(({ key }) => key);
  const readsOnlyDual = keys[0] === "SELECT" && keys.slice(keys.indexOf("FROM")).join(" ") === "FROM DUAL";
  return QUERY_OR_DML.test(keys[0] ?? "") && !(takesDualForCall && readsOnlyDual);
}

function addBindModes(reference: Reference, modes: Map<number, BindMode["mode"] | undefined>): void {
  const bindModes = (reference.steps.at(-1)?.arguments ?? []).flatMap(({ start, end }) => {
    const mode = modes.get(end);
    return mode ? [{ start, mode }] : [];
  });
  if (bindModes.length > 0) reference.bindModes = bindModes;
}

/** The modes of the binds that are whole arguments, by where each ends in the file. */
function modesByEnd(
  block: MappedText,
  all: Token[],
  { modeOf }: StatementOptions,
): Map<number, BindMode["mode"] | undefined> {
  const modes = new Map<number, BindMode["mode"] | undefined>();
  let number = 0;
  for (const [at, { key, start }] of all.entries()) {
    if (key !== "?") continue;
    const mode = modeOf?.(++number, block.startOf(start));
    if (/^(?:[(,]|=>)$/.test(all[at - 1]?.key ?? "")) modes.set(block.endOf(start + 1), mode);
  }
  return modes;
}

/** Returns the references that it adds: none for DDL or another database's text, and nothing if it cannot be read. */
export function readStatement(
  { facts, lines }: HostFile,
  code: MappedText,
  options: StatementOptions,
): Reference[] | undefined {
  const escape = unescaped(code);
  const { block: whole, shift } = escape ?? outOfParentheses(code);
  // JPA numbers its binds: `?1`.
  const block = whole.replace(/(?<=\?\d{0,3})\d/g, () => " ");
  const all = [...tokens(block.text)];
  if (!FIRST_WORD.test(all[0]?.key ?? "") || isForAnotherDatabase(all)) return all[0]?.key === "{" ? undefined : [];
  if (options.hasOnlyColonBinds && (escape || all.some(({ key }) => key === "?"))) return [];
  const modes = modesByEnd(block, all, options);
  const references: Reference[] = [];
  const unitCount = facts.units.length;
  const isRead = readEmbedded(block, facts, lines, (reference, { start, end }) => {
    addBindModes(reference, modes);
    options.annotate(reference, { start: start + shift, end: end + shift });
    references.push(reference);
  });
  // What a program creates or drops as it runs, such as a table for a test, is no part of the repository's schema.
  facts.units.length = unitCount;
  if (isQueryOrDml(all, options)) references.forEach(offerOnly);
  return isRead ? references : undefined;
}
