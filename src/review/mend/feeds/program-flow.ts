// What each statement of a Java, Python, JavaScript or C# file reads and writes, and what binds a call in it.
import { addTo, remember } from "../../../base/collections.js";
import type { Program } from "../../../hosts/program/program.js";
import { BLOCK, type CallTerm, CLASS, FUNCTION } from "../../../hosts/program/syntax.js";
import type { Reference } from "../../../model/facts.js";
import type { Call } from "../../../resolve/calls/binding.js";
import { blank } from "../../../source/span.js";
import type { Node } from "../../../syntax/runtime/tree.js";
import {
  byVariable,
  type Flow,
  hostName,
  keyOf,
  newStatement,
  noteCalls,
  sharedVariable,
  type Sources,
  type Statement,
  statementAt,
  type Variable,
} from "./flow.js";
import { namesIn, propertiesOf, wordsOf } from "./host-words.js";

const STATEMENT =
  /_statement$|^(?:local_variable|lexical|field|constant|property|method|constructor)_declaration$|^(?:resource|with_item|elif_clause|explicit_constructor_invocation|(?:public_)?field_definition)$/;
/** A statement that can hold others only in a lambda or an anonymous class. */
const SIMPLE =
  /^(?:(?:expression|return|local_declaration)_statement|(?:local_variable|lexical|variable|field)_declaration|resource)$/;
const BODY = /^(?:class_body|interface_body|enum_body|declaration_list)$/;
const PARAMETERS = /^(?:formal_parameters|parameters|parameter_list)$/;
const CONDITION = /^(?:if|switch|match|while)_statement$|^elif_clause$/;
const NAME = /identifier(?:_pattern)?$/;
/** These send a statement, or make one. They leave their connection or cursor as it was. */
const SENDS = /^(?:execute|query|update|batch|fetch|call(?:proc|func)?$|prepare\w|create|cursor$|var$|arrayvar$)/i;
const RUNS = /^(?:execute(?:[A-Z]\w*|many)?|Execute\w*|query\w*|update|call(?:proc|func)?|fetch\w*)$/;
const READS_ROWS = /^(?:fetch|get(?:ResultSet|ImplicitResults)$)/i;
const READS_RESULT = /^(?:get|was|read|next)/i;
/** These have no bearing on which value is bound where. */
const NEUTRAL =
  /^(?:close\w*|(?:dispose|open|release|commit|rollback)(?:async)?|set(?:Query|Fetch|Max|Poolable)\w*|CommandTimeout|FetchSize|Transaction|log(?:Information|Debug|Warning|Error)?|print(?:ln|f)?|write(?:Line)?|trace|debug|info|warn\w*|error)$/i;
/** A class that extends Spring's StoredProcedure calls these on itself. */
const OWN_METHODS = /^(?:super|setSql|declare\w*Parameters?|execute)$/;
const OWN_OBJECT = "this";

interface Detail {
  /** The calls that stand in it, and in no statement inside it. */
  calls: CallTerm[];
  /** For a `return` in a lambda, the statement that holds the lambda. */
  outer?: Statement;
  isNeutral?: boolean;
}

/** A cursor keeps the rows of the query that it has run. They are a variable of their own, which no bind touches. */
const rowsOf = (cursor: Variable): Variable => ({
  ...cursor,
  name: `${[cursor.name, ...cursor.fields].join(".")} rows`,
  fields: [],
});

const isNullCheck = ({ role, words }: Statement): boolean => role === "condition" && !words.includes(".");

const hasOutputs = ({ binding }: Call): boolean =>
  binding.kind !== "resolved" || binding.fits.some(({ parameters }) => parameters.some(({ mode }) => mode !== "in"));

export class ProgramFlow implements Flow {
  readonly statements: Statement[] = [];
  private readonly details = new Map<Statement, Detail>();
  private readonly mentions: Map<string, Statement[]>;

  constructor(
    private readonly program: Program,
    references: readonly Reference[],
  ) {
    const code = blank(program.file.text, program.tree.asides);
    const nested = new Map<Statement, Statement[]>();
    const visit = (
      node: Node,
      around: Statement | undefined,
      holder: Statement | undefined,
      outerRoutine: string[],
    ): void => {
      const name = this.nameOf(node);
      const routine = name === undefined ? outerRoutine : [...outerRoutine, name];
      const statement = this.startsStatement(node) ? this.open(node, routine, around, holder) : around;
      if (around && statement && statement !== around) addTo(nested, around, statement);
      if (statement) this.note(node, statement);
      for (const inner of node.children) visit(inner, statement, SIMPLE.test(node.type) ? statement : holder, routine);
    };
    visit(program.tree.root, undefined, undefined, []);
    for (const statement of this.statements) {
      const { start, end } = statement;
      const holes = (nested.get(statement) ?? []).map((hole) => ({ start: hole.start - start, end: hole.end - start }));
      statement.words = wordsOf(blank(code.slice(start, end), holes));
      if (this.detailOf(statement).isNeutral) statement.writes = [];
    }
    noteCalls(this.statements, references);
    this.mentions = byVariable(this.statements, ({ reads, writes }) => [...reads, ...writes]);
  }

  /** Follows the call's text into the variables that hold it, and those into every statement that binds them. */
  sourcesOf(call: Call): Sources {
    const seeds = [call.nameStart, ...call.arguments.map(({ start }) => start)];
    const found = new Set(seeds.flatMap((offset) => statementAt(this.statements, offset) ?? []));
    const sources = {
      inputs: [] as Variable[],
      outputs: [] as Variable[],
      helpers: [] as string[],
      entries: [] as string[],
    };
    const holders = new Set<string>();
    for (const statement of found) {
      const { calls, outer } = this.detailOf(statement);
      const isHolder = (node: Node | undefined): boolean =>
        this.variablesAt(node).some((one) => holders.has(keyOf(one)));
      const givesResult = calls.some(
        ({ method, receiver }) => RUNS.test(method) || (READS_RESULT.test(method) && isHolder(receiver)),
      );
      if (outer && !givesResult) found.add(outer);
      for (const { method, arguments: given } of calls)
        if (!RUNS.test(method) && given.some(({ value }) => isHolder(value))) sources.helpers.push(hostName(method));
      for (const variable of statement.writes) {
        if (givesResult) sources.outputs.push(variable);
        if (givesResult || holders.has(keyOf(variable))) continue;
        holders.add(keyOf(variable));
        if (variable.local === undefined) sources.entries.push(variable.name);
        const users = this.mentions.get(keyOf(variable)) ?? [];
        if (variable.name === OWN_OBJECT && users.every(({ words }) => !words.includes("execute")))
          sources.entries.push("execute");
        for (const user of users) if (!this.detailOf(user).isNeutral && !isNullCheck(user)) found.add(user);
      }
    }
    if (call.reference.host === "mybatis") sources.inputs.push(...propertiesOf(call, this.program.file.text));
    const [own] = found;
    // Other code finds a query that an annotation names by that name, and takes results from the method that gets them.
    if (own?.words[0] === "@") sources.entries.push(...own.labels);
    if (hasOutputs(call)) sources.entries.push(...(own?.routine.slice(-1) ?? []));
    return { ...sources, outputs: hasOutputs(call) ? sources.outputs : [], statements: [...found] };
  }

  private detailOf(statement: Statement): Detail {
    return remember(this.details, statement, (): Detail => ({ calls: [] }));
  }

  private startsStatement(node: Node): boolean {
    const parent = this.program.parentOf(node)?.type ?? "";
    const isCode = node.children.length > 0 || NAME.test(node.type);
    return isCode && (STATEMENT.test(node.type) || BLOCK.test(parent) || BODY.test(parent) || PARAMETERS.test(parent));
  }

  /** For a class or a function, the name that it is declared with or assigned to. */
  private nameOf(node: Node): string | undefined {
    const { program } = this;
    if (CLASS.test(node.type)) return hostName(program.nameOfClass(node));
    if (!FUNCTION.test(node.type)) return undefined;
    const list = node.children.findIndex(({ type }) => PARAMETERS.test(type));
    const own = node.children.slice(0, Math.max(list, 0)).findLast(({ type }) => NAME.test(type));
    const parent = program.parentOf(node);
    const holder =
      parent && /declarator$|^pair$|assignment|field_definition$/.test(parent.type) ? parent.children[0] : undefined;
    return namesIn(program.textOf(own ?? holder)).at(-1);
  }

  private open(node: Node, routine: string[], around?: Statement, holder?: Statement): Statement {
    const { program } = this;
    const statement = newStatement(node, [], routine);
    this.statements.push(statement);
    if (PARAMETERS.test(program.parentOf(node)?.type ?? "")) statement.role = "parameter";
    else if (CONDITION.test(node.type)) statement.role = "condition";
    (holder ?? (statement.role === "parameter" ? around : undefined))?.inner.push(statement);
    if (node.type === "return_statement") {
      const owner = this.nameOf(program.enclosing(node, FUNCTION));
      if (owner !== undefined) statement.writes.push(sharedVariable(owner));
      this.detailOf(statement).outer = holder;
    }
    return statement;
  }

  /** The variable that an expression such as `a.b[1].c` or `a.add(1).add(2)` starts from. */
  private variablesAt(start: Node | undefined): Variable[] {
    const { program } = this;
    const node = start && program.bare(start);
    const term = program.termOf(node);
    if (!node || term?.kind === "text" || term?.kind === "new") return [];
    if (term?.kind === "call") return this.variablesAt(term.receiver);
    if (term?.kind === "list" || /pattern|^expression_list$|^tuple/.test(node.type))
      return node.children.flatMap((item) => this.variablesAt(item));
    if (term?.kind !== "name")
      return node.children.length > 0 ? this.variablesAt(node.children[0]) : this.variableOf(node);
    if (!term.owner || /^(?:this|self)$/.test(program.textOf(term.owner))) return this.variableOf(node, term.name);
    return this.variablesAt(term.owner).map((variable) => ({
      ...variable,
      fields: [...variable.fields, hostName(term.name)],
    }));
  }

  private variableOf(node: Node, text = NAME.test(node.type) ? this.program.textOf(node) : undefined): Variable[] {
    const { program } = this;
    if (text === undefined) return [];
    const variable = program.variableOf(node) ?? this.declaredAt(node);
    const isLocal = variable && !variable.field && variable.region !== program.tree.root;
    return [{ name: hostName(text), local: isLocal ? variable.name.start : undefined, fields: [] }];
  }

  private declared?: Map<Node, Program["variables"][number]>;

  private declaredAt(node: Node): Program["variables"][number] | undefined {
    this.declared ??= new Map(this.program.variables.map((variable) => [variable.name, variable]));
    return this.declared.get(node);
  }

  private note(node: Node, statement: Statement): void {
    const { program } = this;
    const term = program.termOf(node);
    if (term?.kind === "name" && !this.declaredAt(node)) {
      // A cursor that is iterated or handed on gives up its rows too.
      const method = program.callOn(node)?.method;
      if (method === undefined || READS_ROWS.test(method)) statement.reads.push(...this.variablesAt(node).map(rowsOf));
    }
    if (this.declaredAt(node) || (NAME.test(node.type) && program.syntax.isRebound(node, program)))
      statement.writes.push(...this.variableOf(node));
    else if (term?.kind === "assignment") {
      const targets = this.variablesAt(term.target);
      statement.writes.push(...targets);
      statement.labels.push(...targets.flatMap(({ fields }) => fields));
      if (targets.some(({ fields }) => NEUTRAL.test(fields.at(-1) ?? ""))) this.detailOf(statement).isNeutral = true;
    } else if (term?.kind === "call") this.noteCall(term, statement);
    else if (term?.kind === "text" || /^(?:pair|keyword_argument)$/.test(node.type)) {
      const label = program.textOf(term ? node : node.children[0]);
      if (!/\s/.test(label)) statement.labels.push(...namesIn(label));
    } else if (term?.kind === "name" && term.owner) statement.reads.push(sharedVariable(hostName(term.name)));
    else if (NAME.test(node.type) && !SENDS.test(program.callOn(node)?.method ?? "-"))
      statement.reads.push(...this.variableOf(node));
    else if (NAME.test(node.type) && this.isPrepared(node)) statement.reads.push(...this.variableOf(node));
  }

  /** A receiver such as `s` in `s.execute()`, as opposed to a connection that is given its text as an argument. */
  private isPrepared(receiver: Node): boolean {
    const [first] = this.program.callOn(receiver)?.arguments ?? [];
    return !first || /^(?:execute(?:Function|Object)?|executemany)$/.test(this.program.callOn(receiver)?.method ?? "");
  }

  private noteCall(call: CallTerm, statement: Statement): void {
    const { program } = this;
    const { method, receiver, node, arguments: given } = call;
    const detail = this.detailOf(statement);
    detail.calls.push(call);
    const isWhole = node.start === statement.start || program.wrapped(node).start === statement.start;
    if (NEUTRAL.test(method)) {
      if (isWhole) detail.isNeutral = true;
      return;
    }
    const property = /^(get|set)([A-Z]\w*)$/.exec(method);
    if (property?.[2] && given.length === Number(property[1] === "set")) {
      statement.labels.push(hostName(property[2]));
      if (property[1] === "get") statement.reads.push(sharedVariable(hostName(property[2])));
    }
    statement.reads.push(sharedVariable(hostName(method)));
    if (OWN_METHODS.test(method) && /^(?:|this|super)$/.test(program.textOf(receiver)))
      statement[SENDS.test(method) ? "reads" : "writes"].push({
        name: OWN_OBJECT,
        local: program.enclosing(node, CLASS).start,
        fields: [],
      });
    if (method === "execute") statement.writes.push(...this.variablesAt(receiver).map(rowsOf));
    if (!isWhole || SENDS.test(method)) return;
    // A call that stands for its effect changes its receiver, and may fill an object that it is given.
    statement.writes.push(
      ...this.variablesAt(receiver).filter((variable) => variable.local !== undefined || !this.isType(receiver)),
    );
    for (const { value } of given) {
      const variable = program.variableOf(program.bare(value));
      const kind = program.termOf(variable?.initial && program.bare(variable.initial))?.kind ?? "";
      if (/^(?:new|list|dictionary)$/.test(kind) && !/^(?:add|append|put|push|set)/i.test(method))
        statement.writes.push(...this.variablesAt(value));
    }
  }

  /** As `Objects` in `Objects.requireNonNull(s)`. */
  private isType(receiver: Node | undefined): boolean {
    return /^[A-Z][a-z]/.test(this.program.textOf(receiver)) && !this.program.variableOf(receiver);
  }
}
