/** A tool or a driver through which PL/SQL is called. src/hosts/table.ts has an entry for each. */
export type HostName =
  "jdbc" | "mybatis" | "spring" | "apex" | "ords" | "scheduler" | "liquibase" | "python" | "node" | "dotnet";

/** Which way a program lets the value of one argument travel. */
export interface BindMode {
  /** Where the argument starts. */
  start: number;
  mode: "in" | "out" | "in out";
}

/** A constant of another file, which supplies one name of a reference. */
export interface ConstantUse {
  /** What stands for the name until `linkFacts` fills it in. */
  placeholder: string;
  name: string;
  /** The classes that may declare it. */
  owners: string[];
}

/** What holds for a reference because of the string, the mapper or the program that it stands in. */
export interface HostTraits {
  /** `plsql` is dynamic SQL. */
  host?: HostName | "plsql";
  /** It must not be edited: the text is generated, has a use that is out of sight, or is no SQL at all. */
  frozen?: true;
  /** Where it is `frozen` because of another file: what that file shows. */
  otherReader?: "database" | "job" | "mock";
  /** It stands in a query or in DML, which a library may parse on its way. So `=>` is offered, and never written unasked. */
  offered?: true;
  /** Where the length of the text is limited: the bytes by which each argument may grow. */
  room?: number;
  /** No second database gets this text, whichever the repository has. */
  forOracleAlone?: true;
  /** The whole text of the job that it stands in, by which other code may look that job up. */
  jobText?: string;
  /** How a double quote is written in the string that holds it, where not as itself. `null` if there is no one way. */
  doubleQuote?: string | null;
  /** The program may bind these arguments by name or by position, so only what fails both ways is a fault. */
  unordered?: true;
  /** It stands for one name that the program binds, and says nothing of the other arguments. */
  boundByName?: true;
  /** Only the routine's name is known: not its arguments, nor whether it is meant to be a function. */
  nameOnly?: true;
  /**
   * The program builds the call from the database's own list of parameters, and ignores names that are not on it.
   * `names` are all that it mentions. Where the values that it sends are known, by `names` or by their `count`,
   * it demands one for every IN parameter, defaults or not.
   */
  fromMetadata?: { names: string[]; sends?: "names" | { count: number } };
  /** The driver can be set up, in another file, to add the OUT cursors that the program leaves out. */
  mayOmitCursors?: true;
  /** For the arguments of which it is known for sure. */
  bindModes?: BindMode[];
  constants?: ConstantUse[];
}
