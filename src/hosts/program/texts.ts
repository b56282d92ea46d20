// From the expression that a program hands to its driver, to references.
import { lazy, remember } from "../../base/collections.js";
import type { ConstantUse, HostName, HostTraits, Reference } from "../../model/facts.js";
import { contains } from "../../source/span.js";
import { isInCalledName } from "../../syntax/fragments.js";
import { MappedText } from "../../syntax/mapped-text.js";
import type { Node } from "../../syntax/runtime/tree.js";
import { scanHeadings } from "../../syntax/scan/headings.js";
import { countUnknownText, LONGEST_STATEMENT, stopIfOutOfTime } from "../host.js";
import { makeUnresolvable } from "../sql/references.js";
import { readStatement, type StatementOptions } from "../sql/statement.js";
import { EscapeAnalysis } from "./escape-analysis.js";
import type { Form } from "./forms.js";
import type { Program } from "./program.js";
import { spellings, unescape } from "./spelling.js";
import { Strings } from "./strings.js";

/** One text that an expression can have. */
export interface KnownText {
  code: MappedText;
  form: Form;
  /** What stands in `code` for constants of other files. */
  constants: ConstantUse[];
}

interface TextOptions extends Partial<StatementOptions> {
  /** What takes the text may do more with it than send it as it is. */
  goesOutOfSight?: boolean;
}

const WORD = /\w+/g;
const PLACEHOLDER = /CONSTANT_AT_\d+_/g;

const textsByProgram = new WeakMap<Program, Texts>();

export function textsOf(program: Program): Texts {
  return remember(textsByProgram, program, () => new Texts(program));
}

function argumentStarts({ steps }: Reference): number[] {
  return steps.flatMap((step) => step.arguments ?? []).map(({ start }) => start);
}

/** Where a part of the call comes from a shared constant, the call stands at its own part, and is not edited. */
function placeInOwnPieces(reference: Reference, form: Form): void {
  const isShared = (offset: number): boolean =>
    form.some((piece) => piece.shared && contains(piece, { start: offset, end: offset }));
  const starts = argumentStarts(reference);
  if (starts.some(isShared)) reference.frozen = true;
  if (isShared(reference.start)) reference.start = starts.find((start) => !isShared(start)) ?? reference.start;
}

function doubleQuoteIn(form: Form): HostTraits["doubleQuote"] {
  const [only = null, rival] = new Set(
    form.flatMap((piece) => ("literal" in piece ? [piece.literal.doubleQuote] : [])),
  );
  return rival !== undefined ? null : only === '"' ? undefined : only;
}

export class Texts {
  private readonly strings: Strings;
  private readonly spelled: string;
  private readonly words = lazy(() => new Set(this.spelled.match(WORD)));
  private readonly created = lazy(
    () => new Set(scanHeadings(this.spelled).flatMap(({ name, group }) => (group === "object" ? [name] : []))),
  );
  /** With the text that each was found in. */
  private readonly references = new Map<Reference, Form>();

  constructor(private readonly program: Program) {
    program.file.finish = () => this.freezeUnseen();
    this.strings = new Strings(program);
    this.spelled = spellings(program.file.text);
  }

  /** Nothing where the text is not fully known. */
  of(node: Node | undefined): KnownText[] | undefined {
    return this.ofForms(this.strings.formsOf(node));
  }

  /** The texts of several expressions, with a space between each two. */
  ofLines(nodes: Node[]): KnownText[] | undefined {
    return this.ofForms(this.strings.linesOf(nodes));
  }

  /** The text of an expression that has just one. */
  only(node: Node | undefined): KnownText | undefined {
    const [text, rival] = this.of(node) ?? [];
    return rival ? undefined : text;
  }

  /** Reads the expression as SQL, or counts it as not fully known. */
  readSql(host: HostName, node: Node, options: TextOptions = {}): void {
    const texts = this.of(node);
    if (!texts) countUnknownText(this.program.file.facts, host);
    for (const text of texts ?? []) this.readText(host, text, options);
  }

  readText(host: HostName, text: KnownText, options: TextOptions = {}): Reference[] {
    const { file } = this.program;
    const annotate: StatementOptions["annotate"] = (reference, span) => {
      this.annotate(host, text, reference);
      if (options.goesOutOfSight) reference.frozen = true;
      options.annotate?.(reference, span);
    };
    const references = this.isUsable(text) ? readStatement(file, text.code, { ...options, annotate }) : undefined;
    if (!references) countUnknownText(file.facts, host);
    return references ?? [];
  }

  /** Only in a routine's name can a constant not change the shape of a statement. */
  isUsable({ code, constants }: KnownText): boolean {
    return (
      constants.length === 0 ||
      [...code.text.matchAll(PLACEHOLDER)].every(({ 0: { length }, index }) =>
        isInCalledName(code.text, { start: index, end: index + length }),
      )
    );
  }

  /** Says what holds for a reference that was found in this text. */
  annotate(host: HostName, { form, constants }: KnownText, reference: Reference): void {
    reference.host = host;
    reference.doubleQuote = doubleQuoteIn(form);
    if (constants.length > 0) reference.constants = constants;
    placeInOwnPieces(reference, form);
    this.makeUnresolvableIfCreatedHere(reference);
    this.references.set(reference, form);
  }

  /** Only once every host has read the file is it known which uses of a variable go to a driver. */
  private freezeUnseen(): void {
    const analysis = new EscapeAnalysis(this.program);
    for (const form of new Set(this.references.values())) analysis.noteSent(form);
    for (const [reference, form] of this.references) {
      stopIfOutOfTime();
      const starts = argumentStarts(reference);
      const edited = form.filter((piece) => starts.some((start) => contains(piece, { start, end: start })));
      if (!edited.every(({ route }) => analysis.covers(route))) reference.frozen = true;
    }
  }

  /** A test may create the routine that it calls, and that is then not the repository's of the same name. */
  makeUnresolvableIfCreatedHere(reference: Reference): void {
    if (reference.steps.some(({ name = "" }) => this.created().has(name))) makeUnresolvable(reference);
  }

  private ofForms(forms: Form[] | undefined): KnownText[] | undefined {
    if (forms?.some((form) => form.reduce((length, { start, end }) => length + end - start, 0) > LONGEST_STATEMENT))
      return undefined;
    const texts = forms?.map((form) => this.build(form));
    // A review finds callers by the words of their files, so a word that only comes about at run time is unknown.
    const isSpelled = ({ code, constants }: KnownText): boolean =>
      (code.text.match(WORD) ?? []).every(
        (word) => this.words().has(word) || constants.some(({ placeholder }) => placeholder === word),
      );
    return texts?.every(isSpelled) ? texts : undefined;
  }

  private build(form: Form): KnownText {
    const code = new MappedText();
    const constants: ConstantUse[] = [];
    for (const piece of form) {
      if ("literal" in piece) code.addFrom(this.program.file.text, piece, piece.literal.escapes, unescape);
      else if ("implied" in piece) code.add(piece.implied, piece);
      else {
        const placeholder = `CONSTANT_AT_${piece.start}_`;
        constants.push({ ...piece.constant, placeholder });
        code.add(placeholder, piece);
      }
    }
    return { code, form, constants };
  }
}
