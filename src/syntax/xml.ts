// An XML document as a tree whose text keeps its place in the file. No DTD is fetched and no entity of one is expanded.
import { createRequire } from "node:module";
import type * as Saxes from "saxes";
import { lazy } from "../base/collections.js";
import { LIMITS } from "../base/limits.js";
import type { Span } from "../source/span.js";
import type { MappedText } from "./mapped-text.js";

export interface XmlText extends Span {
  isCdata: boolean;
}

export interface Element extends Span {
  /** Without any namespace prefix. */
  name: string;
  attributes: Record<string, string | undefined>;
  content: (Element | XmlText)[];
}

export type XmlDocument = { root: Element; comments: Span[] } | { faultAt: number };

export const ENTITY = /&(?:#x[\da-fA-F]{1,6}|#\d{1,7}|[^\s&;<]{1,99});/g;
const PREDEFINED = new Map(Object.entries({ lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" }));
export const PRAGMA = /plsql-review-|NOSONAR/;

const saxes = lazy(() => createRequire(import.meta.url)("saxes") as typeof Saxes);

class Malformed extends Error {}

export const isElement = (item: Element | XmlText): item is Element => "name" in item;

/** Nothing for an entity that only a DTD could define. */
export function entityValue(entity: string): string | undefined {
  const name = entity.slice(1, -1);
  if (!name.startsWith("#")) return PREDEFINED.get(name);
  const code = Number(name.replace("#x", "0x").replace("#", ""));
  return code <= 0x10ffff ? String.fromCodePoint(code) : undefined;
}

export const decodeEntity = (entity: string): string => entityValue(entity) ?? entity;

export function addText(code: MappedText, source: string, text: XmlText): MappedText {
  return code.addFrom(source, text, text.isCdata ? undefined : ENTITY, decodeEntity);
}

export function parseXml(source: string): XmlDocument {
  const parser = new (saxes().SaxesParser)();
  const top: Element = { name: "", attributes: {}, content: [], start: 0, end: source.length };
  const open = [top];
  const comments: Span[] = [];
  let readUpTo = 0;
  /** Text holds no `<`, so the next one starts the markup that the parser reports. */
  const passMarkup = (closer?: string): Span => {
    const start =
      open.length > 1
        ? source.indexOf("<", readUpTo)
        : source.lastIndexOf(closer === "-->" ? "<!--" : "<", parser.position - 1);
    if (start > readUpTo) open.at(-1)?.content.push({ start: readUpTo, end: start, isCdata: false });
    readUpTo = closer ? source.indexOf(closer, start + closer.length + 1) + closer.length : parser.position;
    return { start, end: readUpTo };
  };
  parser.on("opentag", ({ name, attributes }) => {
    const element: Element = { ...passMarkup(), name: name.slice(name.indexOf(":") + 1), attributes, content: [] };
    open.at(-1)?.content.push(element);
    if (open.push(element) > LIMITS.nesting) throw new Malformed();
  });
  parser.on("closetag", ({ isSelfClosing }) => {
    if (!isSelfClosing) passMarkup();
    (open.pop() as Element).end = readUpTo;
  });
  parser.on("cdata", () => {
    const { start, end } = passMarkup("]]>");
    open.at(-1)?.content.push({ start: start + "<![CDATA[".length, end: end - "]]>".length, isCdata: true });
  });
  parser.on("comment", () => comments.push(passMarkup("-->")));
  parser.on("processinginstruction", () => passMarkup());
  parser.on("error", ({ message }) => {
    if (!message.includes("undefined entity")) throw new Malformed();
  });
  try {
    parser.write(source).close();
  } catch (error) {
    if (error instanceof Malformed) return { faultAt: Math.min(parser.position, source.length) - 1 };
    throw error;
  }
  return { root: top.content.find(isElement) ?? top, comments };
}

export function elementsIn({ content }: Element): Element[] {
  return content.filter(isElement);
}
