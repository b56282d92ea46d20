// Calls grammar/src/direct.c, which runs the tables and the lexer that tree-sitter generated, without its runtime.
// For sound PL/SQL it gives the same tree several times as fast; a test and the fuzzer hold the two together.
// It runs in an instance of the grammar's module that has a memory of its own, laid out as
//   static data | stack | workspace | a word | edits | text | nodes
import { readFileSync } from "node:fs";
import { lazy, remember } from "../../base/collections.js";
import type { Span } from "../../source/span.js";
import { isPastDeadline, nestedTooDeeply, outOfTime, ParseInterrupted } from "../parse-limits.js";
import { moduleOf, PAGE_BYTES } from "../runtime/grammars.js";
import { FIELD_NUMBERS, KIND_NUMBERS, type Node, NODE_SIZE, SyntaxTree } from "./syntax-tree.js";

/** Where the text stops making sense, and where the last item of its top level began. */
export interface Stop {
  at: number;
  itemStart: number;
}

/** The span, which may be empty, is read as one token with this symbol. With the symbol 0 it is passed over. */
export interface TokenEdit extends Span {
  symbol: number;
}

export interface GrammarToken extends TokenEdit {
  /** It is an identifier where the keyword makes no sense. */
  isKeyword: boolean;
}

/** `DirectAction`, in the lowest four bits of what `action` gives. */
export const ACTION = { refuse: 0, reserved: 1, pass: 2, shift: 3, reduce: 4, accept: 5 } as const;
export const START_STATE = 1;
export const MOST_EDITS = 1024;

interface Exports {
  __wasm_call_ctors(): void;
  direct_workspace_size(): number;
  direct_symbol_name(symbol: number): number;
  direct_field_name(field: number): number;
  direct_number_kind(workspace: number, symbol: number, kind: number): void;
  direct_number_field(workspace: number, field: number, number: number): void;
  direct_renumber_names(workspace: number): number;
  direct_start(workspace: number, text: number, from: number, to: number): void;
  direct_parse(workspace: number, from: number, ...editsAndNodes: [number, number, number, number, number]): number;
  direct_token(workspace: number, state: number, position: number): number;
  direct_action(workspace: number, state: number, symbol: number): number;
  direct_state_after(workspace: number, state: number, rule: number): number;
}

/** Address 0 is C's NULL, for functions as for data. */
const [MEMORY_BASE, TABLE_BASE] = [1024, 1];
const TABLE_SIZE = 64;
const STACK_BYTES = 65_536;
const WORD_BYTES = 64;
const EDIT_SIZE = 3;
/** No code has as many nodes. Pages that are never written take no memory. */
const NODES_PER_UNIT = 2;
const SPARE_NODES = 64 + 4 * MOST_EDITS;
/** Room for the nodes that are made of SQL's tokens. */
const GROWTH = 1.4;
const LARGE_TEXT = 2_000_000;
/** Of `DirectStatus`. */
const [STOPPED, TOO_DEEP] = [1, 2];
const NUMBER_BYTES = Int32Array.BYTES_PER_ELEMENT;

/** `MOST_NAMES` in direct-names.h. */
const newKeys = (): (string | undefined)[] => new Array<string | undefined>(1 << 16).fill(undefined);
const aligned = (address: number): number => Math.ceil(address / 16) * 16;
const pointer = (value: number, mutable: boolean): object => new WebAssembly.Global({ value: "i32", mutable }, value);

const compiled = lazy(() => {
  const bytes = readFileSync(moduleOf("plsql"));
  return { module: new WebAssembly.Module(bytes), size: bytes.length };
});

export class ParseTables {
  /** How many nodes the text has so far. Set it back to drop the latest. */
  nodeCount = 1;
  readonly symbolNames: string[];
  private readonly memory = new WebAssembly.Memory({ initial: 1 });
  private bytes = Buffer.alloc(0);
  private numbers = new Int32Array(0);
  private readonly exports: Exports;
  private readonly workspace: number;
  private readonly addresses: { word: number; edits: number; text: number; nodes: number };
  private readonly wordSymbols = new Map<string, GrammarToken>();
  private keys = newKeys();
  private text = "";
  private span: Span = { start: 0, end: 0 };

  constructor() {
    const { module, size } = compiled();
    const workspace = (this.workspace = aligned(MEMORY_BASE + size + STACK_BYTES));
    this.reserve(workspace);
    const env = {
      memory: this.memory,
      __indirect_function_table: new WebAssembly.Table({ element: "anyfunc", initial: TABLE_SIZE }),
      __memory_base: pointer(MEMORY_BASE, false),
      __table_base: pointer(TABLE_BASE, false),
      __stack_pointer: pointer(workspace, true),
    };
    const exports = (this.exports = new WebAssembly.Instance(module, { env }).exports as Exports);
    exports.__wasm_call_ctors();
    const word = aligned(workspace + exports.direct_workspace_size());
    const text = word + WORD_BYTES + MOST_EDITS * EDIT_SIZE * NUMBER_BYTES;
    this.addresses = { word, edits: word + WORD_BYTES, text, nodes: text };
    this.reserve(text);
    this.symbolNames = this.namesBy((symbol) => exports.direct_symbol_name(symbol));
    for (const [symbol, name] of this.symbolNames.entries())
      exports.direct_number_kind(workspace, symbol, KIND_NUMBERS.get(name) ?? 0);
    for (const [field, name] of this.namesBy((number) => exports.direct_field_name(number)).entries())
      exports.direct_number_field(workspace, field, FIELD_NUMBERS.get(name) ?? 0);
  }

  /** Starts on a new text, with no nodes. */
  load(text: string): void {
    const { addresses } = this;
    this.text = text;
    if (this.exports.direct_renumber_names(this.workspace)) this.keys = newKeys();
    addresses.nodes = aligned(addresses.text + text.length * 2);
    this.reserve(addresses.nodes + this.capacity * NODE_SIZE * NUMBER_BYTES);
    this.bytes.write(text, addresses.text, "utf16le");
    this.bytes.fill(0, addresses.nodes, addresses.nodes + NODE_SIZE * NUMBER_BYTES);
    this.nodeCount = 1;
  }

  /** Parses `span` as a whole script, and adds its nodes to those that are there. */
  parse(span: Span, edits: readonly TokenEdit[] = []): Node<"script"> | Stop {
    const { addresses, numbers, nodeCount, capacity } = this;
    for (const [at, { symbol, start, end }] of edits.entries())
      numbers.set([symbol, start, end], addresses.edits / NUMBER_BYTES + at * EDIT_SIZE);
    this.focusOn(span);
    const { workspace, exports } = this;
    const outcome =
      exports.direct_parse(workspace, span.start, addresses.edits, edits.length, addresses.nodes, nodeCount, capacity) /
      NUMBER_BYTES;
    if (numbers[outcome] === TOO_DEEP) throw nestedTooDeeply();
    if (isPastDeadline()) throw outOfTime();
    if (numbers[outcome] === STOPPED)
      return { at: numbers[outcome + 3] as number, itemStart: numbers[outcome + 4] as number };
    this.nodeCount = numbers[outcome + 1] as number;
    return numbers[outcome + 2] as number;
  }

  /** The nodes so far, where they lie. It is valid until the next `load`. */
  peek(): SyntaxTree {
    return new SyntaxTree(this.text, this.nodes, this.nodeCount, this.keys);
  }

  /** The nodes so far, as a tree of their own. */
  take(): SyntaxTree {
    const nodes = new Int32Array(Math.ceil(this.nodeCount * GROWTH) * NODE_SIZE);
    nodes.set(this.nodes);
    return new SyntaxTree(this.text, nodes, this.nodeCount, this.keys);
  }

  /** Says in which text `token` reads. */
  focusOn(span: Span): void {
    this.span = span;
    this.exports.direct_start(this.workspace, this.addresses.text, span.start, span.end);
  }

  token(state: number, offset: number): GrammarToken {
    const { numbers } = this;
    const at = this.exports.direct_token(this.workspace, state, offset) / NUMBER_BYTES;
    return {
      symbol: numbers[at] as number,
      isKeyword: numbers[at + 1] !== 0,
      start: numbers[at + 2] as number,
      end: numbers[at + 3] as number,
    };
  }

  /** What a short word or a sign would be read as in this state. */
  tokenFor(state: number, word: string): GrammarToken {
    return remember(this.wordSymbols, `${state} ${word}`, () => {
      this.bytes.write(word, this.addresses.word, "utf16le");
      this.exports.direct_start(this.workspace, this.addresses.word, 0, word.length);
      const token = this.token(state, 0);
      this.focusOn(this.span);
      return token;
    });
  }

  action(state: number, symbol: number): number {
    return this.exports.direct_action(this.workspace, state, symbol);
  }

  stateAfter(state: number, rule: number): number {
    return this.exports.direct_state_after(this.workspace, state, rule);
  }

  private get capacity(): number {
    return this.text.length * NODES_PER_UNIT + SPARE_NODES;
  }

  private get nodes(): Int32Array {
    const first = this.addresses.nodes / NUMBER_BYTES;
    return this.numbers.subarray(first, first + this.nodeCount * NODE_SIZE);
  }

  private namesBy(addressOf: (number: number) => number): string[] {
    const names: string[] = [];
    for (let at; (at = addressOf(names.length));)
      names.push(this.bytes.toString("utf8", at, this.bytes.indexOf(0, at)));
    return names;
  }

  private reserve(size: number): void {
    const missing = size - this.memory.buffer.byteLength;
    if (missing <= 0) return;
    this.memory.grow(Math.ceil(missing / PAGE_BYTES));
    this.bytes = Buffer.from(this.memory.buffer);
    this.numbers = new Int32Array(this.memory.buffer);
  }
}

let shared: ParseTables | undefined;

/** Runs `work` with the text loaded. It must not parse another text meanwhile. */
export function withTables<Result>(text: string, work: (tables: ParseTables) => Result): Result {
  try {
    const tables = (shared ??= new ParseTables());
    // WebAssembly never gives memory back, so an instance that has held a large text is not used again.
    if (text.length > LARGE_TEXT) shared = undefined;
    tables.load(text);
    return work(tables);
  } catch (error) {
    if (!(error instanceof WebAssembly.RuntimeError || error instanceof RangeError)) throw error;
    shared = undefined;
    throw new ParseInterrupted("the parser failed, or ran out of memory");
  }
}
