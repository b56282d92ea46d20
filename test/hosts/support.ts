import { expect } from "vitest";
import { languageOf } from "../../src/hosts/files.js";
import { readFacts } from "../../src/hosts/read-facts.js";
import { applyEdits } from "../../src/source/edits.js";
import { NAME_EVERYTHING, reviewOf, run, type Sources, verify } from "../support/engine.js";

export const API = `create package api as
  procedure put(p_key varchar2, p_value number, p_note varchar2 := null);
  procedure take(p_key varchar2, p_value out number);
  procedure list(p_key varchar2, p_rows out sys_refcursor);
  procedure odd("Key" number);
  procedure either(a number, b number);
  procedure either(c number, d number, e number);
  function get(p_key varchar2) return number;
end;`;

const without = (pattern: RegExp, files: Sources): Sources =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [path, text.replace(pattern, "")]));

/** As `verify`, and text in ‹› is what is offered, and must not be written unasked. There must be no other offer. */
export async function verifyWithOffers(files: Sources, settings = NAME_EVERYTHING) {
  await verify(without(/‹[^›]*›/g, files), settings);
  const plain = without(/«[^»]*»|‹[^›]*›/g, files);
  const { findings } = await run(plain, settings);
  const offers = findings.filter(({ rule, fix }) => rule === "named-notation" && !fix?.safe);
  const offered = Object.entries(plain).map(([path, text]) => {
    const edits = offers.flatMap((offer) => (offer.path === path ? offer.fix!.edits : []));
    return [
      path,
      applyEdits(
        text,
        edits.sort((a, b) => a.start - b.start),
      ),
    ];
  });
  expect(Object.fromEntries(offered)).toEqual(without(/«[^»]*»|[‹›]/g, files));
}

/** Checks one annotated host file against the package above. */
export const verifyFile = (path: string, text: string, others: Sources = {}) =>
  verifyWithOffers({ "api.pks": API, ...others, [path]: text });

export async function unknownTextsOf(path: string, text: string) {
  return (await readFacts(text, languageOf(path))).unknownTexts;
}

/** What a review finds outside the package, when `before` in it becomes `after`. */
export async function brokenBy(before: string, after: string, files: Sources) {
  expect(API).toContain(before);
  const { places } = await reviewOf({ "api.pks": API, ...files }, { "api.pks": API.replace(before, after) });
  return places.filter((place) => !place.startsWith("api.pks"));
}
