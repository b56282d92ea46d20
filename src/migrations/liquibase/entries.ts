// A changelog as a tree that is the same for XML, YAML and JSON.
import type { Span } from "../../source/span.js";
import { MappedText } from "../../syntax/mapped-text.js";
import { addText, type Element, elementsIn, isElement } from "../../syntax/xml.js";

export interface Entry extends Span {
  name: string;
  attributes: Record<string, string | undefined>;
  /** In YAML and JSON, where it is a key with a plain value. That is an attribute of its parent too. */
  value?: string;
  children: Entry[];
  /** The SQL that it holds. */
  text: () => MappedText;
  /** What follows from the way in which that text is quoted. */
  traits?: { doubleQuote?: string | null; frozen?: true };
}

export interface ParsedChangelog {
  /** Of a malformed file, it holds at most what could be made out. */
  root?: Entry;
  /** Those that may switch rules off. */
  comments: Span[];
  faultAt?: number;
}

export const isTrue = (value = ""): boolean => /^(?:true|yes|on|1)$/i.test(value);

export function xmlEntry(source: string, element: Element): Entry {
  const { name, attributes, start, end, content } = element;
  const text = (): MappedText =>
    content.reduce((code, item) => (isElement(item) ? code : addText(code, source, item)), new MappedText());
  return { name, attributes, start, end, text, children: elementsIn(element).map((inner) => xmlEntry(source, inner)) };
}
