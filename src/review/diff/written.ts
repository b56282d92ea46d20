// Reads the parts of a declaration as they are written, for the diff of items. Facts leave out sizes and the text of
// most defaults, and `varchar2(10)` to `varchar2(20)` is a change all the same.
import { wordSet } from "../../syntax/names.js";
import { type Token, tokens } from "../../syntax/tokens.js";

/** A stretch of code: `text` to show, and `key` to compare, which ignores layout, comments and letter case. */
export interface Written {
  text: string;
  key: string;
}

const MOST_TOKENS = 50_000;
const MODES = wordSet("IN OUT NOCOPY");
const DEFAULT_MARKS = wordSet(": DEFAULT");
const NOTHING = new Set<string>();
/** What can follow a type that no semicolon ends: the script's next command, or the XML around it. */
const AFTER_TYPE = wordSet("/ CREATE < ]");
const AFTER_RESULT = wordSet(`
  IS AS DETERMINISTIC PIPELINED PARALLEL_ENABLE RESULT_CACHE AUTHID ACCESSIBLE SQL_MACRO AGGREGATE DEFAULT SHARING`);

/** The tokens after the name at `start`, up to the end of its declaration or the first of `stops` outside brackets. */
function tokensAfterName(text: string, start: number, stops: ReadonlySet<string>): Token[] {
  const found: Token[] = [];
  let depth = 0;
  for (const token of tokens(text, start)) {
    const { key } = token;
    const isEnd = key === ";" || (depth === 0 && (key === "," || key === ")" || stops.has(key)));
    if (found.length > 0 && (isEnd || found.length > MOST_TOKENS)) break;
    depth += Number(key === "(") - Number(key === ")");
    found.push(token);
  }
  return found.slice(1);
}

/** Inside the package `owner`, `owner.t` and `t` are one name. */
function written(all: readonly Token[], owner: string): Written {
  const isSpaced = ({ start }: Token, previous?: Token): boolean =>
    previous !== undefined && previous.start + previous.text.length < start;
  const isQualifier = (at: number): boolean => all[at]?.key === owner && all[at + 1]?.key === ".";
  return {
    text: all.map((token, at) => (isSpaced(token, all[at - 1]) ? ` ${token.text}` : token.text)).join(""),
    key: all.flatMap(({ key }, at) => (isQualifier(at) || isQualifier(at - 1) ? [] : key)).join(" "),
  };
}

/** For a parameter, a field or a variable. A constant's type starts with the word CONSTANT. */
export function typeAndDefault(text: string, start: number, owner: string): { type: Written; default?: Written } {
  const all = tokensAfterName(text, start, NOTHING);
  const mark = all.findIndex(({ key }) => DEFAULT_MARKS.has(key));
  const type = (mark < 0 ? all : all.slice(0, mark)).filter(({ key }) => !MODES.has(key));
  return {
    type: written(type, owner),
    default: mark < 0 ? undefined : written(all.slice(mark + (all[mark]?.key === ":" ? 2 : 1)), owner),
  };
}

export function resultType(text: string, start: number, owner: string): Written | undefined {
  const all = tokensAfterName(text, start, AFTER_RESULT);
  const at = all.findLastIndex(({ key }) => key === "RETURN");
  return at < 0 ? undefined : written(all.slice(at + 1), owner);
}

/** What follows IS or AS in a type's or a subtype's declaration. */
export function typeDefinition(text: string, start: number, owner: string): Written {
  const all = tokensAfterName(text, start, AFTER_TYPE);
  return written(all.slice(all.findIndex(({ key }) => key === "IS" || key === "AS") + 1), owner);
}
