// Calls that a program spells in its own syntax: a routine's name in one place, and a list of values in another.
import {
  type Argument,
  type BindMode,
  type ConstantUse,
  type HostName,
  type HostTraits,
  type Reference,
  UNKNOWN_EXPRESSION,
} from "../../model/facts.js";
import type { Span } from "../../source/span.js";
import { nameKey } from "../../syntax/names.js";
import type { Node } from "../../syntax/runtime/tree.js";
import { countUnknownText, stopIfOutOfTime } from "../host.js";
import { boundNames, namesIn } from "../sql/references.js";
import type { Program } from "./program.js";
import { textsOf } from "./texts.js";

export interface ListedName extends Span {
  text: string;
  constants: ConstantUse[];
}

export interface ListedArgument extends Span {
  name?: ListedName;
  mode?: BindMode["mode"];
}

export interface ListedCall {
  host: HostName;
  /** The parts of the routine's name, such as a package and its member. The call stands at the last. */
  path: Node[];
  isFunction?: boolean;
  /** Absent where they are not all known. */
  arguments?: ListedArgument[];
  /** Arguments of which only the name is to be judged. */
  names?: ListedArgument[];
  traits?: HostTraits;
}

/** The name of a parameter, where the expression surely holds one. */
export function listedName(program: Program, node: Node | undefined): ListedName | undefined {
  const known = textsOf(program).only(node);
  const [text, more] = namesIn(known?.code.text.replace(/^:/, "") ?? "") ?? [];
  return node && known && text && !more
    ? { start: node.start, end: node.end, text, constants: known.constants }
    : undefined;
}

function argumentOf({ start, end, name }: ListedArgument): Argument {
  return {
    start,
    end,
    value: UNKNOWN_EXPRESSION,
    name: name && { name: nameKey(name.text), text: name.text, start: name.start, end: name.end },
  };
}

/** Adds the call to the file's facts, or counts it as not fully known. */
export function addListedCall(program: Program, call: ListedCall): void {
  const { host, path, isFunction, arguments: given, names = [], traits } = call;
  stopIfOutOfTime();
  const { facts } = program.file;
  const texts = textsOf(program);
  const qualifiers = path.slice(0, -1).map((node) => texts.only(node));
  const { start, end } = path.at(-1) as Node;
  const listed = [...(given ?? []), ...names];
  const bindModes = listed.flatMap(({ start, mode }) => (mode ? [{ start, mode }] : []));
  const ownNames = qualifiers.includes(undefined) ? undefined : texts.of(path.at(-1));
  let isKnown = ownNames !== undefined && (given !== undefined || traits?.nameOnly === true);
  for (const own of ownNames ?? []) {
    const parts = [...qualifiers, own];
    const words = namesIn(parts.map((part) => part?.code.text).join("."));
    isKnown &&= words !== undefined;
    if (!words) continue;
    const constants = [...parts, ...listed.map(({ name }) => name)].flatMap((part) => part?.constants ?? []);
    // Which of two names goes with which arguments may depend on one condition.
    const isSure = ownNames?.length === 1;
    const reference: Reference = {
      scope: facts.scopes.push({ labels: [], declarations: [] }) - 1,
      use: isFunction ? "value" : "statement",
      start,
      steps: words.map((word, at) => ({
        start,
        end,
        name: nameKey(word),
        arguments: at < words.length - 1 ? undefined : isSure ? (given ?? []).map(argumentOf) : [],
      })),
      host,
      frozen: true,
      nameOnly: given && isSure ? undefined : true,
      bindModes: bindModes.length > 0 ? bindModes : undefined,
      constants: constants.length > 0 ? constants : undefined,
      ...traits,
    };
    texts.makeUnresolvableIfCreatedHere(reference);
    facts.references.push(reference, ...boundNames(reference, isSure ? names.map(argumentOf) : []));
  }
  if (!isKnown) countUnknownText(facts, host);
}
