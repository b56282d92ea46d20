/** A keyword or a run of keywords, in any case. Patterns leave no node, which keeps trees small. */
export function keyword(words) {
  const tokens = words.split(" ").map((word) => new RegExp(word, "i"));
  return tokens.length === 1 ? tokens[0] : seq(...tokens);
}

export const anyKeyword = (...phrases) => choice(...phrases.map(keyword));

/** Keywords that are ordinary names wherever the next token does not continue their own syntax. */
export const asName = ($, ...words) => choice(...words.map((word) => alias(keyword(word), $.identifier)));

/** An operator, which unlike a keyword leaves a node. */
export const operator = ($, token) => field("operator", alias(token, $.operator));

export const separated = (rule, separator) => seq(rule, repeat(seq(separator, rule)));

// Punctuation is written as patterns for the same reason as keywords.
export const SEMICOLON = /;/;
export const COMMA = /,/;
export const DOT = /\./;
export const OPEN = /\(/;
export const CLOSE = /\)/;
export const ASSIGN = /:\s*=/;
export const ARROW = /=>/;
export const RANGE = /\.\./;

export const commaList = (rule) => separated(rule, COMMA);
export const parenthesized = (...rules) => seq(OPEN, ...rules, CLOSE);
export const SHARING = /sharing\s*=\s*(metadata|data|extended\s+data|none)/i;
export const IS = anyKeyword("is", "as");
