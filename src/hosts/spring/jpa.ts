// JPA and Spring Data. Whether parameters go by name or by position depends on Hibernate's version, so only names are judged.
import type { Node } from "../../syntax/runtime/tree.js";
import { countUnknownText } from "../host.js";
import { annotationsOf } from "../java/syntax.js";
import { addListedCall } from "../program/listed-calls.js";
import type { Program } from "../program/program.js";
import { textsOf } from "../program/texts.js";

function readNativeQuery(program: Program, sql: Node): void {
  const texts = textsOf(program);
  const text = texts.only(sql);
  if (text) texts.readText("spring", text);
  else countUnknownText(program.file.facts, "spring");
}

export function readJpa(program: Program): void {
  const addName = (name: Node | undefined): void => {
    if (name) addListedCall(program, { host: "spring", path: [name], traits: { nameOnly: true } });
  };
  for (const { name, values } of annotationsOf(
    program,
    /^(?:Procedure|NamedStoredProcedureQuery|Query|(?:Named)?NativeQuery)$/,
  )) {
    const sql = values.get("query") ?? values.get("value");
    if (name.includes("Procedure")) addName(values.get("procedureName") ?? values.get("value"));
    else if (sql && (name !== "Query" || program.textOf(values.get("nativeQuery")) === "true"))
      readNativeQuery(program, sql);
  }
  for (const call of program.callsOf(/^createStoredProcedure(?:Query|Call)$/)) addName(call.arguments[0]?.value);
}
