// Picks the reader for a file's language.
import { languageOf } from "../../../hosts/files.js";
import type { HostLanguage } from "../../../hosts/languages.js";
import type { Syntax } from "../../../hosts/program/syntax.js";
import { type Element, isElement, parseXml } from "../../../hosts/xml/document.js";
import { LimitError, secondsAllowed } from "../../../limits.js";
import type { CallSite } from "../../../resolve/call-sites.js";
import { Lines } from "../../../source/lines.js";
import type { Span } from "../../../source/span.js";
import { emptyFacts, type FileFacts } from "../../../syntax/facts.js";
import { withParsers } from "../../../syntax/parse-limits.js";
import type { Flow } from "./flow.js";
import { MapperFlow } from "./mapper-flow.js";
import { PlsqlFlow } from "./plsql-flow.js";

const javascript = async (): Promise<Syntax> => (await import("../../../hosts/node/syntax.js")).javascript;

const SYNTAXES: Record<string, (() => Promise<Syntax>) | undefined> = {
  java: async () => (await import("../../../hosts/java/syntax.js")).java,
  python: async () => (await import("../../../hosts/python/syntax.js")).pythonSyntax,
  "c-sharp": async () => (await import("../../../hosts/dotnet/syntax.js")).cSharp,
  javascript,
  typescript: javascript,
  tsx: javascript,
};

const textsIn = ({ content }: Element): Span[] => content.flatMap((item) => (isElement(item) ? textsIn(item) : [item]));

/** Nothing for a file that cannot be read within the limits. */
export async function readFlow(
  { path, source: { text }, facts }: { path: string; source: { text: string }; facts: FileFacts },
  sites?: readonly CallSite[],
): Promise<Flow | undefined> {
  const language = languageOf(path);
  if (language === "xml") {
    const document = parseXml(text);
    if (!("root" in document)) return undefined;
    const isMapper = document.root.name === "mapper" || document.root.name === "sqlMap";
    return isMapper
      ? new MapperFlow(text, document, facts.references)
      : new PlsqlFlow(text, facts, textsIn(document.root), sites);
  }
  const syntax = await SYNTAXES[language]?.();
  if (!syntax) return new PlsqlFlow(text, facts, [{ start: 0, end: text.length }], sites);
  const [{ programOf }, { ProgramFlow }] = await Promise.all([
    import("../../../hosts/program/program.js"),
    import("./program-flow.js"),
  ]);
  const read = (): Flow =>
    new ProgramFlow(
      programOf({ text, language: language as HostLanguage, lines: new Lines(text), facts: emptyFacts() }, syntax),
      facts.references,
    );
  try {
    return await withParsers(read, secondsAllowed(text.length));
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}
