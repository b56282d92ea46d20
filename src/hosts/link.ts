// Adds to a file's facts what other files say: the names that it takes from their constants, and who else reads its texts.
import { remember } from "../base/collections.js";
import type { Argument, ConstantUse, FileFacts, Reference, Step, Unit, UnitGroup } from "../model/facts.js";
import { nameKey } from "../syntax/names.js";
import { countUnknownText } from "./host.js";
import { type FindSigns, mayHaveOtherReaders, restrictEditsForOtherReaders } from "./other-readers.js";
import { dropArguments, makeUnresolvable, namesIn } from "./sql/references.js";

/** The units of that name in any file. */
export type FindUnits = (group: UnitGroup, name: string) => Promise<{ path: string; unit: Unit }[]>;

/** By placeholder: the parts of the name that the constant holds, or nothing where that is not known. */
type Values = Map<string, string[] | undefined>;

async function valueOf({ name, owners }: ConstantUse, find: FindUnits): Promise<string[] | undefined> {
  const found = await find("constant", name.toUpperCase());
  const [only, rival] = new Set(
    found.filter(({ unit }) => owners.includes(unit.target?.[0] ?? "")).map(({ unit }) => unit.text),
  );
  return only !== undefined && rival === undefined ? namesIn(only) : undefined;
}

/** Returns whether all of its constants are known. */
function fillIn(reference: Reference, values: Values): boolean {
  const known = { path: true, parameters: true };
  const parameter = (placeholder: string): string | undefined => {
    const [text, more] = values.get(placeholder) ?? [];
    if (values.has(placeholder) && (!text || more)) known.parameters = false;
    return text;
  };
  const fillArgument = (argument: Argument): Argument => {
    const text = argument.name && parameter(argument.name.name);
    return text && argument.name ? { ...argument, name: { ...argument.name, name: nameKey(text), text } } : argument;
  };
  reference.steps = reference.steps.flatMap((step): Step[] => {
    const parts = values.get(step.name ?? "");
    if (!parts && values.has(step.name ?? "")) known.path = false;
    const names = parts?.map(nameKey) ?? [step.name];
    return names.map((name, at) => ({
      ...step,
      name,
      arguments: at === names.length - 1 ? step.arguments?.map(fillArgument) : undefined,
    }));
  });
  const { fromMetadata } = reference;
  if (fromMetadata)
    reference.fromMetadata = {
      ...fromMetadata,
      names: fromMetadata.names.map((name) => nameKey(parameter(name) ?? name)),
    };
  if (!known.path || (!known.parameters && reference.boundByName)) makeUnresolvable(reference);
  else if (!known.parameters) dropArguments(reference);
  return known.path && known.parameters;
}

/** The facts themselves are shared between snapshots, so this changes only a copy. */
export async function linkFacts(facts: FileFacts, find: FindUnits, findSigns: FindSigns): Promise<FileFacts> {
  if (!facts.references.some((reference) => reference.constants ?? mayHaveOtherReaders(reference))) return facts;
  const linked: FileFacts = { ...facts, references: [], unknownTexts: facts.unknownTexts && { ...facts.unknownTexts } };
  const lookUps = new Map<string, Promise<string[] | undefined>>();
  for (const { constants, ...reference } of facts.references) {
    const values: Values = new Map();
    for (const use of constants ?? [])
      values.set(use.placeholder, await remember(lookUps, use.placeholder, () => valueOf(use, find)));
    const { host, boundByName } = reference;
    if (constants && !fillIn(reference, values) && !boundByName && host && host !== "plsql")
      countUnknownText(linked, host);
    if (mayHaveOtherReaders(reference)) restrictEditsForOtherReaders(reference, findSigns);
    linked.references.push(reference);
  }
  return linked;
}
