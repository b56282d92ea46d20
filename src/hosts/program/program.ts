import { addTo, remember } from "../../base/collections.js";
import { contains, overlaps, type Span } from "../../source/span.js";
import { pragmaComments } from "../../syntax/pragma-comments.js";
import type { Language } from "../../syntax/runtime/grammars.js";
import { type Node, parse, type Tree } from "../../syntax/runtime/tree.js";
import type { HostFile } from "../host.js";
import { BRANCHING, type CallTerm, CLASS, FUNCTION, LOOP, type Syntax, type Term, type Variable } from "./syntax.js";

const NAME = /identifier(?:_pattern)?$/;
const SELF = /^(?:this|self|cls)$/;
const MEMBER = /^(?:field|constant|property)_declaration$|^annotation$/;

const programs = new WeakMap<HostFile, Program>();

/** Several hosts may read one file, and it is parsed once. */
export function programOf(file: HostFile, syntax: Syntax): Program {
  return remember(programs, file, () => {
    const { text, facts, lines } = file;
    const tree = parse(text, file.language as Language);
    facts.pragmaComments.push(...pragmaComments(text, tree));
    const [error] = tree.errors;
    if (error) facts.unread.push({ line: lines.lineAt(error.start), reason: `${syntax.title} syntax not understood` });
    return new Program(file, tree, syntax);
  });
}

/** The tree of a source file, with parents, and with names tied to their declarations. */
export class Program {
  /** Every node, in order. */
  readonly nodes: Node[] = [];
  readonly variables: Variable[] = [];
  private readonly parents = new Map<Node, Node>();
  private readonly names = new Map<string, Node[]>();
  private readonly classes = new Map<string, Node[]>();
  private readonly regions = new Map<Node, Map<string, Variable>>();
  private readonly byInitial = new Map<Node, Variable>();
  private readonly terms = new Map<Node, Term | null>();
  private readonly uses = new Map<string, Map<Variable | undefined, Node[]>>();

  constructor(
    readonly file: HostFile,
    readonly tree: Tree,
    readonly syntax: Syntax,
  ) {
    this.index(tree.root);
    for (const node of this.nodes) for (const variable of syntax.declaredBy(node, this)) this.declare(variable);
  }

  textOf(span: Span | undefined): string {
    return span ? this.file.text.slice(span.start, span.end) : "";
  }

  parentOf(node: Node | undefined): Node | undefined {
    return node && this.parents.get(node);
  }

  *ancestorsOf(node: Node): Generator<Node> {
    for (let above = this.parentOf(node); above; above = this.parentOf(above)) yield above;
  }

  /** The nearest node of such a type around this one, or else the root. */
  enclosing(node: Node, type: RegExp): Node {
    for (const above of this.ancestorsOf(node)) if (type.test(above.type)) return above;
    return this.tree.root;
  }

  termOf(node: Node | undefined): Term | undefined {
    return (node && remember(this.terms, node, () => this.syntax.termOf(node, this) ?? null)) ?? undefined;
  }

  /** The node without the parentheses and casts inside it. */
  bare(node: Node): Node {
    const term = this.termOf(node);
    return term?.kind === "same" && term.inner ? this.bare(term.inner) : node;
  }

  /** The node with the parentheses and casts around it. */
  wrapped(node: Node): Node {
    const parent = this.parentOf(node);
    return parent && this.termOf(parent)?.kind === "same" ? this.wrapped(parent) : node;
  }

  callAt(node: Node | undefined): CallTerm | undefined {
    const term = node && this.termOf(this.bare(node));
    return term?.kind === "call" ? term : undefined;
  }

  /** The calls of these methods, but for those near a syntax error. */
  callsOf(methods: RegExp): CallTerm[] {
    return this.nodes.flatMap((node) => {
      const term = node.children.length > 1 ? this.termOf(node) : undefined;
      return term?.kind === "call" && methods.test(term.method) && this.isSound(node) ? [term] : [];
    });
  }

  /** The call, if any, of which `node` is the receiver. */
  callOn(node: Node): CallTerm | undefined {
    const receiver = this.wrapped(node);
    const parent = this.parentOf(receiver);
    // Java's grammar has no node for `receiver.method`; the others do.
    const holders = parent ? [parent, this.parentOf(this.wrapped(parent))] : [];
    return holders.map((holder) => this.callAt(holder)).find((call) => call?.receiver === receiver);
  }

  /** The assignment, if any, of which `node` is the target. */
  assignmentTo(node: Node): (Term & { kind: "assignment" }) | undefined {
    const term = this.termOf(this.parentOf(node));
    return term?.kind === "assignment" && term.target === node ? term : undefined;
  }

  isAssignedAt(use: Node): boolean {
    return this.assignmentTo(use) !== undefined || this.syntax.isRebound(use, this);
  }

  /** What `name`, `this.name` or `SomeClass.name` refers to in this file. */
  variableOf(node: Node | undefined): Variable | undefined {
    const term = this.termOf(node);
    if (!node || term?.kind !== "name") return undefined;
    if (term.owner) {
      const owner = this.textOf(term.owner);
      const [only, rival] = SELF.test(owner) ? [this.enclosing(node, CLASS)] : (this.classes.get(owner) ?? []);
      const variable = only && !rival ? this.regions.get(only)?.get(term.name) : undefined;
      return variable?.field ? variable : undefined;
    }
    const { isJavaLike } = this.syntax;
    for (const region of this.ancestorsOf(node)) {
      const variable = this.regions.get(region)?.get(term.name);
      if (variable && (variable.field ? isJavaLike : !isJavaLike || variable.name.start <= node.start)) return variable;
    }
    return undefined;
  }

  /** The variable that is declared with this value. */
  variableWith(initial: Node): Variable | undefined {
    return this.byInitial.get(initial);
  }

  /** Every mention of the variable but its declaration, in order. */
  usesOf(variable: Variable): Node[] {
    return this.mentionsOf(this.textOf(variable.name)).get(variable) ?? [];
  }

  /** Whether something like `other.name` may mean this field, though nothing here tells what `other` is. */
  hasStrayUses(field: Variable): boolean {
    const strays = this.mentionsOf(this.textOf(field.name)).get(undefined) ?? [];
    return strays.some((use) => use.children.length > 0);
  }

  private mentionsOf(name: string): Map<Variable | undefined, Node[]> {
    return remember(this.uses, name, () => {
      const found = new Map<Variable | undefined, Node[]>();
      for (const leaf of this.names.get(name) ?? []) {
        const parent = this.parentOf(leaf) as Node;
        const term = this.termOf(parent);
        const use = term?.kind === "name" && term.owner !== leaf ? parent : leaf;
        const meant = this.variableOf(use);
        if (meant?.name !== leaf) addTo(found, meant, use);
      }
      return found;
    });
  }

  /** The value of a variable that is mentioned nowhere else, and so cannot have changed; otherwise the node itself. */
  soleValue(node: Node): Node {
    const variable = this.variableOf(this.bare(node));
    const isSole = variable && (variable.field?.isFixed ?? true) && this.usesOf(variable).length === 1;
    return this.bare(isSole ? (variable.initial ?? node) : node);
  }

  /** Whether `node` runs just once whenever `other` does: it stands in no branch, loop or function without `other`. */
  runsWith(node: Node, other: Node): boolean {
    let inner = node;
    for (const above of this.ancestorsOf(node)) {
      if (contains(inner, other)) return true;
      if (BRANCHING.test(above.type)) return false;
      if ((LOOP.test(above.type) || FUNCTION.test(above.type)) && !contains(above, other)) return false;
      inner = above;
    }
    return true;
  }

  /** Whether the method or field around the node is free of syntax errors. */
  isSound(node: Node): boolean {
    const { errors } = this.tree;
    if (errors.length === 0) return true;
    const member = [node, ...this.ancestorsOf(node)].findLast(({ type }) => FUNCTION.test(type) || MEMBER.test(type));
    return member !== undefined && !errors.some(({ start, end }) => overlaps({ start, end: end + 1 }, member));
  }

  private index(node: Node): void {
    this.nodes.push(node);
    if (node.children.length === 0 && NAME.test(node.type)) addTo(this.names, this.textOf(node), node);
    else if (CLASS.test(node.type)) addTo(this.classes, this.nameOfClass(node), node);
    for (const inner of node.children) {
      this.parents.set(inner, node);
      this.index(inner);
    }
  }

  nameOfClass(node: Node): string {
    return this.textOf(node.children.find(({ type }) => NAME.test(type)));
  }

  private declare(variable: Variable): void {
    const declared = remember(this.regions, variable.region, () => new Map<string, Variable>());
    const name = this.textOf(variable.name);
    if (declared.has(name)) return;
    declared.set(name, variable);
    this.variables.push(variable);
    if (variable.initial) this.byInitial.set(variable.initial, variable);
  }
}
