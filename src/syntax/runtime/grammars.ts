// tree-sitter's WebAssembly runtime and its grammars. Each is loaded on first use, so a repository without Java never
// loads that grammar.
import { createRequire } from "node:module";
import { join } from "node:path";
import type * as TreeSitter from "web-tree-sitter";
import { remember } from "../../base/collections.js";
import { MEGABYTE } from "../../base/limits.js";
import { PACKAGE_ROOT } from "../../base/package-root.js";

export type Language = "plsql" | "java" | "python" | "javascript" | "typescript" | "tsx" | "c-sharp";

export const PAGE_BYTES = 65_536;
export const PARSER_MEGABYTES = 1024;
const INITIAL_MEGABYTES = 32;
/** WebAssembly never gives memory back, so a runtime that has grown past this is replaced. */
const KEPT_MEGABYTES = 256;

const pagesIn = (megabytes: number): number => (megabytes * MEGABYTE) / PAGE_BYTES;

export function moduleOf(language: Language): string {
  if (language === "plsql") return join(PACKAGE_ROOT, "grammar/plsql.wasm");
  return createRequire(import.meta.url).resolve(`@vscode/tree-sitter-wasm/wasm/tree-sitter-${language}.wasm`);
}

class Runtime {
  readonly memory = new WebAssembly.Memory({ initial: pagesIn(INITIAL_MEGABYTES), maximum: pagesIn(PARSER_MEGABYTES) });
  readonly parsers = new Map<Language, TreeSitter.Parser>();
  private readonly loading = new Map<Language, Promise<void>>();
  private readonly binding = this.start();

  load(language: Language): Promise<void> {
    return remember(this.loading, language, async () => {
      const binding = await this.binding;
      const grammar = await binding.Language.load(moduleOf(language));
      this.parsers.set(language, new binding.Parser().setLanguage(grammar));
    });
  }

  /** The binding keeps its one instance in a variable of the module, so a new instance takes a new copy of the module. */
  private async start(): Promise<typeof TreeSitter> {
    const require = createRequire(import.meta.url);
    const binding = require("web-tree-sitter") as typeof TreeSitter;
    Reflect.deleteProperty(require.cache, require.resolve("web-tree-sitter"));
    await binding.Parser.init({ wasmMemory: this.memory, printErr: () => undefined });
    return binding;
  }
}

let runtime: Runtime | undefined;

/** Loading cannot be awaited in the middle of a parse. `withParsers` catches this, loads the grammar and starts again. */
export class GrammarNotLoaded extends Error {
  constructor(readonly language: Language) {
    super(`The ${language} grammar is not loaded.`);
  }
}

export function loadGrammar(language: Language): Promise<void> {
  return (runtime ??= new Runtime()).load(language);
}

export function parserFor(language: Language): TreeSitter.Parser {
  const parser = runtime?.parsers.get(language);
  if (!parser) throw new GrammarNotLoaded(language);
  return parser;
}

/** After a trap, nothing in the runtime's memory can be trusted. */
export function discardRuntime(): void {
  runtime = undefined;
}

export function discardRuntimeIfLarge(): void {
  if (runtime && runtime.memory.buffer.byteLength > KEPT_MEGABYTES * MEGABYTE) discardRuntime();
}
