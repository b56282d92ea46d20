// One row of the API table. The library exports this type.
import type { Item } from "../diff/public-items.js";
import type { Breaks } from "./breakage.js";

/** A public item that a change adds, removes or alters. `review --format json` prints these fields as they are. */
export interface ApiChange {
  /** Such as `billing.refund`. Overloads share it. */
  name: string;
  kind: Item["kind"];
  change: "added" | "removed" | "altered";
  /** The declaration on one line. */
  old?: string;
  new?: string;
  breaks: Breaks;
  /** How many places of the head use it, the broken ones included. */
  uses: number;
  /** For each default that has changed, how many calls leave that argument out. */
  changedDefaults: { parameter: string; calls: number }[];
  /** Where it is declared: in the head, or if it is removed, in the base. */
  path: string;
  line: number;
}
