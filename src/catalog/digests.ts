// A digest tells whether two items declare the same things, wherever in their files they stand.
import { hash } from "node:crypto";
import { remember } from "../base/collections.js";

/** The fields of the facts that change when text above them does. `index` counts the file's references. */
const POSITIONS = new Set(["start", "line", "endLine", "index"]);
const digests = new WeakMap<object, string>();

/** Of a unit, a declaration or a list of them. */
export function digestOf(item: object): string {
  return remember(digests, item, () => {
    const json = JSON.stringify(item, (key, value: unknown) => (POSITIONS.has(key) ? undefined : value));
    return hash("sha1", json, "base64");
  });
}
