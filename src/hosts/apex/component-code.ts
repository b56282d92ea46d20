// The code in one component of an export.
import { Lexer } from "../../syntax/lexer.js";
import { wordSet } from "../../syntax/names.js";
import { isDottedName, settingOf, type Snippet, type SnippetForm } from "../in-plsql/snippet.js";
import { plainText } from "../in-plsql/text-pieces.js";
import type { Value } from "../in-plsql/values.js";
import { ATTRIBUTE_SLOTS, CONDITION_TYPES, formOfType, type Slot, type SlotForm, SLOTS } from "./code-slots.js";
import type { Component } from "./components.js";

const STARTS_QUERY = wordSet("( SELECT WITH");
const STARTS_STATEMENTS = wordSet("DECLARE BEGIN RETURN IF CASE");

export class ComponentCode {
  constructor(
    private readonly file: string,
    private readonly values: Component["values"],
  ) {}

  /** The first of these parameters that is given. */
  setting(...parameters: string[]): string | undefined {
    for (const parameter of parameters) {
      const setting = settingOf(this.file, this.values.get(parameter));
      if (setting) return setting;
    }
    return undefined;
  }

  /** A component whose condition is Never is how people switch code off. */
  get branch(): Snippet["branch"] {
    return CONDITION_TYPES.some((type) => this.setting(type) === "NEVER") ? "dead" : undefined;
  }

  snippets(): Snippet[] {
    // That code runs in another database.
    if (this.setting("LOCATION") === "REMOTE") return [];
    const own = ATTRIBUTE_SLOTS.get(this.setting("ACTION", "SCHEME_TYPE", "PROCESS_TYPE"));
    const snippets: Snippet[] = [];
    for (const [parameter, value] of this.values) {
      const slot = own?.[parameter] ?? SLOTS.get(parameter);
      const form = slot && value.pieces?.length !== 0 && this.formOf(parameter, slot, value);
      if (form) snippets.push({ form, pieces: value.pieces, branch: this.branch });
    }
    return snippets;
  }

  private declaredForm(parameter: string, { form, when }: Slot): SlotForm | undefined {
    if (when && this.setting(when[0]) !== when[1]) return undefined;
    if (typeof form === "string") return form;
    const declared = formOfType(this.setting(...form.typeIn) ?? "");
    if (parameter !== "PLUG_SOURCE") return declared;
    // A region without a type is static HTML, whatever else it declares. A plug-in's may or may not take a query.
    const region = this.setting("PLUG_SOURCE_TYPE") ?? "NATIVE_STATIC";
    return region === "NATIVE_STATIC" ? undefined : (declared ?? (region.startsWith("PLUGIN_") ? "list" : undefined));
  }

  private formOf(parameter: string, slot: Slot, { pieces }: Value): SnippetForm | undefined {
    const form = this.declaredForm(parameter, slot);
    const language = form && this.setting(...(slot.languageIn ?? []));
    if (!form || language === "JAVASCRIPT") return undefined;
    if (form === "by-language") return language === "SQL" ? "sql-expression" : "expression";
    if (form !== "list" && form !== "name") return form;
    const text = plainText(this.file, pieces ?? []);
    // A bare name beside code of the component's own is declared in that code.
    if (form === "name")
      return isDottedName(text) && (text.includes(".") || !this.values.has("PLSQL_CODE")) ? form : undefined;
    const { key } = new Lexer(text);
    return STARTS_QUERY.has(key) ? "query" : STARTS_STATEMENTS.has(key) ? "statements" : undefined;
  }
}
