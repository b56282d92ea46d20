// Works out the text of a string expression, where the source fully determines it.
import type { Node } from "../../syntax/runtime/tree.js";
import { stopIfOutOfTime } from "../host.js";
import { APPENDS, asShared, BUILDER, either, type Form, joined, type Text, through } from "./forms.js";
import type { Program } from "./program.js";
import type { CallTerm, Literal } from "./syntax.js";
import { Variables } from "./variables.js";

const MOST_HOPS = 100;
const KEEPS_SQL = /^(?:[tT]oString|[tT]rim|strip|stripIndent|intern)$/;
/** Python's `textwrap.dedent` and SQLAlchemy's `text`. */
const WRAPS_SQL = /^(?:dedent|text)$/;

export class Strings {
  private hops = 0;
  private readonly known = new Map<Node, Text>();
  private readonly variables: Variables;

  constructor(private readonly program: Program) {
    this.variables = new Variables(program, this);
  }

  /** `isPart` says that the value becomes a part of a longer text. */
  formsOf(node: Node | undefined, isPart = false): Text {
    if (!node || this.hops > MOST_HOPS) return undefined;
    if (this.known.has(node)) return this.known.get(node);
    stopIfOutOfTime();
    // A value that depends on itself is unknown.
    this.known.set(node, undefined);
    this.hops++;
    const forms = this.evaluate(node, isPart);
    this.hops--;
    this.known.set(node, forms);
    return forms;
  }

  /** The values of the nodes, with a space between each two. */
  linesOf(nodes: Node[]): Text {
    const end = nodes[0]?.end ?? 0;
    return nodes.length === 1 ? this.formsOf(nodes[0]) : this.joinedParts(nodes, [[{ start: end, end, implied: " " }]]);
  }

  private evaluate(node: Node, isPart: boolean): Text {
    const term = this.program.termOf(node);
    switch (term?.kind) {
      case "text":
        return this.joinedParts(term.parts);
      case "same":
        return this.formsOf(term.inner, isPart);
      case "choice":
        return term.options.map((option) => this.formsOf(option, isPart)).reduce(either);
      case "new": {
        const initial = term.arguments[0]?.value;
        if (!BUILDER.test(term.type) || term.initializer) return undefined;
        return !initial || initial.type.endsWith("integer_literal") ? [[]] : this.formsOf(initial, true);
      }
      case "call":
        return this.resultOf(term, isPart);
      case "name":
        return through(node, this.variables.valueOf(node, isPart));
      default:
        return undefined;
    }
  }

  private joinedParts(parts: (Literal | Node)[], separator: Form[] = [[]]): Text {
    let text: Text = [[]];
    for (const [at, part] of parts.entries()) {
      const { start, end } = part;
      const next = "type" in part ? this.formsOf(part, true) : [[{ start, end, literal: part }]];
      text = joined(at > 0 ? joined(text, separator) : text, next);
      if (!text) break;
    }
    return text;
  }

  private resultOf(call: CallTerm, isPart: boolean): Text {
    const { method, receiver, arguments: given } = call;
    const first = given[0]?.value;
    if (APPENDS.test(method)) return this.appended(this.formsOf(receiver, true), call);
    if (KEEPS_SQL.test(method) && !first) return this.trimmed(receiver, method, isPart);
    if (given.length !== 1) return undefined;
    if (WRAPS_SQL.test(method) && /^(?:|textwrap|sa|sqlalchemy)$/.test(this.program.textOf(receiver)))
      return this.formsOf(first, isPart);
    if (method !== "join" || !receiver || !first) return undefined;
    // JavaScript has `list.join(separator)`, and Python `separator.join(list)`.
    for (const [list, separator] of [
      [receiver, first],
      [first, receiver],
    ] as const) {
      const term = this.program.termOf(this.program.soleValue(list));
      if (term?.kind !== "list") continue;
      const [between, rival] = asShared(this.formsOf(separator, true)) ?? [];
      const items = term.items.map(({ value }) => value);
      const text = between && !rival ? this.joinedParts(items, [between]) : undefined;
      return through(this.program.bare(list), text);
    }
    return undefined;
  }

  /** Space around a whole statement means nothing. Around a part, it may be all that keeps two words apart. */
  private trimmed(receiver: Node | undefined, method: string, isPart: boolean): Text {
    return isPart && !/String$/.test(method) ? undefined : this.formsOf(receiver, isPart);
  }

  appended(before: Text, { method, arguments: given, node }: CallTerm): Text {
    const lineEnd: Form = method === "AppendLine" ? [{ start: node.end, end: node.end, implied: "\n" }] : [];
    return given.length > 1
      ? undefined
      : joined(joined(before, this.joinedParts(given.map(({ value }) => value))), [lineEnd]);
  }
}
