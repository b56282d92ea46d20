import { distinctBy } from "../../collections.js";
import { Lines } from "../../source/lines.js";
import { contains, type Span } from "../../source/span.js";
import { emptyFacts, type FileFacts } from "../facts.js";
import type { MappedText } from "../mapped-text.js";
import { sealedUnits } from "../outline.js";
import { pragmaComments } from "../pragma-comments.js";
import type { Tree } from "../tree.js";
import { Branches } from "./branches.js";
import { dropRepeatedRows } from "./data-rows.js";
import { type Embedding, FactReader } from "./fact-reader.js";
import { repair } from "./repair.js";
import { readScript } from "./script.js";
import { joined, parseSections } from "./sections.js";
import { partsOfScript } from "./tool-scripts.js";

const MOST_FAULTS_LISTED = 20;

interface Parsed {
  text: string;
  sections: Tree[];
  /** All of them as one. */
  tree: Tree;
}

function parsed(text: string, parts: readonly Span[]): Parsed {
  const sections = parseSections(text, parts);
  return { text, sections, tree: joined(sections, text.length) };
}

function faultCount({ tree }: Parsed): number {
  return tree.errors.length + tree.root.children.filter(({ type }) => type === "unknown_line").length;
}

export function readPlsql(text: string): FileFacts {
  const facts = emptyFacts();
  readInto(facts, text, partsOfScript(text), new Lines(text));
  return facts;
}

/** Reads a whole script that stands inside another file, and adds what it says to the facts of that file. */
export function readMappedScript(
  code: MappedText,
  facts: FileFacts,
  lines: Lines,
  annotate: Embedding["annotate"],
  endDelimiter?: string,
): void {
  readInto(facts, code.text, partsOfScript(code.text, endDelimiter), lines, {
    startOf: (offset) => code.startOf(offset),
    endOf: (offset) => code.endOf(offset),
    annotate,
  });
}

function readInto(facts: FileFacts, text: string, parts: readonly Span[], lines: Lines, embedding?: Embedding): void {
  const whole = parsed(text, parts);
  for (const { start, end } of pragmaComments(text, whole.tree))
    facts.pragmaComments.push({ start: embedding?.startOf(start) ?? start, end: embedding?.endOf(end) ?? end });

  // Each variant adds its own copy of every unit and call, and only what holds for all of them is reported.
  const texts = faultCount(whole) > 0 ? new Branches(text, whole.tree).variants() : [];
  const variants = texts.map((variant) => parsed(variant, parts));
  const useVariants = variants.some((variant) => faultCount(variant) < faultCount(whole));
  const [unreadBefore, skippedBefore] = [facts.unread.length, facts.skipped.length];
  for (const variant of useVariants ? variants : [whole]) {
    const repaired = repair(variant.text, variant.sections);
    dropRepeatedRows(variant.text, repaired.tree.root);
    const reader = new FactReader(variant.text, repaired, facts, lines, embedding);
    readScript(reader);
    noteUnread(reader);
  }
  const unread = distinctBy(facts.unread.splice(unreadBefore), ({ line }) => line);
  facts.unread.push(...unread.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)).slice(0, MOST_FAULTS_LISTED));
  // The last one listed stands for those that are not.
  if (unread.length > MOST_FAULTS_LISTED) delete facts.unread.at(-1)?.extent;
  facts.skipped.push(...distinctBy(facts.skipped.splice(skippedBefore), ({ reason }) => reason));
}

function noteUnread(reader: FactReader): void {
  const { facts, unread } = reader;
  const lineAt = (offset: number): number => reader.lineOf({ start: offset, end: offset });
  const listed = unread.gaps.slice(0, MOST_FAULTS_LISTED * 10);
  // Gaps come in the order in which they were tried, so of those in one place the first is nearest to the fault.
  for (const [index, gap] of listed.entries()) {
    const outer = listed.findLast((other) => contains(other, gap)) ?? gap;
    if (listed.findIndex((other) => contains(outer, other)) < index) continue;
    const [first, last] = [lineAt(outer.start), lineAt(outer.start + reader.textOf(outer).trimEnd().length - 1)];
    const extent = outer.kind === "part" || first === last ? "" : `; lines ${first} to ${last} are not checked`;
    facts.unread.push({
      line: lineAt(Math.max(gap.at, gap.start)),
      reason: `syntax not understood${extent}`,
      extent: { first, last },
    });
  }
  for (const lost of unread.lostCommands) {
    for (const unit of sealedUnits(reader.textOf(lost), reader.startOf(lost), reader.lineOf(lost)))
      facts.units.push(unit);
  }
}
