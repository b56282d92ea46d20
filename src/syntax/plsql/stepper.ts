// Steps through the parse tables without making nodes, so that recovery can try many repairs from one place.
import { isPastDeadline, outOfTime } from "../parse-limits.js";
import { ACTION, type GrammarToken, type ParseTables, START_STATE } from "./parse-tables.js";

/** The top of the parser's stack. Frames never change, so to keep a stack is to keep its top. */
export interface Frame {
  state: number;
  /** Where the token or the rule that led to this state starts. */
  start: number;
  below?: Frame;
}

/** The parser before one token. */
export interface Point {
  stack: Frame;
  /** The token before, without the comments after it. */
  previous: { start: number; end: number };
  token: GrammarToken;
}

export interface Run {
  /** Where it stopped. `Infinity` if it took all of the text. */
  reach: number;
  /** The last few points, ending with the one at which it stopped. */
  trail: Point[];
}

const TRAIL_LENGTH = 4;
const STEPS_BETWEEN_CHECKS = 4096;

export class Stepper {
  readonly unreadable: number;
  private readonly identifier: number;
  private readonly unknownLine: number;
  private steps = 0;

  constructor(readonly tables: ParseTables) {
    const symbolOf = (name: string): number => tables.symbolNames.indexOf(name);
    this.unreadable = symbolOf("unreadable");
    this.identifier = symbolOf("identifier");
    this.unknownLine = symbolOf("unknown_line");
  }

  static bottom(start: number): Frame {
    return { state: START_STATE, start };
  }

  /** The stack after this token; `pass` for a comment or a directive, `accept` at the end, nothing if it is refused. */
  feed(from: Frame, { symbol: given, isKeyword }: Pick<GrammarToken, "symbol" | "isKeyword">, start: number): Fed {
    let [stack, symbol] = [from, given];
    for (;;) {
      const action = this.tables.action(stack.state, symbol);
      switch (action & 15) {
        case ACTION.shift:
          return { state: action >>> 12, start, below: stack };
        case ACTION.reduce: {
          let first = start;
          for (let left = (action >>> 4) & 255; left > 0; left--) [first, stack] = [stack.start, stack.below as Frame];
          stack = { state: this.tables.stateAfter(stack.state, action >>> 12), start: first, below: stack };
          break;
        }
        case ACTION.pass:
          return "pass";
        case ACTION.accept:
          return "accept";
        case ACTION.refuse:
          if (!isKeyword || symbol === this.identifier) return undefined;
          symbol = this.identifier;
          break;
        default:
          return undefined;
      }
    }
  }

  /** The stack after a keyword or a sign that the text lacks, with its symbol. */
  insert(stack: Frame, word: string, offset: number): { stack: Frame; symbol: number } | undefined {
    const { symbol, end } = this.tables.tokenFor(stack.state, word);
    if (end !== word.length || symbol === this.identifier || symbol === this.unknownLine) return undefined;
    const next = this.feed(stack, { symbol, isKeyword: false }, offset);
    return typeof next === "object" ? { stack: next, symbol } : undefined;
  }

  /** Reads on from `offset`. In a trial, a line that starts no command counts as a fault too. */
  run(from: Frame, offset: number, isTrial: boolean): Run {
    const trail: Point[] = [];
    let [stack, at, previous] = [from, offset, { start: offset, end: offset }];
    for (;;) {
      if (++this.steps % STEPS_BETWEEN_CHECKS === 0 && isPastDeadline()) throw outOfTime();
      const token = this.tables.token(stack.state, at);
      const next = isTrial && token.symbol === this.unknownLine ? undefined : this.feed(stack, token, token.start);
      at = token.end;
      if (next === "pass") continue;
      if (next === "accept") return { reach: Infinity, trail };
      if (!isTrial && trail.push({ stack, previous, token }) > TRAIL_LENGTH) trail.shift();
      if (!next) return { reach: token.start, trail };
      [stack, previous] = [next, token];
    }
  }
}

type Fed = Frame | "pass" | "accept" | undefined;
