// Guesses the encoding of the files that are not Unicode.
import { analyse } from "chardet";
import { isUtf8 } from "node:buffer";
import { plural } from "../../base/wording.js";
import { isKnownEncoding } from "../../source/encoding.js";
import { splitAtDelimiters } from "../../syntax/fragments.js";
import type { Proposal } from "./proposal.js";

const SAMPLE_BYTES_PER_FILE = 4000;
const SAMPLE_BYTES = 200_000;
/** On chardet's scale to 100. For text in a one-byte encoding it rarely goes much higher, even when it is right. */
const SURE_ENOUGH = 20;
/** It is the commonest by far, so another needs this many bytes beyond ASCII, and this much more confidence. */
const WESTERN = "windows-1252";
const FEWEST_BYTES = 8;
const LEAD_OVER_WESTERN = 1.3;
/** Windows' code pages hold all the letters of these, and more. */
const SUPERSETS: Record<string, string | undefined> = {
  "iso-8859-1": WESTERN,
  "iso-8859-9": "windows-1254",
  "iso-8859-8": "windows-1255",
};

export class EncodingSurvey {
  private files = 0;
  private sample = "";

  /** The file must not be in UTF-16 or UTF-32. */
  add(bytes: Buffer): void {
    if (isUtf8(bytes)) return;
    this.files++;
    if (this.sample.length > SAMPLE_BYTES) return;
    // Keywords and names would pass for English, so only comments and strings with a byte beyond ASCII count.
    const prose = splitAtDelimiters(bytes.toString("latin1")).filter((part) => /[\x80-\xff]/.test(part));
    this.sample += `${[...new Set(prose)].join(" ").slice(0, SAMPLE_BYTES_PER_FILE)} `;
  }

  proposals(): Proposal[] {
    if (this.files === 0) return [];
    const guesses = analyse(Buffer.from(this.sample, "latin1"))
      .map(({ name, confidence }) => ({ name: SUPERSETS[name.toLowerCase()] ?? name.toLowerCase(), confidence }))
      .filter(({ name }) => !name.startsWith("utf") && isKnownEncoding(name));
    const western = guesses.find(({ name }) => name === WESTERN) ?? { name: WESTERN, confidence: 0 };
    const evidence = this.sample.replace(/[^\x80-\xff]/g, "").length;
    const [first = western] = guesses;
    const best =
      evidence >= FEWEST_BYTES && first.confidence > western.confidence * LEAD_OVER_WESTERN ? first : western;
    const isSure = best.confidence >= SURE_ENOUGH;
    const why = `${plural(this.files, "file")} not in Unicode; ${isSure ? "a guess from their text" : "too little text to tell"}`;
    return [{ value: best.name, why, isSure }];
  }
}
