// Reads a file as a `Flow`, with the reader for its language. Only a review in which values may have gone astray needs
// one.
import { LimitError, secondsAllowed } from "../../../base/limits.js";
import type { Workspace } from "../../../engine/workspace.js";
import { languageOf } from "../../../hosts/files.js";
import type { HostLanguage } from "../../../hosts/languages.js";
import type { Syntax } from "../../../hosts/program/syntax.js";
import { emptyFacts, type FileFacts } from "../../../model/facts.js";
import { modelOf } from "../../../model/model.js";
import type { CallSite } from "../../../resolve/call-sites.js";
import { Lines } from "../../../source/lines.js";
import type { Span } from "../../../source/span.js";
import { withParsers } from "../../../syntax/parse-limits.js";
import { type Parsed, parseScript } from "../../../syntax/plsql/parse.js";
import { partsOfScript } from "../../../syntax/plsql/tool-scripts.js";
import { type Element, isElement, parseXml } from "../../../syntax/xml.js";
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

export interface FlowFile {
  path: string;
  source: { text: string };
  facts: FileFacts;
}

/** With its text, which opening leaves out for a program that holds no SQL. */
export async function openForFlow(side: Workspace, path: string): Promise<FlowFile> {
  return {
    ...(await side.open(path)),
    ...(side.index.hasFacts(path) ? {} : { source: await side.index.source(path) }),
  };
}

export interface FlowOptions {
  /** The file's bound calls, which tell the arguments that are written from those that are only read. */
  sites?: readonly CallSite[];
  /** For a PL/SQL file: the only parts that are wanted. */
  spans?: readonly Span[];
}

/** Facts from the store have no tree, so for them the file is parsed again. */
function treesOf({ source: { text }, facts }: FlowFile): readonly Parsed[] {
  return modelOf(facts)?.trees ?? parseScript(text, partsOfScript(text));
}

/** What is returned may parse, so it must run under `withParsers`. */
async function readerOf(file: FlowFile, { sites, spans }: FlowOptions): Promise<() => Flow | undefined> {
  const { path, facts } = file;
  const { text } = file.source;
  const language = languageOf(path);
  if (language === "xml") {
    const document = parseXml(text);
    if (!("root" in document)) return () => undefined;
    const isMapper = document.root.name === "mapper" || document.root.name === "sqlMap";
    return () =>
      isMapper
        ? new MapperFlow(text, document, facts.references)
        : new PlsqlFlow(text, facts, textsIn(document.root), undefined, sites);
  }
  const syntax = await SYNTAXES[language]?.();
  if (!syntax) return () => new PlsqlFlow(text, facts, spans ?? [{ start: 0, end: text.length }], treesOf(file), sites);
  const [{ programOf }, { ProgramFlow }] = await Promise.all([
    import("../../../hosts/program/program.js"),
    import("./program-flow.js"),
  ]);
  return () =>
    new ProgramFlow(
      programOf({ text, language: language as HostLanguage, lines: new Lines(text), facts: emptyFacts() }, syntax),
      facts.references,
    );
}

/** Nothing for a file that cannot be read within the limits. */
export async function readFlow(file: FlowFile, options: FlowOptions): Promise<Flow | undefined> {
  const read = await readerOf(file, options);
  try {
    return await withParsers(read, secondsAllowed(file.source.text.length));
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}
