// The code in an APEX export.
import { addTo } from "../../base/collections.js";
import type { Span } from "../../source/span.js";
import { settingOf, type Snippet } from "../in-plsql/snippet.js";
import { append } from "../in-plsql/values.js";
import { ComponentCode } from "./component-code.js";
import { type Component, ExportReader, idOf } from "./components.js";
import { invokedCall } from "./invoke-api.js";

export interface Export {
  hasComponents: boolean;
  snippets: Snippet[];
  /** The statements that can hold no call but APEX's own. */
  generated: Span[];
}

/** A script continues in later calls. Those that upgrade or deinstall are written for another state of the schema. */
function addToScript(file: string, { routine, values }: Component, scripts: Map<string | undefined, Snippet>): void {
  const [id, text] = [idOf(file, values.get("ID")), values.get("SCRIPT_CLOB")];
  if (routine === "CREATE_INSTALL_SCRIPT" && settingOf(file, values.get("SCRIPT_TYPE")) !== "UPGRADE")
    scripts.set(id, { form: "script", pieces: [] });
  const script = scripts.get(id);
  if (!script?.pieces || !text) return;
  if (text.pieces) append(script.pieces, text.pieces);
  else script.pieces = undefined;
}

export function readExport(file: string): Export {
  const reader = new ExportReader(file);
  let hasComponents = false;
  const snippets: Snippet[] = [];
  const scripts = new Map<string | undefined, Snippet>();
  const invokers: Component[] = [];
  const parameters = new Map<string | undefined, Component[]>();
  for (const component of reader.components()) {
    const { routine, values } = component;
    const code = new ComponentCode(file, values);
    hasComponents = true;
    snippets.push(...code.snippets());
    if (routine.endsWith("_INSTALL_SCRIPT")) addToScript(file, component, scripts);
    else if (routine === "CREATE_INVOKEAPI_COMP_PARAM")
      addTo(parameters, idOf(file, values.get("PAGE_PROCESS_ID") ?? values.get("WORKFLOW_ACTIVITY_ID")), component);
    else if (code.setting("PROCESS_TYPE", "ACTIVITY_TYPE") === "NATIVE_INVOKE_API") invokers.push(component);
  }
  for (const invoker of invokers) {
    const id = idOf(file, invoker.values.get("ID"));
    const { branch } = new ComponentCode(file, invoker.values);
    for (const call of invokedCall(file, invoker, parameters.get(id) ?? [])) snippets.push({ ...call, branch });
    parameters.delete(id);
  }
  return { hasComponents, snippets: [...snippets, ...scripts.values()], generated: reader.generated };
}

/**
 * The text with NULL in the place of each of these statements, and all else where it was. Their facts would be five
 * times the size of the export. One stays if it holds a comment for us, or its first line has no room for the word.
 */
export function withoutStatements(file: string, statements: readonly Span[]): string {
  const parts: string[] = [];
  let at = 0;
  for (const { start, end } of statements) {
    const statement = file.slice(start, end);
    if (statement.includes("plsql-review-") || !/^.{4}/.test(statement)) continue;
    const blank = statement.replace(/[^\r\n]+/g, (line) => " ".repeat(line.length));
    parts.push(file.slice(at, start), "null", blank.slice("null".length));
    at = end;
  }
  return parts.join("") + file.slice(at);
}
