// The files that an include may mean where its path does not settle that: it holds a `${property}`, or starts at some
// folder on the class path.
import { type Include, PROPERTY } from "../migrations/includes.js";
import { folderOf, joined } from "../migrations/paths.js";
import type { Catalog } from "./catalog.js";

/** Stands for any text. No path can hold it. */
const ANY = "\0";
const MOST_SPELLINGS = 64;
const MOST_ROUNDS = 16;
const RESOURCE_ROOT = /^(?:.*\/)?resources\//;

/** With each value that any changelog gives to each property. One that none sets comes from outside, and may be anything. */
function spellingsOf(path: string, catalog: Catalog): string[] {
  const filledOnce = (text: string): string[] => {
    const [property] = text.match(PROPERTY) ?? [];
    if (property === undefined) return [text];
    const values = new Set(catalog.headingsOf("include", property).flatMap(({ heading }) => heading.property ?? []));
    return (values.size > 0 ? [...values] : [ANY]).map((value) => text.replace(property, () => value));
  };
  let spellings = [path];
  for (let round = 0; round < MOST_ROUNDS && spellings.some((text) => text.includes("${")); round++) {
    const next = spellings.flatMap(filledOnce);
    if (next.length > MOST_SPELLINGS) break;
    spellings = next;
  }
  return spellings.map((text) =>
    text
      .replace(PROPERTY, ANY)
      .replace(/^classpath\*?:/, "")
      .replaceAll("\\", "/"),
  );
}

function matches(pattern: string, text: string): boolean {
  const [first = "", ...others] = pattern.split(ANY);
  const last = others.pop();
  if (last === undefined || !text.startsWith(first)) return text === pattern;
  let at = first.length;
  for (const part of others) {
    at = text.indexOf(part, at);
    if (at < 0) return false;
    at += part.length;
  }
  return at <= text.length - last.length && text.endsWith(last);
}

/** What the path of a file may be, with a slash before it, if the changelog names it or its folder so. */
function patternsOf(changelog: string, { relative, kind }: Include, spelling: string): string[] {
  const own = joined("", spelling);
  const last = own.slice(own.lastIndexOf("/") + 1);
  // A property that is not known may lead out of any folder. With no name after it either, it is taken to stay near.
  const isOpen = own.startsWith(ANY);
  if (isOpen && last.includes(ANY))
    return [`/${relative ? folderOf(changelog) : (RESOURCE_ROOT.exec(changelog)?.[0] ?? "")}${own}`];
  if (isOpen) return [own];
  if (relative) return [`/${joined(folderOf(changelog), spelling)}`];
  // A folder's name alone, such as `sql`, is too common to be meant wherever it stands.
  if (kind !== "folder" || own.includes("/")) return [`${ANY}/${own}`];
  const above = folderOf(changelog)
    .split("/")
    .map((_, at, parts) => `/${joined(parts.slice(0, at).join("/"), own)}`);
  return [`${ANY}/resources/${own}`, ...above];
}

export function mayTakeIn(changelog: string, include: Include, path: string, catalog: Catalog): boolean {
  const below = (pattern: string): string => `${pattern.replace(/\/$/, "")}/${ANY}`;
  return spellingsOf(include.path, catalog)
    .flatMap((spelling) => patternsOf(changelog, include, spelling))
    .some((pattern) => matches(include.kind === "folder" ? below(pattern) : pattern, `/${path}`));
}
