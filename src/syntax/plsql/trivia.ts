// What may stand between any two tokens, and so is in no node: comments and the directives of conditional compilation.
import { distinctBy } from "../../base/collections.js";
import { merged, type Span } from "../../source/span.js";
import { Lexer } from "../lexer.js";
import { MAY_SWITCH_RULES } from "../pragma-comments.js";
import type { Fault } from "./faults.js";
import { KindSet, type SyntaxTree } from "./syntax-tree.js";

export interface Trivia extends Span {
  /** `$ELSIF` is an `else_directive`. A `comment` may also be a whole EXEC line, which can end with one. */
  kind: "comment" | "if_directive" | "else_directive" | "end_directive";
}

const DIRECTIVES = new KindSet("if_directive", "else_directive", "end_directive");
const COMMENTS = new KindSet("comment", "exec_command");

/** The parser does not look into the text that it leaves out. */
function* triviaIn(text: string, { start: from, end: to }: Span): Generator<Trivia> {
  for (const lexer = new Lexer(text.slice(0, to), from, true); !lexer.isDone; lexer.next()) {
    const { start, end } = lexer;
    if (lexer.kind === "comment") yield { kind: "comment", start, end };
    else if (lexer.is("$ELSE")) yield { kind: "else_directive", start, end };
    else if (lexer.is("$END")) yield { kind: "end_directive", start, end };
    else if (lexer.is("$ERROR")) lexer.skipTo("$END");
    else if (lexer.is("$IF") || lexer.is("$ELSIF")) {
      const kind = lexer.is("$IF") ? "if_directive" : "else_directive";
      lexer.skipTo("$THEN");
      yield { kind, start, end: lexer.end };
    }
  }
}

/** The directives, and the comments that may switch rules off, in order. */
export function triviaOf(tree: SyntaxTree, faults: readonly Fault[]): Trivia[] {
  const { text } = tree;
  const trivia: Trivia[] = [];
  if (text.includes("$"))
    for (const node of tree.listAll(DIRECTIVES))
      trivia.push({ kind: tree.kindOf(node) as Trivia["kind"], ...tree.spanOf(node) });
  if (MAY_SWITCH_RULES.test(text))
    for (const node of tree.listAll(COMMENTS)) trivia.push({ kind: "comment", ...tree.spanOf(node) });
  for (const span of merged(faults.flatMap(({ damage }) => damage)))
    for (const found of triviaIn(text, span)) trivia.push(found);
  const matters = ({ kind, start, end }: Trivia): boolean =>
    kind !== "comment" || MAY_SWITCH_RULES.test(text.slice(start, end));
  return distinctBy(trivia.filter(matters), ({ start }) => start).sort((a, b) => a.start - b.start);
}
