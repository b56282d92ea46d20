// The syntax tree of PL/SQL and SQL: one flat array, in which a node is a number. The binder and the rules read it.
// As objects, the nodes of a large repository would take longer to make than all else that is done with them.
import type { Span } from "../../source/span.js";
import { nameKeyAt } from "../name-keys.js";
import { FIELDS, KINDS, type Nodes } from "./nodes.generated.js";

export type Kind = keyof Nodes;
export type Field = (typeof FIELDS)[number];

/** 0 is no node. It has the kind `none` and no children, so a chain of look-ups needs only one test, at its end. */
export type Node<K extends Kind = Kind> = number & { readonly kind?: K };

type FieldOf<K extends Kind> = K extends Kind ? keyof Nodes[K] & Field : never;
type KindIn<K extends Kind, F> = K extends Kind ? (F extends keyof Nodes[K] ? Nodes[K][F] & Kind : never) : never;

/** The layout of `DirectNode` in grammar/src/direct.h. The first number holds the kind and, above it, the field. */
export const NODE_SIZE = 6;
const [START, END, FIRST_CHILD, NEXT_SIBLING, NAME] = [1, 2, 3, 4, 5];
const FIELD_SHIFT = 16;
const KIND_MASK = (1 << FIELD_SHIFT) - 1;

export const KIND_NUMBERS: ReadonlyMap<string, number> = new Map(KINDS.map((kind, number) => [kind, number]));
export const FIELD_NUMBERS: ReadonlyMap<string, number> = new Map(FIELDS.map((field, number) => [field, number]));

/** For `SyntaxTree.isAny`. */
export class KindSet {
  readonly members = new Uint8Array(KINDS.length);

  constructor(...kinds: Kind[]) {
    for (const kind of kinds) this.members[KIND_NUMBERS.get(kind) ?? 0] = 1;
  }
}

export class SyntaxTree {
  root: Node<"script"> = 0;

  /** Comments and directives are among the `size` nodes, and are nobody's children. `keys` are by the number of a word. */
  constructor(
    readonly text: string,
    private nodes: Int32Array,
    public size: number,
    private readonly keys: (string | undefined)[],
  ) {}

  kindOf<K extends Kind>(node: Node<K>): K | "none" {
    return KINDS[(this.nodes[node * NODE_SIZE] as number) & KIND_MASK] as K;
  }

  is<K extends Kind>(node: Node, kind: K): node is Node<K> & { readonly kind: K } {
    return this.kindOf(node) === kind;
  }

  isAny(node: Node, kinds: KindSet): boolean {
    return kinds.members[(this.nodes[node * NODE_SIZE] as number) & KIND_MASK] === 1;
  }

  /** What the node is to its parent. It is empty for the parts of a name, a list or a script. */
  fieldOf(node: Node): Field {
    return FIELDS[(this.nodes[node * NODE_SIZE] as number) >>> FIELD_SHIFT] as Field;
  }

  startOf(node: Node): number {
    return this.nodes[node * NODE_SIZE + START] as number;
  }

  endOf(node: Node): number {
    return this.nodes[node * NODE_SIZE + END] as number;
  }

  spanOf(node: Node): Span {
    return { start: this.startOf(node), end: this.endOf(node) };
  }

  textOf(node: Node): string {
    return this.text.slice(this.startOf(node), this.endOf(node));
  }

  /** What Oracle compares, for a name or a keyword. It is empty for no node. */
  keyOf(node: Node): string {
    return this.keys[this.nodes[node * NODE_SIZE + NAME] as number] ?? this.readKey(node);
  }

  private readKey(node: Node): string {
    if (node === 0) return "";
    const key = nameKeyAt(this.text, this.startOf(node), this.endOf(node));
    const name = this.nodes[node * NODE_SIZE + NAME] as number;
    if (name !== 0) this.keys[name] = key;
    return key;
  }

  first(node: Node): Node {
    return this.nodes[node * NODE_SIZE + FIRST_CHILD] as number;
  }

  next(node: Node): Node {
    return this.nodes[node * NODE_SIZE + NEXT_SIBLING] as number;
  }

  last(node: Node): Node {
    let last = this.first(node);
    while (this.next(last) !== 0) last = this.next(last);
    return last;
  }

  /** The first child in this field. */
  child<K extends Kind, F extends FieldOf<K>>(node: Node<K>, field: F): Node<KindIn<K, F>> {
    let child = this.first(node);
    while (child !== 0 && this.fieldOf(child) !== field) child = this.next(child);
    return child as number;
  }

  /** The children in this field, or without one, all of them. */
  children(node: Node): Node[];
  children<K extends Kind, F extends FieldOf<K>>(node: Node<K>, field: F): Node<KindIn<K, F>>[];
  children(node: Node, field?: Field): Node[] {
    const children: Node[] = [];
    for (let child = this.first(node); child !== 0; child = this.next(child))
      if (field === undefined || this.fieldOf(child) === field) children.push(child);
    return children;
  }

  /** The nodes of these kinds in `node`, itself included, in the order of the text. */
  findAll(node: Node, kinds: KindSet): Node[] {
    const found: Node[] = this.isAny(node, kinds) ? [node] : [];
    const pending: Node[] = [];
    for (let at: Node | undefined = this.first(node); at;) {
      if (this.isAny(at, kinds)) found.push(at);
      const first = this.first(at);
      const next = this.next(at);
      if (first && next) pending.push(next);
      at = first || next || pending.pop();
    }
    return found;
  }

  /** The same for every node that was made, linked or not, inner ones first. It is several times as fast. */
  listAll(kinds: KindSet): Node[] {
    const found: Node[] = [];
    for (let node = 1; node < this.size; node++) if (this.isAny(node, kinds)) found.push(node);
    return found;
  }

  // The parser's own methods follow. A tree does not change once it is handed on.

  add(kind: Kind, start: number, end: number): Node {
    if ((this.size + 1) * NODE_SIZE > this.nodes.length) {
      const larger = new Int32Array(Math.ceil(this.size * 1.5 + 16) * NODE_SIZE);
      larger.set(this.nodes);
      this.nodes = larger;
    }
    const at = this.size * NODE_SIZE;
    this.nodes[at] = KIND_NUMBERS.get(kind) as number;
    this.nodes[at + START] = start;
    this.nodes[at + END] = end;
    return this.size++;
  }

  setKind(node: Node, kind: Kind): Node {
    const at = node * NODE_SIZE;
    this.nodes[at] = ((this.nodes[at] as number) & ~KIND_MASK) | (KIND_NUMBERS.get(kind) as number);
    return node;
  }

  setField(node: Node, field: Field): void {
    const at = node * NODE_SIZE;
    const number = field === "" ? 0 : (FIELD_NUMBERS.get(field) as number);
    this.nodes[at] = ((this.nodes[at] as number) & KIND_MASK) | (number << FIELD_SHIFT);
  }

  /** Makes the nodes of `list`, from `from` up to `to`, all the children of `parent`. */
  setChildren(parent: Node, list: readonly Node[], from = 0, to = list.length): void {
    let link = parent * NODE_SIZE + FIRST_CHILD;
    for (let at = from; at < to; at++) {
      const child = list[at] as number;
      this.nodes[link] = child;
      link = child * NODE_SIZE + NEXT_SIBLING;
    }
    this.nodes[link] = 0;
  }
}
