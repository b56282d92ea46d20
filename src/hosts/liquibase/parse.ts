import { type ParsedChangelog, xmlEntry } from "../../migrations/liquibase/entries.js";
import { parseYamlChangelog } from "../../migrations/liquibase/yaml.js";
import { parseXml, PRAGMA } from "../../syntax/xml.js";
import type { HostLanguage } from "../languages.js";

export function parseChangelog(text: string, language: HostLanguage): ParsedChangelog {
  const isXml = language === "xml" || (language === "manifest" && text.trimStart().startsWith("<"));
  if (!isXml) return parseYamlChangelog(text);
  const document = parseXml(text);
  if ("faultAt" in document) return { comments: [], faultAt: Math.max(0, document.faultAt) };
  const comments = document.comments.filter(({ start, end }) => PRAGMA.test(text.slice(start, end)));
  return { root: xmlEntry(text, document.root), comments };
}
