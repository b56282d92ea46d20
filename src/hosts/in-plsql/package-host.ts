import type { HostName } from "../../model/facts.js";
import type { MemberMention } from "../../syntax/scan/possible-calls.js";
import type { Snippet } from "./snippet.js";
import type { Value } from "./values.js";

/** Its names are in upper case. */
export interface PackageCall {
  owner: string;
  routine: string;
  positional: Value[];
  named: Map<string, Value>;
}

/** A package of Oracle's, some of whose routines take code as text. */
export interface PackageHost {
  name: HostName;
  /** The places that name such a routine. */
  mentionsIn(file: string): MemberMention[];
  snippetsOf(file: string, call: PackageCall): Snippet[];
  /** Whether a tool wrote the file, so that an edit would be lost at the next export. */
  isGenerated?(file: string): boolean;
}
