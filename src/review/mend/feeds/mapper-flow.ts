// What feeds a call in a MyBatis mapper or an iBATIS map: the parameter map, the tags that define names, the fragments.
import type { Reference } from "../../../model/facts.js";
import type { Call } from "../../../resolve/calls/binding.js";
import { blank, type Span } from "../../../source/span.js";
import { type Element, elementsIn } from "../../../syntax/xml.js";
import {
  type Flow,
  newStatement,
  noteCalls,
  sharedVariable,
  type Sources,
  type Statement,
  statementAt,
  type Variable,
} from "./flow.js";
import { namesIn, propertiesOf, wordsOf } from "./host-words.js";
import { aliasesIn } from "./plsql-flow.js";

/** The attributes by which a tag defines a name for the binds of its statement. */
const DEFINING: Record<string, string | undefined> = {
  bind: "name",
  property: "name",
  selectKey: "keyProperty",
  foreach: "item",
};

const lastName = (id = ""): string[] => namesIn(id).slice(-1);

const descendantsOf = (element: Element): Element[] =>
  elementsIn(element).flatMap((inner) => [inner, ...descendantsOf(inner)]);

export class MapperFlow implements Flow {
  readonly statements: Statement[] = [];
  /** The children of the root. */
  private readonly elements = new Map<Statement, Element>();

  constructor(
    private readonly text: string,
    { root, comments }: { root: Element; comments: Span[] },
    references: readonly Reference[],
  ) {
    const code = blank(text, comments);
    // Of a statement's own attributes, such as its time-out, only the parameter map bears on its values.
    const statementOf = (element: Element, routine: string[]): Statement => {
      const { content, attributes, end } = element;
      const words = wordsOf(code.slice(content[0]?.start ?? end, end));
      return newStatement(element, [attributes.parameterMap ?? "", attributes.keyProperty ?? "", ...words], routine);
    };
    for (const element of elementsIn(root)) {
      const statement = statementOf(element, lastName(element.attributes.id));
      this.statements.push(statement);
      this.elements.set(statement, element);
    }
    noteCalls(this.statements, references);
    for (const [{ routine }, element] of this.elements) {
      for (const tag of descendantsOf(element)) {
        const defined = lastName(tag.attributes[DEFINING[tag.name] ?? ""]);
        if (defined.length === 0) continue;
        // A loop holds other text too, and only its collection is the definition.
        const words = Object.entries(tag.attributes).flatMap(([name, value = ""]) => [name, ...wordsOf(value)]);
        const statement = tag.name === "selectKey" ? statementOf(tag, routine) : newStatement(tag, words, routine);
        statement.writes = defined.map((name) => ({ name, local: element.start, fields: [] }));
        this.statements.push(statement);
      }
    }
    this.statements.sort((a, b) => a.start - b.start);
  }

  sourcesOf(call: Call): Sources {
    const whole = [...this.elements.keys()];
    const own = statementAt(whole, call.nameStart);
    if (!own) return { statements: [], inputs: [] };
    const idsIn = (statement: Statement, attribute: string): string[] => {
      const element = this.elements.get(statement) as Element;
      return [element, ...descendantsOf(element)].flatMap(({ attributes }) => lastName(attributes[attribute]));
    };
    const users = new Set([own]);
    for (const { routine } of users) {
      if (this.elements.get(own)?.name !== "sql") break;
      for (const other of whole) if (idsIn(other, "refid").includes(routine[0] ?? "")) users.add(other);
    }
    const properties = propertiesOf(call, this.text);
    const defined = [...users].flatMap(({ start }) =>
      properties.map((variable): Variable => ({ ...variable, local: start })),
    );
    const texts = call.arguments.map(({ start, end }) => this.text.slice(start, end));
    // A `?` goes by its place in the whole text, and a variable is declared somewhere in it.
    const isByName = texts.every(
      (text) => !text.includes("?") && (call.reference.inSql ?? /^(?:[#$'\d]|null$)|=>/i.test(text)),
    );
    const wanted = isByName
      ? []
      : [...users].flatMap((user) => [...idsIn(user, "parameterMap"), ...idsIn(user, "refid")]);
    const parts = whole.filter(
      (part) =>
        wanted.includes(part.routine[0] ?? "") && /^(?:sql|parameterMap)$/.test(this.elements.get(part)?.name ?? ""),
    );
    const mapped = parts.flatMap((map) => idsIn(map, "property").map(sharedVariable));
    const upper = (words: string[]): string[] => words.map((word) => word.toUpperCase());
    return {
      statements: isByName ? [] : [...users, ...parts],
      inputs: [...properties, ...defined, ...mapped],
      context: aliasesIn(upper(own.words), new Set(upper(texts.flatMap(namesIn)))),
      helpers: wanted.filter((id) => parts.every(({ routine }) => routine[0] !== id)),
      entries: [...users].flatMap(({ routine }) => routine),
    };
  }
}
