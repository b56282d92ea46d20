// Finds the SQL and PL/SQL that Java code hands to JDBC.
import { type Argument, UNKNOWN_EXPRESSION } from "../../model/facts.js";
import { Lexer } from "../../syntax/lexer.js";
import { nameKey } from "../../syntax/names.js";
import { countUnknownText, type HostFile } from "../host.js";
import { java, modifiersOf } from "../java/syntax.js";
import { listedName } from "../program/listed-calls.js";
import { type Program, programOf } from "../program/program.js";
import type { Variable } from "../program/syntax.js";
import { type KnownText, textsOf } from "../program/texts.js";
import { boundNames, dropArguments } from "../sql/references.js";
import { isCallEscape } from "../sql/statement.js";
import { type Binds, bindsOf, UNSEEN_BINDS } from "./binds.js";
import { passesCollection } from "./collections.js";
import { TAKES_SQL } from "./entry.js";

const SENDS_SQL = new RegExp(`^(?:${TAKES_SQL})$`);
/** `execute` and `update` are common names, and these are not. */
const SURELY_SENDS_SQL = /^(?:prepare|create|queryFor)/;

/** As in `(?, ?)`. */
function hasListOfBinds(code: string): boolean {
  for (const lexer = new Lexer(code); !lexer.isDone;) {
    if (!lexer.take("(")) lexer.next();
    else while (lexer.take("?")) if (!lexer.take(",") && lexer.is(")")) return true;
  }
  return false;
}

function readText(program: Program, text: KnownText, binds: Binds): void {
  const [only, ...others] = textsOf(program).readText("jdbc", text, {
    goesOutOfSight: !binds.byPosition || !binds.isAllInSight,
    modeOf: binds.modeOf,
    annotate: (reference) => {
      if (passesCollection(program, reference)) dropArguments(reference);
    },
  });
  // The driver can tie names to parameters only in a lone call whose arguments are all `?`.
  if (binds.byPosition || !only || others.length > 0 || !hasListOfBinds(text.code.text)) return;
  only.unordered = true;
  for (const { node, isOutput } of binds.names) {
    const name = isOutput && only.use === "value" ? undefined : listedName(program, node);
    if (!name) continue;
    const { start, end } = node;
    const argument: Argument = {
      start,
      end,
      name: { name: nameKey(name.text), text: name.text, start, end },
      value: UNKNOWN_EXPRESSION,
    };
    const constants = [...text.constants, ...name.constants];
    program.file.facts.references.push(
      ...boundNames({ ...only, constants: constants.length > 0 ? constants : undefined }, [argument]),
    );
  }
}

/** A constant that other files can see, and that this one never mentions again. */
function isForOtherFiles(program: Program, variable: Variable): boolean {
  if (!variable.field?.isFixed || variable.field.isPrivate) return false;
  const declaration = program.enclosing(variable.name, /_declaration$/);
  const isStatic = declaration.type === "constant_declaration" || modifiersOf(declaration).includes("static");
  return isStatic && program.usesOf(variable).length === 0 && program.isSound(variable.name);
}

export function read(file: HostFile): void {
  const program = programOf(file, java);
  const texts = textsOf(program);
  for (const call of program.callsOf(SENDS_SQL)) {
    const sql = call.arguments[0]?.value;
    const known = texts.of(sql);
    if (!known && (SURELY_SENDS_SQL.test(call.method) || program.termOf(sql)?.kind === "text"))
      countUnknownText(file.facts, "jdbc");
    for (const text of known ?? []) readText(program, text, bindsOf(program, call));
  }
  // A whole escape can only be meant for JDBC, though what sends and binds it is out of sight.
  for (const { initial } of program.variables.filter((variable) => isForOtherFiles(program, variable))) {
    for (const text of texts.of(initial) ?? []) if (isCallEscape(text.code)) readText(program, text, UNSEEN_BINDS);
  }
}
