// The changesets of a Liquibase changelog, in formatted SQL or XML.
import type { Span } from "../source/span.js";

export interface Changeset extends Span {
  /** `author:id` */
  id: string;
  /** It has `runOnChange`, so it is edited in place and applied again. */
  rerun: boolean;
}

export interface SqlChangeset extends Changeset {
  /** Its `context`, where it runs only in some installations. */
  context?: string;
  /** Its `dbms` leaves Oracle out. */
  isForOthers: boolean;
}

const FORMATTED_SQL = /^\s*--\s*liquibase\s+formatted/i;
const SQL_CHANGESET = /^[ \t]*--[ \t]*changeset[ \t]+("[^"\r\n]+"|[^:\r\n]+):[ \t]*("[^"\r\n]+"|\S+)(.*)/gim;
const XML_CHANGESET =
  /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<(?:\w+:)?changeSet\s((?:[^<>"']|"[^"<]*"|'[^'<]*')*)/g;

function attribute(attributes: string, name: string): string {
  return new RegExp(String.raw`(?:^|\s)${name}\s*=\s*(["'])(.*?)\1`).exec(attributes)?.[2] ?? "";
}

/** `dbms` is a list such as `oracle, h2` or `!mysql`. */
export function admitsOracle(dbms = "all"): boolean {
  const names = dbms
    .toLowerCase()
    .trim()
    .split(/\s*,\s*/);
  if (names.includes("!oracle")) return false;
  return names.some((name) => /^(?:oracle|all|)$|\$/.test(name)) || names.every((name) => name.startsWith("!"));
}

/** Each runs up to the next. */
function withEnds<Part extends { start: number }>(changesets: Part[], { length }: string): (Part & Span)[] {
  return changesets.map((changeset, at) => ({ ...changeset, end: changesets[at + 1]?.start ?? length }));
}

export function sqlChangesets(text: string): SqlChangeset[] {
  if (!FORMATTED_SQL.test(text)) return [];
  const changesets = [...text.matchAll(SQL_CHANGESET)].map(({ index, 1: author = "", 2: id = "", 3: rest = "" }) => ({
    start: index,
    id: `${author}:${id}`.replaceAll('"', ""),
    rerun: /\srunOnChange:\s*"?true\b/i.test(rest),
    context: /\scontext(?:Filter)?:\s*("[^"]*"|\S+)/i.exec(rest)?.[1]?.toLowerCase(),
    isForOthers: !admitsOracle(/\sdbms:\s*"?([!\w,]+)/i.exec(rest)?.[1]),
  }));
  return withEnds(changesets, text);
}

export function xmlChangesets(text: string): Changeset[] {
  if (!text.includes("databaseChangeLog")) return [];
  const changesets = [...text.matchAll(XML_CHANGESET)].flatMap(({ index, 1: attributes }) =>
    attributes === undefined
      ? []
      : {
          start: index,
          id: `${attribute(attributes, "author")}:${attribute(attributes, "id")}`,
          rerun: /^(?:true|1)$/i.test(attribute(attributes, "runOnChange")),
        },
  );
  return withEnds(changesets, text);
}
