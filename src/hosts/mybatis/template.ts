// Turns the tags of a mapped statement into the texts that it can have.
import type { Span } from "../../source/span.js";
import { type Element, elementsIn, isElement, type XmlText } from "../../syntax/xml.js";
import { LONGEST_STATEMENT } from "../host.js";

/** A stretch of one text of the statement. */
export type Segment =
  | { text: XmlText; isIncluded: boolean }
  /** Words that a tag adds, such as WHERE. */
  | { implied: string; at: Span }
  /** Here the text varies from run to run, or is not known at all. */
  | { mark: "varies" | "unknown"; at: Span };

export interface Mapper {
  source: string;
  /** iBATIS 2 writes `#x#` where MyBatis writes `#{x}`. */
  isIbatis: boolean;
  /** The `<sql>` element that an `<include>` names. */
  fragment: (id: string) => Element | undefined;
}

const CONDITIONAL = /^(?:if|foreach|iterate|is[A-Z]\w+)$/;
const NO_TEXT = /^(?:bind|selectKey)$/;
const FOR_ANOTHER_DATABASE = /_databaseId\s*(?:(?:==|eq)\s*['"](?!oracle)|(?:!=|neq)\s*['"]oracle)/i;
const MOST_NESTED_INCLUDES = 20;

const pointAt = (offset: number): Span => ({ start: offset, end: offset });
const hasWords = (segment: Segment, source: string): boolean =>
  "text" in segment
    ? /\S/.test(source.slice(segment.text.start, segment.text.end))
    : "implied" in segment || segment.mark === "unknown";

/** Takes one of `words`, such as a leading AND, off one end of the segments. */
function trimEnd(segments: Segment[], source: string, words: string | undefined, end: "first" | "last"): void {
  const isOfInterest = (segment: Segment): boolean => hasWords(segment, source);
  const at = end === "first" ? segments.findIndex(isOfInterest) : segments.findLastIndex(isOfInterest);
  const segment = segments[at];
  if (!segment || !("text" in segment)) return;
  const text = source.slice(segment.text.start, segment.text.end).toUpperCase();
  const bare = end === "first" ? text.trimStart() : text.trimEnd();
  const isAtEnd = (word: string): boolean =>
    end === "first"
      ? bare.startsWith(word) && !/^\w\w$/.test(bare.slice(word.length - 1, word.length + 1))
      : bare.endsWith(word);
  const word = words
    ?.toUpperCase()
    .split("|")
    .map((one) => one.trim())
    .find((one) => one && isAtEnd(one));
  if (!word) return;
  const cut = text.length - bare.length + word.length;
  const span = end === "first" ? { start: segment.text.start + cut } : { end: segment.text.end - cut };
  segments[at] = { ...segment, text: { ...segment.text, ...span } };
}

/** One text of a statement: that in which just the conditional tags that pass `isOn` apply. */
export class Rendering {
  readonly segments: Segment[];
  /** Each conditional tag that was met, whether it applied or not. */
  readonly met: Element[] = [];
  readonly applied: Element[] = [];
  private readonly including: Element[] = [];
  private includedLength = 0;

  constructor(
    private readonly mapper: Mapper,
    statement: Element,
    private readonly isOn: (tag: Element) => boolean,
  ) {
    this.segments = this.contentOf(statement);
  }

  private contentOf(element: Element): Segment[] {
    return element.content.flatMap((item) =>
      isElement(item) ? this.tag(item) : [{ text: item, isIncluded: this.including.length > 0 }],
    );
  }

  private tag(element: Element): Segment[] {
    const { name, attributes } = element;
    if (NO_TEXT.test(name)) return [];
    if (CONDITIONAL.test(name)) return this.varying(element, this.applies(element) ? element : undefined);
    switch (name) {
      case "choose": {
        const branches = elementsIn(element);
        const [chosen] = branches.filter((branch) => this.applies(branch));
        return this.varying(element, chosen ?? branches.find((branch) => branch.name === "otherwise"));
      }
      case "include":
        return this.included(element);
      case "where":
        return this.trimmed(element, { prefix: "where", prefixOverrides: "and|or" });
      case "set":
        return this.trimmed(element, { prefix: "set", prefixOverrides: ",", suffixOverrides: "," });
      case "trim":
        return this.trimmed(element, attributes);
      case "dynamic":
        return this.dynamic(element);
      default:
        return [{ mark: "unknown", at: element }];
    }
  }

  private applies(tag: Element): boolean {
    if (FOR_ANOTHER_DATABASE.test(tag.attributes.test ?? "")) return false;
    this.met.push(tag);
    return this.isOn(tag);
  }

  private varying(element: Element, chosen: Element | undefined): Segment[] {
    const mark = (offset: number): Segment => ({ mark: "varies", at: pointAt(offset) });
    if (chosen) this.applied.push(chosen);
    const { prepend, open, close } = chosen?.attributes ?? {};
    const content = chosen ? this.between(element, [prepend, open], this.contentOf(chosen), close) : [];
    return [mark(element.start), ...content, mark(element.end)];
  }

  private between(element: Element, before: (string | undefined)[], content: Segment[], after?: string): Segment[] {
    if (!content.some((segment) => hasWords(segment, this.mapper.source))) return content;
    const implied = (words: string | undefined, offset: number): Segment[] => {
      const at = pointAt(offset);
      // An attribute can hold a parameter too.
      return !words ? [] : /[#$]/.test(words) ? [{ mark: "unknown", at }] : [{ implied: words, at }];
    };
    return [...before.flatMap((words) => implied(words, element.start)), ...content, ...implied(after, element.end)];
  }

  private trimmed(
    element: Element,
    { prefix, suffix, prefixOverrides, suffixOverrides }: Element["attributes"],
  ): Segment[] {
    const content = this.contentOf(element);
    trimEnd(content, this.mapper.source, prefixOverrides, "first");
    trimEnd(content, this.mapper.source, suffixOverrides, "last");
    return this.between(element, [prefix], content, suffix);
  }

  /** Its own `prepend` takes the place of that of the first tag inside that applies. */
  private dynamic(element: Element): Segment[] {
    const { prepend, open, close } = element.attributes;
    const content = this.contentOf(element);
    const first = content.findIndex((segment) => hasWords(segment, this.mapper.source));
    const leading = content[first];
    if (prepend && leading && "implied" in leading && /^\s*(?:and|or|,)\s*$/i.test(leading.implied))
      content.splice(first, 1);
    return this.between(element, [prepend, open], content, close);
  }

  private included(element: Element): Segment[] {
    const fragment = this.mapper.fragment(element.attributes.refid ?? "");
    this.includedLength += fragment ? fragment.end - fragment.start : 0;
    if (
      !fragment ||
      this.including.includes(fragment) ||
      this.including.length > MOST_NESTED_INCLUDES ||
      this.includedLength > LONGEST_STATEMENT
    )
      return [{ mark: "unknown", at: element }];
    this.including.push(fragment);
    const content = this.contentOf(fragment);
    this.including.pop();
    return content;
  }
}
