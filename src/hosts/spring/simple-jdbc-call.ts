// SimpleJdbcCall. By default it asks the database for the routine's parameters, and sends a value for each of them.
import { distinctBy } from "../../base/collections.js";
import type { HostTraits } from "../../model/facts.js";
import { nameKey } from "../../syntax/names.js";
import { countUnknownText } from "../host.js";
import { addListedCall, type ListedArgument, type ListedCall } from "../program/listed-calls.js";
import type { Program } from "../program/program.js";
import type { CallTerm } from "../program/syntax.js";
import { configuredBy } from "./configured.js";
import { allKnown, declaredBy, namedAt, sentBy } from "./parameters.js";

const FLUENT = /^(?:with(?:out)?[A-Z]\w*|declareParameters|useInParameterNames|returningResultSet)$/;
const NAMES_ROUTINE = /^(?:with(?:Procedure|Function)|setProcedure)Name$/;
const SETS_UP = /^(?:with|set|declare|useIn|returning|addDeclared)/;

type Call = Pick<ListedCall, "host" | "path" | "isFunction">;

function declaredIn(program: Program, calls: CallTerm[]): ListedArgument[] | undefined {
  const parameters = calls
    .filter(({ method }) => /^(?:declareParameters|addDeclaredParameter)$/.test(method))
    .flatMap((call) => declaredBy(program, call));
  const cursors = calls
    .filter(({ method }) => /^(?:returningResultSet|addDeclaredRowMapper)$/.test(method))
    .map((call) => namedAt(program, call.arguments[0]?.value, "out"));
  const declared = allKnown([...parameters, ...cursors]);
  // Spring keeps one parameter of each name. Two constants of another file may differ in all but their own names.
  const keyOf = ({ name }: ListedArgument): string | undefined =>
    name && (name.constants[0]?.name ?? nameKey(name.text));
  return declared?.every(keyOf) ? distinctBy(declared, keyOf) : undefined;
}

function addFromMetadata(
  program: Program,
  call: Call,
  names: ListedArgument[],
  sends?: NonNullable<HostTraits["fromMetadata"]>["sends"],
): void {
  // A function's result is declared as an OUT parameter, under any name.
  const judged = names.filter(({ mode }) => !call.isFunction || mode !== "out");
  const fromMetadata = { names: names.map(({ name }) => nameKey(name?.text ?? "")), sends };
  addListedCall(program, { ...call, arguments: [], names: judged, traits: { fromMetadata } });
}

function readCall(program: Program, naming: CallTerm): void {
  const { type, calls, isOpen, isMixed } = configuredBy(program, naming, FLUENT);
  const all = (method: RegExp): CallTerm[] => calls.filter((call) => method.test(call.method));
  const has = (option: string, setter: string, value: string): boolean =>
    calls.some(
      ({ method, arguments: [first] }) =>
        method === option || (method === setter && program.textOf(first?.value) === value),
    );
  const qualifiers = [all(/^(?:with|set)SchemaName$/), all(/^(?:with|set)CatalogName$/)];
  const isOwn = type === "SimpleJdbcCall";
  // Other libraries have methods of these names too, and a class that is out of sight may set the package.
  const isSpring = isOwn || calls.some(({ method }) => /^(?:withCatalogName|declareParameters)$/.test(method));
  if (!isSpring) return;
  const path = allKnown([...qualifiers.flat(), naming].map((call) => call.arguments[0]?.value));
  const isNamedOnce =
    all(NAMES_ROUTINE).length === 1 &&
    qualifiers.every((some) => some.length < 2 && some.every(({ node }) => program.runsWith(node, naming.node)));
  if (!path || isMixed || !isNamedOnce || (!isOwn && qualifiers[1]?.length === 0))
    return countUnknownText(program.file.facts, "spring");

  const isFunction =
    naming.method === "withFunctionName" ||
    has("withReturnValue", "setFunction", "true") ||
    has("", "setReturnValueRequired", "true");
  const call: Call = { host: "spring", path, isFunction };
  const isByName = has("withNamedBinding", "setNamedBinding", "true");
  const isByHand = has("withoutProcedureColumnMetaDataAccess", "setAccessCallParameterMetaData", "false");
  const isSure =
    all(SETS_UP).every(({ node }) => program.runsWith(node, naming.node)) &&
    all(/^(?:use|set)InParameterNames$/).length === 0;
  const declared = isSure && (isOwn || isByName) ? declaredIn(program, calls) : undefined;
  if (!declared) return addListedCall(program, call);
  if (isByHand) {
    const given = declared.slice(isFunction ? 1 : 0);
    if (isOwn && !isOpen)
      addListedCall(program, {
        ...call,
        arguments: isByName ? given : given.map((one) => ({ ...one, name: undefined })),
      });
    else addListedCall(program, { ...call, names: isByName ? given : [] });
    return;
  }
  addFromMetadata(program, call, declared);
  for (const execute of isOwn && !isOpen ? all(/^execute(?:Function|Object)?$/) : []) {
    const sent = sentBy(program, execute);
    if (typeof sent === "number") addFromMetadata(program, call, [], { count: sent });
    else if (sent) addFromMetadata(program, call, sent, "names");
    else countUnknownText(program.file.facts, "spring");
  }
}

export function readSimpleJdbcCalls(program: Program): void {
  for (const naming of program.callsOf(NAMES_ROUTINE)) readCall(program, naming);
}
