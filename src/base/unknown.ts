// The one way to say "we cannot tell". Whatever resolution leaves unchecked or unchanged carries one of these reasons,
// so that the user can be told why. Reports use their names, so those can be added to and never changed.

export const REASONS = {
  // The definition
  "not-declared": "Nothing in the repository declares the name.",
  "out-of-reach": "The name is defined only where this code may not see it, as in another schema or a later migration.",
  unreadable: "The definition is wrapped, is built in a string, or could not be read in full.",
  remote: "A synonym leads over a database link, or to a name that is filled in later.",
  "maybe-dropped": "A script may have dropped the object.",
  renamed: "The object was renamed, and it is not clear from which definition.",
  "copies-differ": "Several copies of the definition differ, and nothing tells which is installed.",
  "declared-twice": "The name has several declarations that are not overloads.",
  "no-specification": "The specification, which may declare the name, is missing.",
  "stale-body": "The body that holds the call was written for another version of its specification.",
  "partial-definition": "The repository may show only a part of the package or table.",
  "partial-type": "The object type, or one of its supertypes, is not fully known.",
  "special-routine": "Calls of this routine follow rules of their own, or `$IF` changes its parameters.",
  "oracle-release": "Another release of Oracle may have more routines or parameters than our list.",
  "partial-export": "An export of ALL_ARGUMENTS may leave out procedures without parameters.",
  "built-in": "The routine is a part of the language.",

  // The name
  "unknown-schema": "Nothing says that the qualifier is a schema of this repository.",
  "other-schema": "The qualifier probably names another schema than the one that has this definition.",
  "schema-or-object": "The qualifier may be a schema or an object.",
  substitution: "A substitution variable stands for a part of the call.",
  encoding: "A name may have been read in the wrong encoding.",
  conditional: "`$IF` decides whether the call or its declaration is compiled.",
  "unknown-type": "The type of the value is not known.",
  "maybe-no-call": "This may be no call, but a column, a qualifier, a cursor or an index into a collection.",

  // The arguments
  "special-arguments": "The argument list is not a plain one.",
  "explicit-self": "The call may pass the method its SELF as an argument.",
  "overload-unclear": "It is not clear which overload is meant.",
  driver: "The program or its driver may bind the arguments in another way.",
  tolerated: "SQL seems to accept this, though PL/SQL would not.",
  limit: "The code is past one of the stated limits.",

  // The rewrite
  "names-change-overload": "With named arguments, the call might reach another overload.",
  "not-writable": "The names cannot safely be written into the text that holds the call.",
  "no-names-in-sql": "SQL may not accept these names, or any names for this routine.",
  "function-index": "A function-based index serves only queries that spell the call as it does.",
} as const;

export type Reason = keyof typeof REASONS;

export interface Unknown {
  readonly kind: "unknown";
  readonly reason: Reason;
}

const UNKNOWNS = new Map(Object.keys(REASONS).map((reason) => [reason, { kind: "unknown", reason } as Unknown]));

/** Always the same object for one reason, so it costs nothing to make. */
export const unknown = (reason: Reason): Unknown => UNKNOWNS.get(reason) as Unknown;
