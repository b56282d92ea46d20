// A prefilter for text in an unknown language, whose quotes and comments the lexer cannot be trusted to tell.

const MODIFIERS = String.raw`(?:(?:or\s+replace|(?:non)?editionable|force|public|materialized|global\s+temporary)\s+){0,4}`;
const SIGN_OF_PLSQL = new RegExp(
  [
    String.raw`^[ \t]*create\s+${MODIFIERS}(?:package|procedure|function|trigger|type|table|view|synonym)\s`,
    String.raw`^[ \t]*alter\s+table\s+\S+\s+(?:add|drop|modify|rename)\b`,
    String.raw`^[ \t]*drop\s+(?:package|procedure|function|type|table|view|synonym)\s+(?:body\s+)?\S+\s*;`,
    String.raw`^package\s+(?:body\s+)?\S+\s+(?:is|as|authid)\s`,
    String.raw`\bend(?:[ \t]+\S+)?[ \t]*;\s*^[ \t]*/[ \t]*$`,
    String.raw`^[ \t]*exec(?:ute)?[ \t]+[\w$#.]+[ \t]*[(;]`,
  ].join("|"),
  "im",
);
/** A block, or a routine without CREATE, has both of these. */
const SIGNS_OF_BLOCK = [/^[ \t]*(?:declare|begin)\s|\s[ia]s\s+begin\s/im, /\bend(?:[ \t]+[\w$#"]+)?[ \t]*;/i];

export function hasSignOfPlsql(text: string): boolean {
  return SIGN_OF_PLSQL.test(text) || SIGNS_OF_BLOCK.every((sign) => sign.test(text));
}
