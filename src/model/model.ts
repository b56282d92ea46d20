// One file's meaning, as rules see it: its trees, a symbol for each declaration, and every use of a name with its role.
// The binder notes each use as four numbers. Symbols and their uses are worked out only when someone asks.
import { countLeading, groupBy, lazy, remember } from "../collections.js";
import type { Span } from "../source/span.js";
import type { Declaration, FileFacts } from "../syntax/facts.js";
import { Lexer } from "../syntax/lexer.js";
import type { Parsed } from "../syntax/plsql/parse.js";
import type { Node, SyntaxTree } from "../syntax/plsql/syntax-tree.js";

/** A variable that is `passed` alone as an argument is written too, if the parameter is OUT. */
const ROLES = ["read", "write", "passed", "call", "type", "exception", "cursor"] as const;
export type Role = (typeof ROLES)[number];

export interface SymbolUse extends Span {
  role: Role;
  /** In SQL, a column of the same name comes first. */
  inSql: boolean;
}

export interface FileSymbol {
  id: number;
  declaration: Declaration;
  /** An index into the scopes of the facts. */
  scope: number;
  /** It belongs to a routine or a block, and not to a package or a type. */
  isLocal: boolean;
  /** In the order of the text. Where a routine has overloads, each of them lists the calls of all. */
  uses: SymbolUse[];
}

const MENTION_SIZE = 4;
const IN_SQL = 8;

export class Mentions {
  readonly numbers: number[] = [];

  add(tree: SyntaxTree, name: Node, scope: number, role: Role, inSql: boolean): void {
    this.numbers.push(tree.startOf(name), tree.endOf(name), scope, ROLES.indexOf(role) + (inSql ? IN_SQL : 0));
  }
}

interface SymbolTable {
  symbols: FileSymbol[];
  /** Each declaration and each use, in the order of the text. */
  places: (Span & { symbol: FileSymbol })[];
}

export class Model {
  private readonly table = lazy(() => this.link());

  /** There are several `trees` where the branches of `$IF` had to be read one at a time. */
  constructor(
    private readonly text: string,
    readonly trees: readonly Parsed[],
    private readonly facts: FileFacts,
    private readonly mentions: Mentions,
  ) {}

  get symbols(): readonly FileSymbol[] {
    return this.table().symbols;
  }

  /** What the name at this offset, with any label before it, declares or uses. Nothing if another file declares it. */
  symbolAt(offset: number): FileSymbol | undefined {
    const { places } = this.table();
    const place = places[countLeading(places, ({ start }) => start <= offset) - 1];
    return place && offset < place.end ? place.symbol : undefined;
  }

  private link(): SymbolTable {
    const { scopes, units } = this.facts;
    const symbols: FileSymbol[] = [];
    const byScope = scopes.map(({ unit, declarations }, scope) => {
      const own = (units[unit ?? -1]?.declarations ?? declarations).map((declaration): FileSymbol => {
        const symbol = { id: symbols.length, declaration, scope, isLocal: unit === undefined, uses: [] };
        symbols.push(symbol);
        return symbol;
      });
      return groupBy(own, ({ declaration }) => declaration.name);
    });
    const visibleIn = (scope: number, name: string, offset: number): FileSymbol[] =>
      byScope[scope]?.get(name)?.filter(({ declaration }) => declaration.start < offset) ?? [];

    /** The name may be a label or a routine that qualifies the next one, as in `outer.total`. */
    const lookUp = (lexer: Lexer, name: string, from: number): FileSymbol[] => {
      const { start, end } = lexer;
      for (let scope: number | undefined = from; scope !== undefined; scope = scopes[scope]?.parent) {
        const found = visibleIn(scope, name, start);
        if (found.length > 0) return found;
        if (!scopes[scope]?.labels.includes(name)) continue;
        const next = new Lexer(this.text, end);
        const qualified = next.take(".") ? visibleIn(scope, next.key, start) : [];
        if (qualified.length > 0) return (lexer.moveTo(next.start), qualified);
      }
      return [];
    };

    // SELF and a trigger's rows are declared by no text of their own.
    const written = symbols.filter(({ declaration: { text, start } }) => this.text.startsWith(text, start));
    const places = written.map((symbol) => ({
      start: symbol.declaration.start,
      end: symbol.declaration.start + symbol.declaration.text.length,
      symbol,
    }));
    const { numbers } = this.mentions;
    const lexer = new Lexer(this.text);
    const keys = new Map<string, string>();
    for (let at = 0; at < numbers.length; at += MENTION_SIZE) {
      const [from = 0, to = 0, scope = 0, role = 0] = numbers.slice(at, at + MENTION_SIZE);
      const spelling = this.text.slice(from, to);
      // The lexer takes the colon of `:new` for a sign of its own.
      lexer.moveTo(spelling.startsWith(":") ? from + 1 : from);
      const name = remember(keys, spelling, () => (spelling.startsWith(":") ? ":" : "") + lexer.key);
      const found = lookUp(lexer, name, scope);
      const span = { start: lexer.end === to ? from : lexer.start, end: lexer.end };
      for (const { uses } of found) uses.push({ ...span, role: ROLES[role % IN_SQL] as Role, inSql: role >= IN_SQL });
      if (found[0]) places.push({ start: from, end: span.end, symbol: found[0] });
    }
    for (const { uses } of symbols) uses.sort((a, b) => a.start - b.start);
    return { symbols, places: places.sort((a, b) => a.start - b.start) };
  }
}

const models = new WeakMap<FileFacts, Model>();

/** Facts that were stored, or that have crossed threads, have none. */
export const modelOf = (facts: FileFacts): Model | undefined => models.get(facts);
export const keepModel = (facts: FileFacts, model: Model): void => void models.set(facts, model);
