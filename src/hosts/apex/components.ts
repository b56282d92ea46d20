// An export is a script with one call for each component: wwv_flow_imp_page.create_page_process(p_id => …, …).
import type { Span } from "../../source/span.js";
import { Lexer } from "../../syntax/lexer.js";
import { wordSet } from "../../syntax/names.js";
import { wordsIn } from "../../syntax/tokens.js";
import { type Piece, plainText } from "../in-plsql/text-pieces.js";
import { append, type Arguments, type Value, ValueReader } from "../in-plsql/values.js";

export interface Component {
  /** Such as CREATE_PAGE_PROCESS. */
  routine: string;
  /** By parameter, in upper case and without `P_`. A named attribute of a plug-in has `ATTRIBUTE.` before its name. */
  values: Map<string, Value>;
}

/** WWV_FLOW_API up to APEX 21.2, and WWV_FLOW_IMP with its siblings since. */
export const MAY_BE_EXPORT = /wwv_flow_(?:api|imp\w{0,9})\.(?:create_|append_|(?:import|component)_(?:begin|end))/i;
const IMPORT_PACKAGE = /^WWV_(?:FLOW_API|(?:FLOW_)?IMP(?:_\w+)?)$/;
const FREE_TEXT_COMMAND = /^(?:PROMPT|PRO|REM|REMARK)$/;
const BEFORE_STATEMENT = /^(?:BEGIN|THEN|ELSE|LOOP)$/;
const PLAIN_VALUES = wordSet("- . '.' TRUE FALSE NULL");
const CONTROL_FLOW = /^(?:IF|ELSIF|ELSE|WHEN|LOOP)$/;

const isNumber = (word: string): boolean => word.charAt(0) >= "0" && word.charAt(0) <= "9";

/** Whether it starts as the values do that an exporter writes, where they are no texts. Any other may hold a call of the team's. */
function startsAsGenerated(file: string, { start }: Value): boolean {
  const lexer = new Lexer(file, start);
  const isWrapped = lexer.is("NVL");
  if (isWrapped && !lexer.take("NVL", "(")) return false;
  const { key } = lexer;
  return key.startsWith("WWV_FLOW") || (!isWrapped && (isNumber(key) || PLAIN_VALUES.has(key)));
}

function componentOf(file: string, routine: string, { named }: Arguments): Component {
  const values = new Map<string, Value>();
  for (const [name, value] of named) values.set(name.slice(2), value);
  const attributes = values.get("ATTRIBUTES")?.items ?? [];
  for (let at = 0; at + 1 < attributes.length; at += 2)
    values.set(`ATTRIBUTE.${plainText(file, attributes[at]?.pieces ?? []).toUpperCase()}`, attributes[at + 1] as Value);
  return { routine, values };
}

/**
 * Long texts are built up in a variable first: `p := p || '…'` up to APEX 4.2, and `g_varchar2_table(2) := '…'` since.
 * A variable's text is handed out once, which is all that exports need, so that no input can multiply it.
 */
export class ExportReader {
  /** The statements read so far that can hold no call but APEX's own. */
  readonly generated: Span[] = [];
  private readonly variables = new Map<string, Piece[]>();
  private readonly reader: ValueReader;

  constructor(private readonly file: string) {
    this.reader = new ValueReader(file, 0, (name) => this.take(name));
  }

  *components(): Generator<Component, undefined> {
    const { reader } = this;
    for (let startsStatement = false; !reader.isDone;) {
      const start = startsStatement ? reader.start : undefined;
      let [owner, name] = ["", reader.word()];
      if (FREE_TEXT_COMMAND.test(name ?? "")) reader.skipLine();
      else while (name !== undefined && reader.take(".")) [owner, name] = [name, reader.word()];
      startsStatement = name === undefined ? reader.sees(";") : BEFORE_STATEMENT.test(name);
      if (name === undefined) reader.next();
      else if (IMPORT_PACKAGE.test(owner)) yield* this.readImport(name, start);
      else this.readOtherWord(name, start);
    }
  }

  /** `start` is given where the name starts a statement. */
  private readImport(name: string, start: number | undefined): Component[] {
    const given = this.reader.arguments();
    if (this.reader.pass(":=")) {
      this.noteStatement(start, [this.assign(name, given?.positional[0]?.word)]);
      return [];
    }
    this.noteStatement(start, given ? [...given.positional, ...given.named.map(([, value]) => value)] : []);
    return given ? [componentOf(this.file, name, given)] : [];
  }

  private readOtherWord(word: string, start: number | undefined): void {
    const { reader } = this;
    if (CONTROL_FLOW.test(word)) this.variables.clear();
    else if (reader.pass(":=")) {
      const isDeclared = this.variables.has(word);
      const value = this.assign(word);
      if (isDeclared) this.noteStatement(start, [value]);
    } else if (reader.take("VARCHAR2")) {
      reader.arguments();
      if (reader.pass(":=")) this.assign(word);
      else this.variables.set(word, []);
    }
  }

  private noteStatement(start: number | undefined, values: readonly Value[]): void {
    const isGenerated = (value: Value): boolean => value.pieces !== undefined || startsAsGenerated(this.file, value);
    if (start !== undefined && this.reader.sees(";") && values.every(isGenerated))
      this.generated.push({ start, end: this.reader.previousEnd });
  }

  private take(name: string): Piece[] | undefined {
    const pieces = this.variables.get(name);
    if (pieces) this.variables.delete(name);
    return pieces;
  }

  private assign(name: string, index = "1"): Value {
    const value = this.reader.value();
    const before = index === "1" ? [] : this.variables.get(name);
    if (!value.pieces || !before) this.variables.delete(name);
    else if (before.length === 0) this.variables.set(name, value.pieces);
    else append(before, value.pieces);
    return value;
  }
}

/** The number in `wwv_flow_imp.id(42)` or `42 + wwv_flow_api.g_id_offset`. */
export function idOf(file: string, value: Value | undefined): string | undefined {
  return value && wordsIn(file.slice(value.start, value.end)).find(isNumber);
}
