import type { Call } from "../../resolve/calls/binding.js";
import type { Lines } from "../../source/lines.js";
import { excerpt } from "../phrases.js";

/** An argument's text, or its number where a host only implies it. */
export function argumentName(lines: Lines, call: Call, at: number): string {
  const argument = call.arguments[at];
  return argument && argument.end > argument.start ? excerpt(lines, argument) : `argument ${at + 1}`;
}
