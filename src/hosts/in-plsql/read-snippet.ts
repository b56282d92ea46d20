// Code that a PL/SQL file hands to a tool as text, and how each form of it is made into something that parses.
import { readMappedScript } from "../../model/bind/bind-file.js";
import { readEmbedded } from "../../model/bind/embedded.js";
import type { FileFacts, HostName, Reference } from "../../model/facts.js";
import { bytesAtMost, LONGEST_LITERAL, shareRoom } from "../../model/text-room.js";
import type { Lines } from "../../source/lines.js";
import { qualifierPattern } from "../../syntax/fragments.js";
import type { MappedText } from "../../syntax/mapped-text.js";
import { tokens } from "../../syntax/tokens.js";
import { countUnknownText } from "../host.js";
import { offerOnly } from "../sql/references.js";
import type { Snippet, SnippetForm } from "./snippet.js";
import { isEditable, mappedText, type TextVariable } from "./text-pieces.js";

const WRAPPERS: Record<Exclude<SnippetForm, "script">, [before: string, after: string]> = {
  statements: ["begin\n", "; end;"],
  job: ["declare job binary_integer; next_date date; broken boolean; begin\n", "; end;"],
  declarations: ["declare\n", "; begin null; end;"],
  expression: ["begin :result := (", "); end;"],
  "sql-expression": ["select 1 from dual where (", ")"],
  query: ["", ""],
  name: ["begin ", "; end;"],
};

/** APEX puts the application's schema in the place of #OWNER#, and there an unqualified name resolves too. */
const OWN_SCHEMA = qualifierPattern(/#(?:FLOW_)?OWNER#/i);

/** Only the reader of whole scripts tries each branch of `$IF`, and keeps the comments that switch rules off. */
const NEEDS_SCRIPT_READER = /\$if\b|plsql-review-|NOSONAR/i;

export interface SnippetFile {
  text: string;
  lines: Lines;
  facts: FileFacts;
}

/** Where the code ends, short of the semicolons, slash and comments that people may or may not put after it. */
function endOfCode(code: string): number {
  let end = 0;
  for (const { key, start, text } of tokens(code)) if (key !== ";" && key !== "/") end = start + text.length;
  return end;
}

function readCode(
  code: MappedText,
  form: SnippetForm,
  { facts, lines }: SnippetFile,
  traits: Partial<Reference>,
): boolean {
  const annotate = (reference: Reference): void => void Object.assign(reference, traits);
  if (form === "script") {
    readMappedScript(code, facts, lines, annotate);
    return true;
  }
  const [before, after] = WRAPPERS[form];
  const end = endOfCode(code.text);
  if (end === 0) return true;
  const endsDirective = code.text.slice(0, end).slice(-4).toUpperCase() === "$END";
  const whole = code.wrap(before, 0, end, endsDirective ? after.slice(Number(after.startsWith(";"))) : after);
  if (!NEEDS_SCRIPT_READER.test(code.text)) return readEmbedded(whole, facts, lines, annotate);
  const notes = facts.unread.length;
  readMappedScript(whole, facts, lines, annotate);
  return facts.unread.splice(notes).length === 0;
}

/** Other files can read a variable of a package's specification, and do with its text what they like. */
function isPublic({ units }: FileFacts, { at }: TextVariable): boolean {
  return units.some(
    ({ group, declarations }) =>
      group === "object" && declarations.some(({ start, text }) => start < at && at <= start + text.length),
  );
}

export function readSnippet(target: SnippetFile, host: HostName, snippet: Snippet): void {
  const { form, pieces, frozen, branch, longest = LONGEST_LITERAL } = snippet;
  if (!pieces) return countUnknownText(target.facts, host);
  const code = mappedText(target.text, pieces);
  const { text } = code;
  const holders = [...new Set(pieces.flatMap(({ holder }) => holder ?? []))];
  code.text = text.replace(OWN_SCHEMA, (owner) => " ".repeat(owner.length));
  const traits: Partial<Reference> = { host };
  if (frozen || form === "name" || !isEditable(pieces) || holders.some((holder) => isPublic(target.facts, holder)))
    traits.frozen = true;
  if (host === "scheduler" && text.length <= longest) traits.jobText = text;
  if (form === "name") traits.nameOnly = true;
  if (branch) traits.branch = branch;
  const known = target.facts.references.length;
  if (!readCode(code, form, target, traits)) countUnknownText(target.facts, host);
  if (traits.frozen) return;
  const references = target.facts.references.slice(known);
  shareRoom(references, Math.min(longest - bytesAtMost(text), ...holders.map(({ spareBytes }) => spareBytes)));
  if (form === "query") references.forEach(offerOnly);
}
