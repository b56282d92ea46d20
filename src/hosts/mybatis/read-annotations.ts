// MyBatis's @Select and its kin.
import { type Element, parseXml } from "../../syntax/xml.js";
import { countUnknownText, type HostFile } from "../host.js";
import { annotationsOf, java } from "../java/syntax.js";
import { programOf } from "../program/program.js";
import { textsOf } from "../program/texts.js";
import { readMappedStatement } from "./statement.js";

/** Text that starts with `<script>` is XML, as in a mapper file. */
function elementOf(source: string): Element | undefined {
  const whole = { start: 0, end: source.length };
  if (!source.trimStart().startsWith("<script>"))
    return { ...whole, name: "script", attributes: {}, content: [{ ...whole, isCdata: true }] };
  const document = parseXml(source);
  return "root" in document ? document.root : undefined;
}

export function read(file: HostFile): void {
  const program = programOf(file, java);
  const texts = textsOf(program);
  // `@Lang` gives a method's text to another template language.
  const inOtherLanguage = new Set(annotationsOf(program, /^Lang$/).map(({ node }) => program.parentOf(node)));
  for (const { node, values } of annotationsOf(program, /^(?:Select|Insert|Update|Delete|SelectKey)$/)) {
    const value = values.get("value") ?? values.get("statement");
    const databaseId = values.get("databaseId");
    if (!value || (databaseId && !/^(?:ora|$)/i.test(texts.only(databaseId)?.code.text ?? "?"))) continue;
    const term = program.termOf(value);
    const [text, rival] = texts.ofLines(term?.kind === "list" ? term.items.map((item) => item.value) : [value]) ?? [];
    const element = text && !rival && texts.isUsable(text) ? elementOf(text.code.text) : undefined;
    if (!text || !element || inOtherLanguage.has(program.parentOf(node))) {
      countUnknownText(file.facts, "mybatis");
      continue;
    }
    readMappedStatement(file, {
      mapper: { source: text.code.text, isIbatis: false, fragment: () => undefined },
      element,
      within: text.code,
      annotate: (reference) => texts.annotate("mybatis", text, reference),
    });
  }
}
