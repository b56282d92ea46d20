// What the scan and the parser both learn of a command, from its first words.

/** Units of different groups can share a name. `schema`, `include`, `setting` and `sign` are listed by the scan alone. */
export type UnitGroup =
  | "object"
  | "body"
  | "synonym"
  | "trigger"
  | "index"
  | "alteration"
  | "drop"
  | "constant"
  | "schema"
  | "include"
  | "setting"
  | "sign";

/** What a DROP names. A RENAME takes away a `name`, which may be a table's, a view's or a synonym's. */
export type Dropped = "package" | "type" | "routine" | "table" | "body" | "trigger" | "synonym" | "name";

/** What the first words of a command tell. */
export interface CommandFacts {
  group: UnitGroup;
  name: string;
  schema?: string;
  drops?: Dropped;
  /** The name that a RENAME takes the object from. */
  formerName?: string;
  /** A public synonym, or the DROP of one. Its `schema` is that of whoever creates it. */
  isPublic?: true;
  /** IF NOT EXISTS */
  ifAbsent?: true;
}

/** Something in one file that bears on how others may be edited. The scan lists it beside the units. */
export interface Sign extends CommandFacts {
  /** What a job's text is compared with, as a pattern of LIKE. Absent where that could be any text. */
  pattern?: string;
  /** The value of one of Flyway's settings. */
  setting?: string;
}
