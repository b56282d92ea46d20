// Mistakes that the YAML library would explain badly, or not survive. They are sought before it builds the document.
import { CST, Lexer, Parser } from "yaml";
import { code } from "../base/escaping.js";
import { Lines } from "../source/lines.js";

/** The library recurses, and V8 can abort the process when the stack runs out. */
const DEEPEST = 50;

export function yamlPitfalls(text: string): { line: number; message: string }[] {
  const parser = new Parser();
  const lines = new Lines(text);
  const anchors = new Set<string>();
  const mistakes = [];
  let previous = "";
  for (const lexeme of new Lexer().lex(text)) {
    const line = lines.lineAt(parser.offset);
    const type = previous === CST.SCALAR ? "scalar" : CST.tokenType(lexeme);
    previous = lexeme;
    if (type === "anchor") anchors.add(lexeme.slice(1));
    // To YAML, an unquoted `*.prc` is an alias and `!old` is a tag. The author meant a glob.
    if (type === "alias" ? !anchors.has(lexeme.slice(1)) : type === "tag" && !lexeme.startsWith("!!")) {
      const taken = type === "tag" ? "a tag" : "an alias";
      mistakes.push({
        line,
        message: `Put this glob in quotes, as in ${code(`"${lexeme}"`)}. Without them YAML takes it for ${taken}.`,
      });
    }
    Array.from(parser.next(lexeme));
    if (parser.stack.length > DEEPEST)
      return [{ line, message: `Lists and maps are nested more than ${DEEPEST} deep.` }];
  }
  return mistakes;
}
