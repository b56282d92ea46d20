// Changelogs in YAML, and in JSON, which Liquibase reads with its YAML parser too.
import { createRequire } from "node:module";
import type * as Yaml from "yaml";
import { lazy } from "../../base/collections.js";
import { LIMITS } from "../../base/limits.js";
import type { Span } from "../../source/span.js";
import { MappedText } from "../../syntax/mapped-text.js";
import { PRAGMA } from "../../syntax/xml.js";
import type { Changeset } from "../changesets.js";
import { type Entry, isTrue, type ParsedChangelog } from "./entries.js";
import { scalarText } from "./yaml-scalars.js";

const MAY_BE_YAML_CHANGELOG = /databaseChangeLog["']?\s*:/;
/** The keys under which a change holds its SQL. */
const HOLDS_TEXT = /^(?:sql|selectQuery|(?:procedure|function|trigger|package(?:Body)?)(?:Body|Text))$/;
/** Lists for which XML has no element. */
const WRAPPER = /^(?:changes|columns)$/;
/** Aliases can make a small file stand for a huge one. */
const MOST_EXPANSION = 20;

const yaml = lazy(() => createRequire(import.meta.url)("yaml") as typeof Yaml);

class TooLarge extends Error {}

class Converter {
  private readonly targets = new Map<Yaml.Alias, Yaml.Node | undefined>();
  private budget: number;

  constructor(
    private readonly source: string,
    document: Yaml.Document,
  ) {
    const anchors = new Map<string, Yaml.Node>();
    this.budget = source.length * MOST_EXPANSION;
    yaml().visit(document, {
      Node: (_, node) => {
        if (yaml().isAlias(node)) this.targets.set(node, anchors.get(node.source));
        else if (node.anchor) anchors.set(node.anchor, node);
      },
    });
  }

  /** One entry for each key of a map, or of the maps in a list. `isShared` says that an anchor lies above it. */
  entriesIn(written: unknown, isShared: boolean, depth: number): Entry[] {
    const { isMap, isScalar, isSeq } = yaml();
    const node = this.resolved(written, depth);
    if (!isMap(node) && !isSeq(node)) return [];
    const isInShared = isShared || node.anchor !== undefined;
    if (isSeq(node)) return node.items.flatMap((item) => this.entriesIn(item, isInShared, depth + 1));
    const merged: Entry[] = [];
    const own = node.items.flatMap(({ key, value }) => {
      if (!isScalar(key)) return [];
      const name = String(key.value);
      if (name !== "<<") return [this.entryOf(name, key.range?.[0] ?? 0, value, isInShared, depth + 1)];
      for (const entry of this.entriesIn(value, true, depth + 1)) merged.push(entry);
      return [];
    });
    const names = new Set(own.map(({ name }) => name));
    return [...own, ...merged.filter(({ name }) => !names.has(name))];
  }

  private entryOf(name: string, start: number, written: unknown, isShared: boolean, depth: number): Entry {
    const node = this.resolved(written, depth);
    const end = yaml().isNode(written) ? (written.range?.[1] ?? start) : start;
    if (yaml().isScalar(node)) {
      const { text, traits } = scalarText(this.source, node);
      const frozen = isShared || node.anchor !== undefined || undefined;
      const value = node.source ?? "";
      this.budget -= value.length;
      return { name, start, end, attributes: {}, value, children: [], text, traits: { ...traits, frozen } };
    }
    const entries = this.entriesIn(node, isShared, depth);
    const holder = entries.find((entry) => HOLDS_TEXT.test(entry.name));
    return {
      name,
      start,
      end,
      attributes: Object.fromEntries(entries.map((entry) => [entry.name, entry.value])),
      children: entries.flatMap((entry) => (WRAPPER.test(entry.name) ? entry.children : [entry])),
      text: holder?.text ?? (() => new MappedText()),
      traits: holder?.traits,
    };
  }

  private resolved(node: unknown, depth: number): unknown {
    if (--this.budget < 0 || depth > LIMITS.nesting) throw new TooLarge();
    return yaml().isAlias(node) ? this.targets.get(node) : node;
  }
}

function commentsIn(source: string): Span[] {
  if (!PRAGMA.test(source)) return [];
  const { CST, Lexer } = yaml();
  const comments: Span[] = [];
  let [start, isScalar] = [0, false];
  for (const token of new Lexer().lex(source)) {
    const type = isScalar ? undefined : CST.tokenType(token);
    if (type === "comment") comments.push({ start, end: start + token.length });
    // These three only announce what follows, and stand for no text.
    if (type !== "scalar" && type !== "doc-mode" && type !== "flow-error-end") start += token.length;
    isScalar = type === "scalar";
  }
  return comments.filter((comment) => PRAGMA.test(source.slice(comment.start, comment.end)));
}

export function parseYamlChangelog(source: string): ParsedChangelog {
  if (!MAY_BE_YAML_CHANGELOG.test(source)) return { comments: [] };
  try {
    const document = yaml().parseDocument(source, { schema: "failsafe", uniqueKeys: false, prettyErrors: false });
    const entries = new Converter(source, document).entriesIn(document.contents, false, 0);
    const root = entries.find(({ name }) => name === "databaseChangeLog");
    return { root, comments: commentsIn(source), faultAt: root && document.errors[0]?.pos[0] };
  } catch (error) {
    if (error instanceof TooLarge || error instanceof RangeError) return { comments: [], faultAt: 0 };
    throw error;
  }
}

export function yamlChangesets(source: string): Changeset[] {
  const all = parseYamlChangelog(source).root?.children.filter(({ name }) => name === "changeSet") ?? [];
  return all.map(({ start, end, attributes: { author = "", id = "", runOnChange } }) => ({
    start,
    end,
    id: `${author}:${id}`,
    rerun: isTrue(runOnChange),
  }));
}
