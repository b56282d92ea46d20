// The hosts that live inside PL/SQL files: APEX exports, ORDS handlers and scheduled jobs.
import { readPlsql } from "../../model/bind/bind-file.js";
import type { FileFacts } from "../../model/facts.js";
import { Lines } from "../../source/lines.js";
import { scanHeadings } from "../../syntax/scan/headings.js";
import { MAY_BE_EXPORT } from "../apex/components.js";
import { readExport, withoutStatements } from "../apex/export.js";
import type { Screened } from "../host.js";
import { ords } from "../ords/entry.js";
import { scheduler } from "../scheduler/entry.js";
import { jobLookUps } from "../scheduler/look-ups.js";
import { outermostScope, possibleSnippets, readCodeArguments } from "./code-arguments.js";
import { readSnippet } from "./read-snippet.js";
import type { Snippet } from "./snippet.js";
import { plainText } from "./text-pieces.js";

const PACKAGE_HOSTS = [ords, scheduler];
const MAY_HOLD_CODE = new RegExp(`${MAY_BE_EXPORT.source}|\\bords(?:_admin)?["\\s.]|dbms_(?:scheduler|job)`, "i");
/** Without these, as in the files that hold an application's images, each name stands in the file as it is. */
const MAY_HIDE_NAMES = /\|\||unistr|_install_script|varchar2_to_clob/i;

function snippetsForScan(text: string, off: readonly string[]): Snippet[] {
  if (!MAY_HOLD_CODE.test(text) || !MAY_HIDE_NAMES.test(text)) return [];
  return [
    ...(!off.includes("apex") && MAY_BE_EXPORT.test(text) ? readExport(text).snippets : []),
    ...PACKAGE_HOSTS.flatMap((host) => (off.includes(host.name) ? [] : [...possibleSnippets(text, host)])),
  ];
}

/** What the scan would miss in the file as it is written, where a name can be split between two literals. */
export function screenInPlsql(text: string, off: readonly string[]): Screened {
  const codes = snippetsForScan(text, off).map(({ pieces = [] }) => plainText(text, pieces));
  return {
    headings: [...codes.flatMap((code) => scanHeadings(code)), ...jobLookUps(text)],
    searchable: codes.length === 0 ? text : [text, ...codes].join("\n"),
  };
}

/** The facts of a PL/SQL file, with those of the code that it holds as text. */
export function readPlsqlWithHosts(text: string, off: readonly string[]): FileFacts {
  if (!MAY_HOLD_CODE.test(text)) return readPlsql(text);
  const exported = MAY_BE_EXPORT.test(text) ? readExport(text) : undefined;
  const facts = readPlsql(exported ? withoutStatements(text, exported.generated) : text);
  const target = { text, facts, lines: new Lines(text) };
  const written = [...facts.references];
  for (const host of PACKAGE_HOSTS) if (!off.includes(host.name)) readCodeArguments(target, host, written);
  if (!exported?.hasComponents) return facts;
  // What is left of the export's own calls. Those of a package in the same file are somebody's work.
  for (const reference of written) if (outermostScope(facts, reference)?.unit === undefined) reference.frozen = true;
  if (off.includes("apex")) return facts;
  for (const snippet of exported.snippets) readSnippet(target, "apex", { ...snippet, frozen: true });
  return facts;
}
