// The words of a program or a mapper, where no more than their likeness to others is of interest.
import type { Call } from "../../../resolve/calls/binding.js";
import { hostName, sharedVariable, type Variable } from "./flow.js";

export const wordsOf = (text: string): string[] => text.match(/[\p{L}\d_]+|\S/gu) ?? [];

export const namesIn = (text: string): string[] => (text.match(/[\p{L}_][\p{L}\d_]*/gu) ?? []).map(hostName);

/** What `#{order.total,jdbcType=NUMERIC}` and iBATIS's `#total:NUMERIC#` take from the object that a program passes. */
export function propertiesOf({ arguments: given }: Call, text: string): Variable[] {
  const paths = given.flatMap(({ start, end }) => text.slice(start, end).match(/(?<=[#$]\{?\s*)[\w.]+/g) ?? []);
  return paths.flatMap(namesIn).map(sharedVariable);
}
