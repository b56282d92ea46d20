// Spring and JPA turn `:ids` into `?, ?, ?` where its value is a collection, so that it stands for several arguments.
import { remember } from "../../base/collections.js";
import type { Reference } from "../../model/facts.js";
import type { Node } from "../../syntax/runtime/tree.js";
import type { Program } from "../program/program.js";
import { simpleName } from "../program/syntax.js";
import { textsOf } from "../program/texts.js";

const TAKES_NAMED_VALUES = /^(?:of|singletonMap|entry|put|addValue|setParameter(?:List)?)$/;
const COLLECTION = /^(?:\w*(?:List|Set)|Collection|Iterable)$/;
const MAKES_COLLECTION = /^(?:asList|singleton(?:List)?|to(?:List|Set)|keySet)$/;

const bindsByProgram = new WeakMap<Program, Set<string>>();

function isCollection(program: Program, node: Node): boolean {
  const term = program.termOf(program.soleValue(node));
  if (term?.kind === "call" && MAKES_COLLECTION.test(term.method)) return true;
  const made = term?.kind === "new" ? term.type : term?.kind === "call" ? program.textOf(term.receiver) : "";
  const declared = program.variableOf(node)?.type ?? "";
  return COLLECTION.test(made) || COLLECTION.test(simpleName(declared));
}

/** Each `:name` that the file anywhere pairs with a collection, as in `addValue("name", list)`. */
function collectionBinds(program: Program): Set<string> {
  const lists = program.nodes.flatMap((node) => {
    const term = program.termOf(node);
    const takesValues =
      term?.kind === "call"
        ? TAKES_NAMED_VALUES.test(term.method)
        : term?.kind === "new" && term.type.endsWith("Source");
    return takesValues && term && "arguments" in term ? [term.arguments] : [];
  });
  const names = lists.flatMap((given) =>
    given.flatMap(({ value }, at) =>
      at % 2 === 1 && isCollection(program, value)
        ? (textsOf(program).only(given[at - 1]?.value)?.code.text ?? [])
        : [],
    ),
  );
  return new Set(names.map((name) => `:${name}`));
}

export function passesCollection(program: Program, { steps }: Reference): boolean {
  return (steps.at(-1)?.arguments ?? [])
    .map((argument) => program.textOf(argument))
    .some(
      (text) => text.startsWith(":") && remember(bindsByProgram, program, () => collectionBinds(program)).has(text),
    );
}
