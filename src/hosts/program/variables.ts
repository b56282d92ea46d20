// The text that a variable or a constant holds at one of its uses.
import { remember } from "../../base/collections.js";
import { contains } from "../../source/span.js";
import type { Node } from "../../syntax/runtime/tree.js";
import { APPENDS, asShared, BUILDER, either, joined, type Text } from "./forms.js";
import type { Program } from "./program.js";
import { BLOCK, type CallTerm, FUNCTION, LOOP, type Variable } from "./syntax.js";

interface Evaluator {
  formsOf: (node: Node | undefined, isPart?: boolean) => Text;
  appended: (before: Text, append: CallTerm) => Text;
}

const MOST_CHANGES = 300;
const LEAVES = /^(?:return|throw|raise)_statement$/;

export class Variables {
  private readonly changes = new Map<Variable, Node[]>();
  private readonly reads = new Map<Variable, number>();
  private readonly objectChanges = new Map<Variable, Node[]>();

  constructor(
    private readonly program: Program,
    private readonly strings: Evaluator,
  ) {}

  valueOf(use: Node, isPart: boolean): Text {
    const { program } = this;
    const variable = program.variableOf(use);
    if (!variable) {
      const entry = this.entryAt(use);
      if (entry) return isPart ? asShared(this.strings.formsOf(entry)) : this.strings.formsOf(entry);
      const constant = program.syntax.foreignConstant?.(use, program);
      return constant && [[{ start: use.start, end: use.end, constant }]];
    }
    const all = remember(this.changes, variable, () =>
      program.usesOf(variable).filter((other) => this.mayChange(variable, other)),
    );
    if (all.length > MOST_CHANGES) return undefined;
    const changes = all.filter((other) => other !== use);
    const { field } = variable;
    if (field && (!field.isFixed || all.length > 0)) return undefined;
    const forms = all.length === 0 ? this.strings.formsOf(variable.initial) : this.replay(variable, use, changes, all);
    const isReadElsewhere =
      this.readsOf(variable, all) > Number(!all.includes(use)) || (field !== undefined && !field.isPrivate);
    const growsLater =
      !this.feedsItself(use, changes) &&
      changes.some((change) => change.start > use.start && program.assignmentTo(change)?.operator !== "=");
    return (isPart && isReadElsewhere) || growsLater ? asShared(forms) : forms;
  }

  /** How often the variable is read, other than to give it its next value. */
  private readsOf(variable: Variable, changes: Node[]): number {
    const isRead = (use: Node): boolean => !changes.includes(use) && !this.feedsItself(use, changes);
    return remember(this.reads, variable, () => this.program.usesOf(variable).filter(isRead).length);
  }

  private feedsItself(use: Node, changes: Node[]): boolean {
    return changes.some((change) => contains(this.program.assignmentTo(change)?.value ?? change, use));
  }

  /** The value of `SQL.put`, where `SQL` is an object literal that the file only reads. */
  private entryAt(use: Node): Node | undefined {
    const { program } = this;
    const term = program.termOf(use);
    const owner = term?.kind === "name" ? program.variableOf(term.owner) : undefined;
    const entries = owner?.initial && program.termOf(program.bare(owner.initial));
    if (term?.kind !== "name" || !owner || entries?.kind !== "dictionary") return undefined;
    const isRead = (mention: Node): boolean => {
      const member = program.parentOf(mention) as Node;
      return program.termOf(member)?.kind === "name" && !program.isAssignedAt(member);
    };
    const changes = remember(this.objectChanges, owner, () =>
      program.usesOf(owner).filter((mention) => !isRead(mention)),
    );
    // An entry without a key, such as `...others`, may override any before it.
    const entry = entries.items.findLast(({ name }) => !name || program.textOf(name) === term.name);
    return changes.length === 0 && entry?.name ? entry.value : undefined;
  }

  /** Whether this mention may alter the text. A builder that is handed on can be altered anywhere. */
  private mayChange({ type = "", initial }: Variable, use: Node): boolean {
    const { program } = this;
    if (program.isAssignedAt(use)) return true;
    const isBuilder = BUILDER.test(type) || /^new\s+[\w.]*StringBu/.test(program.textOf(initial));
    if (!isBuilder || program.parentOf(use)?.type === "binary_expression") return false;
    return !/^(?:[tT]oString|length)$/.test(program.callOn(use)?.method ?? "");
  }

  /** Runs through the statements between a variable's declaration and its use. */
  private replay(variable: Variable, use: Node, changes: Node[], all: Node[]): Text {
    const { program } = this;
    const ancestors = [...program.ancestorsOf(use)];
    const path = ancestors.slice(0, ancestors.indexOf(variable.region) + 1).reverse();
    // In Python, what declares a variable is an assignment like any other.
    const places = program.assignmentTo(variable.name) ? [variable.name, ...changes] : changes;
    const changesIn = (node: Node): boolean => places.some((change) => contains(node, change));
    const home = program.enclosing(variable.name, FUNCTION);
    // Another function may run at any time.
    const isChangedAfar = all.some((change) => program.enclosing(change, FUNCTION) !== home);
    let text = isChangedAfar ? undefined : this.strings.formsOf(variable.initial);
    for (const [depth, level] of path.entries()) {
      const repeats = LOOP.test(level.type) && all.some((change) => contains(level, change));
      if ((depth > 0 && FUNCTION.test(level.type)) || repeats) text = undefined;
      for (const earlier of level.children) {
        if (earlier.end > use.start) break;
        // In `s = s + "x"`, the value is worked out before it is assigned.
        if (program.assignmentTo(earlier)) continue;
        if (changesIn(earlier))
          text = BLOCK.test(level.type) ? this.run(earlier, variable, text, changesIn) : undefined;
      }
    }
    return text;
  }

  private run(statement: Node | undefined, variable: Variable, before: Text, changesIn: (node: Node) => boolean): Text {
    if (statement && LEAVES.test(statement.type)) return [];
    const isBlock = statement !== undefined && BLOCK.test(statement.type);
    if (isBlock && statement.children.some(({ type }) => LEAVES.test(type))) return [];
    if (!statement || !changesIn(statement)) return before;
    const next = (inner: Node | undefined, text: Text): Text => this.run(inner, variable, text, changesIn);
    if (isBlock || statement.type === "global_statement")
      return statement.children.reduce((text, inner) => next(inner, text), before);
    const [first] = statement.children;
    if (first && statement.type === "expression_statement") return this.change(first, variable, before);
    const term = this.program.termOf(statement);
    if (term?.kind !== "if" || term.conditions.some(changesIn)) return undefined;
    return term.branches.map((branch) => next(branch, before)).reduce(either);
  }

  private change(node: Node, variable: Variable, before: Text): Text {
    const { program } = this;
    if (program.variableOf(node) === variable) return before;
    const term = program.termOf(node);
    if (term?.kind === "assignment" && program.variableOf(term.target) === variable) {
      if (term.operator === "=") return this.strings.formsOf(term.value);
      return term.operator === "+=" ? joined(before, this.strings.formsOf(term.value, true)) : undefined;
    }
    if (term?.kind !== "call" || !APPENDS.test(term.method) || !term.receiver) return undefined;
    return this.strings.appended(this.change(term.receiver, variable, before), term);
  }
}
