// Cuts PL/SQL into the flat statements that `plsql-flow.ts` reads. The syntax tree says where each starts. A compound
// statement gives one for its heading, so `if a then x; end if;` is the three statements `if a then`, `x;` and `end
// if;`.
import { countLeading } from "../../../base/collections.js";
import { type FileFacts, isRoutine } from "../../../model/facts.js";
import type { Span } from "../../../source/span.js";
import { wordSet } from "../../../syntax/names.js";
import { type Parsed, parseScript, parseSound } from "../../../syntax/plsql/parse.js";
import { KindSet, type Node, type SyntaxTree } from "../../../syntax/plsql/syntax-tree.js";
import { type Token, tokens } from "../../../syntax/tokens.js";
import { without } from "./swaps.js";

export type Declared = "parameter" | "cursor" | "routine" | "variable";

export interface StatementTokens {
  tokens: Token[];
  /** The tree does not show its structure, so it may be several statements in one. */
  isOpaque: boolean;
}

const WITH_STATEMENTS = new KindSet("body", "branch", "case_branch", "else_branch", "handler", "loop_statement");
/** The keyword of any other compound statement, such as ELSIF, follows a semicolon or is the statement's start. */
const OWN_HEADING = new KindSet("body", "case_branch", "handler");
const ROUTINES = new KindSet("routine");
const XML_ENTITIES = new Map([
  ["&LT", "<"],
  ["&GT", ">"],
]);
const PROSE = wordSet("PROMPT PRO REM REMARK");

/** Without the lines of prose that a script prints, where an apostrophe opens no string. */
export function tokensIn(text: string, { start, end }: Span): Token[] {
  const code = text.slice(start, end);
  const found: Token[] = [];
  for (let from = 0; from >= 0;) {
    const rest = tokens(code, from);
    from = -1;
    for (const token of rest) {
      if (PROSE.has(token.key) && (code[token.start - 1] ?? "\n") === "\n") {
        from = code.indexOf("\n", token.start);
        break;
      }
      token.start += start;
      found.push(token);
    }
  }
  return found;
}

/** The code inside a string, each token at its place in the file. */
export function tokensInside({ text, start }: Token): Token[] {
  const quote = text.indexOf("'");
  const isPlain = !text.slice(0, quote).toUpperCase().includes("Q");
  const [from, to] = isPlain ? [quote + 1, -1] : [quote + 2, -2];
  const code = isPlain ? text.slice(from, to).replaceAll("''", "' ") : text.slice(from, to);
  return Array.from(tokens(code), (token) => ({ ...token, start: token.start + start + from }));
}

/** For a call that carries code in its strings: the tokens inside them, for each named argument apart. */
export function stringsOfArguments(call: readonly Token[]): Token[][] {
  const lists: Token[][] = [[]];
  for (const token of call) {
    if (token.key === "=>") lists.push([]);
    else if (token.kind === "string") for (const inner of tokensInside(token)) lists.at(-1)?.push(inner);
  }
  return lists;
}

/** By the offset of its name. */
export function declarationsIn({ units, scopes }: FileFacts): Map<number, Declared> {
  const all = [...units, ...scopes].flatMap(({ declarations }) => declarations);
  const declared = new Map<number, Declared>(all.map(({ start }) => [start, "variable"]));
  for (const { kind, start, parameters } of all.filter(isRoutine)) {
    declared.set(start, kind === "cursor" ? "cursor" : "routine");
    for (const parameter of parameters) declared.set(parameter.start, "parameter");
  }
  return declared;
}

/** The offsets at which a statement starts or a parameter ends. A semicolon ends a statement too. */
function boundariesIn(tree: SyntaxTree): number[] {
  const starts: Node[] = [
    ...tree.children(tree.root),
    ...tree.listAll(OWN_HEADING),
    ...tree
      .listAll(WITH_STATEMENTS)
      .flatMap((node) => tree.children(node).filter((child) => tree.fieldOf(child) === "statement")),
  ];
  const parameters = tree
    .listAll(ROUTINES)
    .flatMap((node) => tree.children(tree.child(node as Node<"routine">, "parameters")));
  return [...starts.map((node) => tree.startOf(node)), ...parameters.map((node) => tree.endOf(node))];
}

/** Cuts any run of the tokens of one text. */
export class StatementCutter {
  private readonly boundaries: number[];

  /** `offsetOf` gives the offset of a token in the text that `trees` were parsed from. */
  constructor(
    private readonly trees: readonly Parsed[],
    private readonly declared: ReadonlyMap<number, Declared>,
    private readonly offsetOf: (token: Token) => number = ({ start }) => start,
  ) {
    this.boundaries = trees.flatMap(({ tree }) => boundariesIn(tree)).sort((a, b) => a - b);
  }

  cut(all: readonly Token[]): StatementTokens[] {
    const statements: Token[][] = [];
    for (const token of all) {
      const open = statements.at(-1);
      if (open && !this.startsStatement(token, open)) open.push(token);
      else statements.push([token]);
    }
    return statements.map((own) => ({ tokens: own, isOpaque: this.isOpaque(own) }));
  }

  private startsStatement(token: Token, open: readonly Token[]): boolean {
    const [first, previous] = [open[0] as Token, open.at(-1) as Token];
    // A declaration starts at its name. A cursor keeps its parameters, and a loop's heading its variable.
    const startsDeclaration =
      this.declared.has(token.start) && this.declared.get(first.start) !== "cursor" && previous.key !== "FOR";
    const after = this.offsetOf(previous);
    const next = this.boundaries[countLeading(this.boundaries, (offset) => offset <= after)] ?? Infinity;
    return previous.key === ";" || startsDeclaration || next <= this.offsetOf(token);
  }

  /** To the tree, an EXEC command is one line of text, even where it holds a whole block. */
  private isOpaque(own: readonly Token[]): boolean {
    const [start, end] = [this.offsetOf(own[0] as Token), this.offsetOf(own.at(-1) as Token) + 1];
    return (
      own.some(({ key }, at) => at > 0 && key === "BEGIN") ||
      this.trees.some(({ damaged }) => damaged.touches(start, end))
    );
  }
}

/** Makes one token of each `&lt;` and `&gt;` in XML. */
export function withEntitiesDecoded(all: readonly Token[]): Token[] {
  return all.flatMap((token, at) => {
    const key = all[at + 1]?.key === ";" ? XML_ENTITIES.get(token.key) : undefined;
    if (key !== undefined) return { ...token, kind: "symbol", key, text: `${token.text};` };
    return token.key === ";" && XML_ENTITIES.has(all[at - 1]?.key ?? "") ? [] : token;
  });
}

/** For code in strings or in XML, which the file's tree does not show. `text` is the file's. */
export function cutEmbedded(
  text: string,
  all: readonly Token[],
  declared: ReadonlyMap<number, Declared>,
): StatementTokens[] {
  if (all.every(({ key }) => key !== ";")) return new StatementCutter([], declared).cut(all);
  const offsets = new Map<Token, number>();
  let [code, end] = ["", all[0]?.start ?? 0];
  for (const token of all) {
    if (token.start > end) code += text.slice(end, token.start).includes("\n") ? "\n" : " ";
    offsets.set(token, code.length);
    code += token.kind === "symbol" ? token.key : token.text;
    end = token.start + token.text.length;
  }
  // A page's process or a job's action is a list of statements with no block around them. A changeset is a script.
  const opening = "begin ";
  const asBlock = parseSound(`${opening}${code}${all.at(-1)?.key === ";" ? "" : ";"} end;`);
  const offsetOf = (token: Token): number => (offsets.get(token) ?? 0) + (asBlock ? opening.length : 0);
  return new StatementCutter(asBlock ? [asBlock] : parseScript(code), declared, offsetOf).cut(all);
}

/** A stretch of the file whose variables are its own: a routine with those nested in it, a trigger, a block. */
export interface Region {
  start: number;
  routine: string[];
  /** What it declares is seen by all of its package. */
  isShared?: true;
}

/** Returns a function from an offset to its region. */
export function regionsIn({ units }: FileFacts, statements: readonly StatementTokens[]): (offset: number) => Region {
  const top: Region = { start: -1, routine: [] };
  const inUnits = units.flatMap(({ start, name, kind, declarations }): Region[] => [
    { start, routine: [name] },
    ...declarations.map((member): Region => {
      if (!isRoutine(member) || member.kind === "cursor")
        return { start: member.start, routine: [name], isShared: true };
      return { start: member.start, routine: kind === "standalone" ? [name] : [name, member.name] };
    }),
  ]);
  const blocks = statements.flatMap(({ tokens: [first] }) =>
    first?.key === "/" ? [{ ...top, start: first.start }] : [],
  );
  const regions = [...inUnits, ...blocks].sort((a, b) => a.start - b.start);
  return (offset) => regions[countLeading(regions, ({ start }) => start <= offset) - 1] ?? top;
}

/** For two revisions of a file, the members of their units that the other lacks. Most of a large package is as it was. */
export function unsharedSpans(files: { source: { text: string }; facts: FileFacts }[]): Span[][] {
  const members = files.map(({ source: { text }, facts: { units } }) => {
    const starts = [0, ...units.flatMap(({ declarations }) => declarations.map(({ start }) => start))].sort(
      (a, b) => a - b,
    );
    return starts.map((start, at) => {
      const end = starts[at + 1] ?? text.length;
      return { start, end, text: text.slice(start, end) };
    });
  });
  return members.map((own, side) => without(own, members[1 - side] ?? [], ({ text }) => text));
}
