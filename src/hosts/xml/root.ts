// Opens an XML file for a host.
import { type Element, parseXml, PRAGMA } from "../../syntax/xml.js";
import type { HostFile } from "../host.js";

/** The root of a file, whose suppression comments are noted. A malformed one is listed as not read. */
export function rootOf({ text, facts, lines }: HostFile): Element | undefined {
  const document = parseXml(text);
  if ("faultAt" in document) {
    facts.unread.push({ line: lines.lineAt(Math.max(0, document.faultAt)), reason: "XML syntax not understood" });
    return undefined;
  }
  for (const comment of document.comments)
    if (PRAGMA.test(text.slice(comment.start, comment.end))) facts.pragmaComments.push(comment);
  return document.root;
}
