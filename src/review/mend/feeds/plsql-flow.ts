// What each statement of PL/SQL reads and writes, and what feeds a call in it.
import { countLeading, groupBy } from "../../../base/collections.js";
import type { FileFacts, Parameter, Reference } from "../../../model/facts.js";
import type { CallSite } from "../../../resolve/call-sites.js";
import type { Call } from "../../../resolve/calls/binding.js";
import type { Span } from "../../../source/span.js";
import { placeholdersIn } from "../../../syntax/lexer.js";
import { wordSet } from "../../../syntax/names.js";
import type { Parsed } from "../../../syntax/plsql/parse.js";
import type { Token } from "../../../syntax/tokens.js";
import {
  byVariable,
  type Flow,
  keyOf,
  newStatement,
  noteCalls,
  sharedVariable,
  type Sources,
  type Statement,
  statementAt,
  SUBSTITUTED,
  type Variable,
} from "./flow.js";
import {
  cutEmbedded,
  declarationsIn,
  type Declared,
  type Region,
  regionsIn,
  StatementCutter,
  type StatementTokens,
  stringsOfArguments,
  tokensIn,
  tokensInside,
  withEntitiesDecoded,
} from "./plsql-statements.js";

/** A dotted name among the tokens of a statement, from index `first` to `last`. */
interface Path {
  names: string[];
  first: number;
  last: number;
}

const CONDITIONS = wordSet("IF ELSIF WHEN CASE WHILE");
const NO_VARIABLES = wordSet("NULL TRUE FALSE SYSDATE SYSTIMESTAMP USER OUT IN");
const BEFORE_TARGET = wordSet("FOR OPEN OUT DEFINE DEF");
const AFTER_TARGETS = wordSet("FROM USING LIMIT");
const NO_CALLS = wordSet("RETURN IF ELSIF WHEN CASE WHILE FOR INSERT VALUES");
const ARGUMENT_STARTS = wordSet("( , =>");
const ARGUMENT_ENDS = wordSet(") ,");
const NO_VALUE_ENDS = wordSet("( , . SELECT DISTINCT BY");
/** These give a scheduler's job the values that it passes by position. */
const JOB_SETTERS = wordSet(
  "SET_JOB_ARGUMENT_VALUE SET_JOB_ANYDATA_VALUE DEFINE_PROGRAM_ARGUMENT DEFINE_ANYDATA_ARGUMENT DEFINE_METADATA_ARGUMENT",
);
const JOB_NAMES = wordSet("JOB_NAME PROGRAM_NAME");
/** In a trigger's `referencing old as a`, these come before the name that is defined. */
const ROWS_OF_TRIGGER = wordSet("OLD NEW PARENT");

/** In words and in strings. Each has its value from a DEFINE, or from the tool that runs the script. */
function substitutedIn(all: readonly Token[]): Variable[] {
  return all
    .flatMap(({ text }) => placeholdersIn(text))
    .flatMap((name) => [name, SUBSTITUTED + name].map(sharedVariable));
}

/** In `rows(1).total`, the field is no path of its own. */
function pathsIn(all: readonly Token[]): Path[] {
  const paths: Path[] = [];
  for (const [at, { kind, key }] of all.entries()) {
    if (kind !== "word" || all[at + 1]?.key === "=>" || NO_VARIABLES.has(key) || !Number.isNaN(Number(key))) continue;
    // `&total.` reads what `define total` wrote.
    const name = key.startsWith("&") ? key.replaceAll("&", "").replace(".", "") : key;
    const open = paths.at(-1);
    if (open?.last === at - 2 && all[at - 1]?.key === ".") {
      open.names.push(name);
      open.last = at;
    } else if (all[at - 1]?.key !== "." || all[at - 2]?.key !== ")") paths.push({ names: [name], first: at, last: at });
  }
  return paths;
}

/** The index of the token after the path, and after any subscripts and fields that follow it. */
function indexPast(all: readonly Token[], { last }: Path): number {
  let at = last + 1;
  for (let depth = 0; depth > 0 || all[at]?.key === "(" || all[at]?.key === "." || all[at - 1]?.key === "."; at++) {
    if (at >= all.length) break;
    depth += Number(all[at]?.key === "(") - Number(all[at]?.key === ")");
  }
  return at;
}

/** The jobs and programs that a call of the scheduler names, as variables that its statements share. */
function jobsIn(all: readonly Token[]): Variable[] {
  const isJob = (at: number): boolean =>
    all[at - 1]?.key === "=>"
      ? JOB_NAMES.has(all[at - 2]?.key ?? "")
      : all[at - 4]?.key === "DBMS_SCHEDULER" && all[at + 1]?.key !== "=>";
  return all.flatMap(({ key }, at) => (isJob(at) ? [sharedVariable(`JOB ${key.toUpperCase()}`)] : []));
}

/** In a query, an argument may be an alias that another part of the statement gives a meaning. */
export function aliasesIn(words: readonly string[], names: ReadonlySet<string>): string[] {
  return words.flatMap((word, at) => {
    const isAlias = names.has(word) && [",", "FROM"].includes(words[at + 1] ?? "");
    if (!isAlias || NO_VALUE_ENDS.has(words[at - 1] ?? "")) return [];
    const end = words[at - 1] === "AS" ? at - 1 : at;
    let start = end;
    for (let depth = 0; start > 0 && (depth > 0 || ![",", "SELECT"].includes(words[start - 1] ?? "")); start--)
      depth += Number(words[start - 1] === ")") - Number(words[start - 1] === "(");
    return [...words.slice(start, end), word];
  });
}

const isInString = ({ host }: Reference): boolean => host === "apex" || host === "ords" || host === "scheduler";

export class PlsqlFlow implements Flow {
  readonly statements: Statement[];
  private readonly tokens: Token[];
  private readonly declared: Map<number, Declared>;
  private readonly regionAt: (offset: number) => Region;
  /** The region's start and the name, for each variable that a region declares. */
  private readonly locals = new Set<string>();
  /** By the offset of an argument's value: the mode of the parameter that it reaches. */
  private readonly modes = new Map<number, Parameter["mode"]>();
  /** Statements that a loop, a GOTO or a call of a nested routine can run again after a later one. */
  private readonly repeated = new Set<Statement>();
  private readonly jobs: { span: Span; variables: Variable[] }[] = [];
  private readers?: Map<string, Statement[]>;

  /**
   * `code` is where the file holds PL/SQL, and `trees` are the file's, unless it is XML.
   * Without `sites`, any variable that a procedure is given may be written.
   */
  constructor(
    text: string,
    facts: FileFacts,
    code: readonly Span[],
    trees: readonly Parsed[] | undefined,
    sites: readonly CallSite[] = [],
  ) {
    this.declared = declarationsIn(facts);
    const cutter = trees && new StatementCutter(trees, this.declared);
    const outer = code
      .map((span) => tokensIn(text, span))
      .flatMap((all) => cutter?.cut(all) ?? cutEmbedded(text, withEntitiesDecoded(all), this.declared));
    const inStringsOfCalls = facts.references.filter(isInString).sort((a, b) => a.start - b.start);
    const groups = outer.flatMap((group) => {
      const span = spanOf(group.tokens);
      const next = inStringsOfCalls[countLeading(inStringsOfCalls, ({ start }) => start < span.start)];
      if (!next || next.start >= span.end) return [group];
      this.jobs.push({ span, variables: jobsIn(group.tokens) });
      return stringsOfArguments(group.tokens).flatMap((all) => cutEmbedded(text, all, this.declared));
    });
    this.tokens = groups.flatMap(({ tokens }) => tokens);
    this.regionAt = regionsIn(facts, outer);
    for (const { start, key } of this.tokens) {
      const region = this.declared.has(start) ? this.regionAt(start) : undefined;
      const isVariable = this.declared.get(start) !== "routine";
      if (region && !region.isShared && isVariable) this.locals.add(`${region.start} ${key}`);
    }
    for (const { first: call } of sites) this.noteModes(call);
    this.statements = groups.map((group) => this.read(group));
    noteCalls(this.statements, facts.references);
    this.noteRepeated();
  }

  /** The statements from this routine's name to the end of its region. */
  bodyAt(start: number): Statement[] {
    const region = this.regionAt(start);
    const from = countLeading(this.statements, (statement) => statement.start < start);
    const isBefore = (statement: Statement): boolean => this.regionAt(statement.start).start <= region.start;
    return this.statements.slice(from, countLeading(this.statements, isBefore));
  }

  sourcesOf(call: Call): Sources {
    const own = statementAt(this.statements, call.nameStart);
    if (!own) return { statements: this.statements, inputs: [] };
    const horizon = this.repeated.has(own) ? undefined : own.end;
    if (call.reference.host === "plsql") {
      this.readers ??= byVariable(this.statements, ({ reads }) => reads);
      const holders = own.words.includes("IMMEDIATE") ? [] : own.writes;
      const runners = holders.flatMap((variable) => this.readers?.get(keyOf(variable)) ?? []);
      const isRunHere = runners.length === 0;
      return {
        statements: [own, ...runners],
        inputs: [],
        outputs: own.writes,
        horizon: isRunHere ? horizon : undefined,
      };
    }
    // Where the tokens have gone out of step with the facts, nothing finer than the whole file can be trusted.
    if (!call.reference.host && this.tokensOf({ start: call.nameStart, end: call.nameStart + 1 }).length === 0)
      return { statements: this.statements, inputs: [] };
    const variablesOf = (isOutput: boolean): Variable[] =>
      call.arguments.flatMap((argument) => {
        const all = this.tokensOf(argument);
        const mode = this.modes.get(all[argument.name ? 2 : 0]?.start ?? -1) ?? "in out";
        return mode === (isOutput ? "in" : "out") ? [] : pathsIn(all).flatMap((path) => this.variablesOf(path, all));
      });
    const inputs = [...variablesOf(false), ...substitutedIn(call.arguments.flatMap((one) => this.tokensOf(one)))];
    const job = this.jobs.find(({ span }) => span.start <= call.nameStart && call.nameStart < span.end);
    return {
      statements: [],
      inputs: [...inputs, ...(job?.variables ?? [])],
      outputs: variablesOf(true),
      context: call.reference.inSql ? aliasesIn(own.words, new Set(inputs.map(({ name }) => name))) : [],
      goesByNames: true,
      horizon: job ? undefined : horizon,
    };
  }

  private tokensOf({ start, end }: Span): Token[] {
    const before = (offset: number): number => countLeading(this.tokens, (token) => token.start < offset);
    return this.tokens.slice(before(start), before(end));
  }

  private noteModes({ binding, arguments: given }: Call): void {
    if (binding.kind !== "resolved") return;
    for (const [at, argument] of given.entries()) {
      const [only, rival] = new Set(binding.fits.map(({ parameters }) => parameters[at]?.mode));
      const value = this.tokensOf(argument)[argument.name ? 2 : 0];
      if (value && only && !rival) this.modes.set(value.start, only);
    }
  }

  /** Which part of `a.b.c` is the variable cannot be told for one that is declared elsewhere, so each part counts. */
  private variablesOf({ names, first }: Path, all: readonly Token[]): Variable[] {
    const { start: local, routine } = this.regionAt((all[first] as Token).start);
    const [name = "", ...fields] = names.length > 1 && names[0] === routine.at(-1) ? names.slice(1) : names;
    return this.locals.has(`${local} ${name}`) ? [{ name, local, fields }] : names.map(sharedVariable);
  }

  private read({ tokens: all, isOpaque }: StatementTokens): Statement {
    const { key: opener, start } = all[0] as Token;
    const words = all.map(({ key }) => key);
    const statement = newStatement(spanOf(all), words, this.regionAt(start).routine);
    if (this.declared.get(start) === "parameter") statement.role = "parameter";
    else if (CONDITIONS.has(opener)) statement.role = "condition";
    const paths = pathsIn(all);
    const into = words.findLastIndex(
      (word, at) => word === "INTO" && !["INSERT", "MERGE"].includes(words[at - 1] ?? ""),
    );
    const intoEnd = words.findIndex((word, at) => at > into && AFTER_TARGETS.has(word));
    const callee = opener === "EXEC" ? paths[1] : paths[0];
    const isCall = callee && !NO_CALLS.has(opener) && (words[indexPast(all, callee)] ?? ";") === ";";
    const namesRows = words.includes("REFERENCING");
    statement.reads.push(...substitutedIn(all));
    for (const path of paths) {
      const { first, last, names } = path;
      const offset = (all[first] as Token).start;
      const past = indexPast(all, path);
      const colons = Number(words[first - 1] === ":");
      const isArgument = ARGUMENT_STARTS.has(words[first - 1 - colons] ?? "") && ARGUMENT_ENDS.has(words[past] ?? "");
      const mode = this.modes.get(offset - colons);
      const isAssigned =
        (this.declared.has(offset) && this.declared.get(offset) !== "routine") ||
        (words[past] === ":" && words[past + 1] === "=" && !this.declared.has(start)) ||
        (BEFORE_TARGET.has(words[first - 1] ?? "") && statement.role !== "parameter") ||
        (namesRows && ROWS_OF_TRIGGER.has(words[first - (words[first - 1] === "AS" ? 2 : 1)] ?? "")) ||
        (into >= 0 && first > into && (intoEnd < 0 || last < intoEnd));
      const mayBeOutput = mode ? mode !== "in" : (isCall || isOpaque) && isArgument;
      const variables = this.variablesOf(path, all);
      if (isAssigned || mayBeOutput) statement.writes.push(...variables.slice(-1));
      // A method may change any part of its object.
      if ((isOpaque || (isCall && path === callee)) && names.length > 1 && variables[0]?.local !== undefined)
        statement.writes.push({ ...variables[0], fields: [] });
      if (!isAssigned || words[first - 1] === "OUT") statement.reads.push(...variables);
    }
    if (words.includes("DBMS_SCHEDULER")) {
      const jobs = jobsIn(all);
      // A job that runs a program leads from that program to the job's own values.
      if (words.some((word) => JOB_SETTERS.has(word))) statement.writes.push(...jobs);
      else if (jobs.length > 1) statement.writes.push(...jobs.slice(1));
      statement.reads.push(...jobs);
    }
    const inStrings = all.filter(({ kind }) => kind === "string").flatMap(tokensInside);
    statement.labels = inStrings.filter(({ kind }) => kind === "word").map(({ key }) => key);
    return statement;
  }

  private noteRepeated(): void {
    for (const [region, own] of groupBy(this.statements, ({ start }) => this.regionAt(start))) {
      const mayJump = own.some(
        ({ start, words }) =>
          words.includes("GOTO") || (start > region.start && this.declared.get(start) === "routine"),
      );
      let loops = 0;
      for (const statement of own) {
        const { words } = statement;
        for (const [at, word] of words.entries()) if (word === "LOOP") loops += words[at - 1] === "END" ? -1 : 1;
        if (mayJump || loops > 0) this.repeated.add(statement);
      }
    }
  }
}

function spanOf(all: readonly Token[]): Span {
  const last = all.at(-1) as Token;
  return { start: (all[0] as Token).start, end: last.start + last.text.length };
}
