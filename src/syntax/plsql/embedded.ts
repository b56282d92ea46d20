// Code that the grammar sees as one token: EXEC lines and dynamic SQL. Each is parsed alone, at schema scope.
import type { Lines } from "../../source/lines.js";
import type { FileFacts, Reference } from "../facts.js";
import { MappedText } from "../mapped-text.js";
import { bytesAtMost, LONGEST_LITERAL, shareRoom } from "../text-room.js";
import { type Node, parseSound } from "../tree.js";
import { type Embedding, FactReader } from "./fact-reader.js";
import { readScript } from "./script.js";

const MAY_CALL = /^\s*(?:<<|\(|(?:begin|declare|call|select|with|insert|update|delete|merge)\b)/i;
const COMMAND_TYPES = /^(?:block|label|call_command|query|dml_statement)$/;

/** The readers of code in a string. Dynamic SQL within that is left alone. */
const readersOfStrings = new WeakSet<FactReader>();

function read(text: string, facts: FileFacts, lines: Lines, embedding: Embedding, isInString: boolean): boolean {
  const tree = parseSound(text);
  if (!tree?.root.children.every(({ type }) => COMMAND_TYPES.test(type))) return false;
  const reader = new FactReader(text, { tree, gaps: [] }, facts, lines, embedding);
  if (isInString) readersOfStrings.add(reader);
  readScript(reader, !isInString);
  return true;
}

/** Reads a block or a statement that a program sends. Returns whether it could be read. */
export function readEmbedded(
  code: MappedText,
  facts: FileFacts,
  lines: Lines,
  annotate: Embedding["annotate"],
): boolean {
  const embedding: Embedding = {
    startOf: (offset) => code.startOf(offset),
    endOf: (offset) => code.endOf(offset),
    annotate,
  };
  return read(code.text, facts, lines, embedding, true);
}

/** For code that is pieced together from the reader's text, which may itself stand inside a changelog. */
function embeddingIn(
  { embedding: outer }: FactReader,
  code: MappedText,
  annotate?: (reference: Reference) => void,
): Embedding {
  return {
    startOf: (offset) => outer?.startOf(code.startOf(offset)) ?? code.startOf(offset),
    endOf: (offset) => outer?.endOf(code.endOf(offset)) ?? code.endOf(offset),
    annotate: (reference, { start, end }) => {
      annotate?.(reference);
      outer?.annotate(reference, { start: code.startOf(start), end: code.endOf(end) });
    },
  };
}

/** SQL*Plus runs the line as a block. A hyphen at the end of a line continues it. */
export function readExec(reader: FactReader, node: Node): void {
  const line = new MappedText().addFrom(reader.text, node, /(?<!-)-(?=[ \t]*[\r\n])/g, () => " ");
  const start = line.text.search(/(?<=^\w+)\b/);
  const isClosed = /;\s*(?:--.*)?$/.test(line.text);
  const block = line.wrap("begin ", start, line.text.length, isClosed ? "\nend;" : "\n; end;");
  if (!read(block.text, reader.facts, reader.lines, embeddingIn(reader, block), false)) {
    const extent = { first: reader.lineOf(node), last: reader.lineOf({ start: node.end - 1, end: node.end }) };
    reader.facts.unread.push({ line: extent.first, reason: "syntax not understood", extent });
  }
}

/** Adds the value of a constant expression to `code`. Returns whether it is one. */
function addConstant(reader: FactReader, node: Node, code: MappedText): boolean {
  const { text } = reader;
  const quote = text.indexOf("'", node.start);
  switch (node.type) {
    case "string":
      code.addFrom(text, { start: quote + 1, end: node.end - 1 }, /''/g, () => "'");
      return true;
    case "q_string":
      code.addFrom(text, { start: quote + 2, end: node.end - 2 });
      return true;
    case "concatenation":
    case "parenthesized":
      return node.children.every((part) => addConstant(reader, part, code));
    default:
      code.add("\n", node);
      return /^chr\s*\(\s*(?:10|13)\s*\)$/i.test(reader.textOf(node));
  }
}

export function readDynamicSql(reader: FactReader, node: Node | undefined): void {
  if (!node || readersOfStrings.has(reader) || reader.unread.touches(node) || reader.branches.split(node)) return;
  const code = new MappedText();
  if (!addConstant(reader, node, code) || !MAY_CALL.test(code.text)) return;
  const branch = reader.branches.stateAt(node.start);
  const embedding = embeddingIn(reader, code, (reference) => {
    reference.host = "plsql";
    if (branch) reference.branch = branch;
  });
  const known = reader.facts.references.length;
  // Text that does not parse is more likely a template or a test than a gap in the grammar, so it is not listed.
  read(code.text, reader.facts, reader.lines, embedding, true);
  shareRoom(reader.facts.references.slice(known), LONGEST_LITERAL - bytesAtMost(code.text));
}
