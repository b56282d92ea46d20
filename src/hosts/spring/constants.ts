// String constants that other Java files may use for the name of a routine or a parameter.
import type { Heading } from "../../model/heading.js";
import type { Program } from "../program/program.js";

export interface ConstantHeading extends Heading {
  /** A review looks for the constant's name too, when it looks for the callers of this. */
  value: string;
}

const CONSTANT = /\bString\s+([A-Z][A-Z\d_]*)\s*=\s*"([A-Za-z][\w$#.]{0,200})"\s*;/g;

export function constantHeadings(text: string): ConstantHeading[] {
  // The copies keep V8 from holding the whole text alive behind a slice of it.
  return [...text.matchAll(CONSTANT)].map(([, name = "", value = ""]) => ({
    group: "constant",
    name: ` ${name}`.slice(1),
    value: ` ${value}`.slice(1),
  }));
}

/** Each becomes a unit whose `text` is its value, and whose `target` is its class. */
export function readConstants(program: Program): void {
  const { text, facts, lines } = program.file;
  const listed = new Set(constantHeadings(text).map(({ name, value }) => `${name} "${value}"`));
  for (const { name, initial, field, region } of program.variables) {
    const [key, value] = [program.textOf(name), program.textOf(initial)];
    if (!field?.isFixed || field.isPrivate || !listed.has(`${key} ${value}`)) continue;
    const { start } = name;
    facts.units.push({
      kind: "sealed",
      group: "constant",
      name: key,
      text: value.slice(1, -1),
      target: [program.nameOfClass(region)],
      start,
      line: lines.lineAt(start),
      declarations: [],
    });
  }
}
