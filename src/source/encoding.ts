import type Iconv from "iconv-lite";
import { isAscii, isUtf8 } from "node:buffer";
import { createRequire } from "node:module";
import { lazy } from "../base/collections.js";

// Most runs meet only UTF-8, and start faster without it.
const iconv = lazy(() => createRequire(import.meta.url)("iconv-lite") as typeof Iconv);

export interface Decoded {
  text: string;
  encoding: string;
  /** The length of the byte-order mark, which `text` leaves out. */
  markLength: number;
  /** The bytes are not Unicode and the team has not said what they are, so all beyond ASCII may be misread. */
  isGuess?: true;
}

/** Stands for the `encoding` setting where there is none. */
export const DEFAULT_LEGACY_ENCODING = "unstated";
const GUESSED_ENCODING = "windows-1252";

/** Each byte that is not UTF-8 is read as a private-use character, from which `encode` makes the same byte again. */
const DAMAGED_UTF8 = "utf-8 with stray bytes";
const STRAY_BASE = 0xf700;
const STRAY = /([\uf780-\uf7ff])/;
/** In bytes read as Latin-1: a character of UTF-8 other than those that stand for strays, or else one byte. */
const BEYOND_ASCII =
  /(?!\xef[\x9e\x9f])(?:[\xc2-\xdf]|\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf])[\x80-\xbf]|[\x80-\xff]/g;
/** In GBK or Shift-JIS, many a character is valid UTF-8 by chance. In Windows-1252 hardly any pair is. */
const CHARACTERS_PER_STRAY = { guessed: 1, stated: 4 };

const MARKS: [encoding: string, mark: Buffer][] = [
  ["utf-8", Buffer.from([0xef, 0xbb, 0xbf])],
  ["utf-32le", Buffer.from([0xff, 0xfe, 0, 0])],
  ["utf-32be", Buffer.from([0, 0, 0xfe, 0xff])],
  ["utf-16le", Buffer.from([0xff, 0xfe])],
  ["utf-16be", Buffer.from([0xfe, 0xff])],
];

/** Source code is mostly ASCII, which in UTF-16 leaves every other byte zero. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const sample = bytes.subarray(0, 512);
  if (!sample.includes(0)) return undefined;
  const zeros = (parity: number): number => sample.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.max(even, odd) < sample.length / 8) return undefined;
  if (even * 10 < odd) return "utf-16le";
  return odd * 10 < even ? "utf-16be" : undefined;
}

function isMostlyUtf8(bytes: Buffer, charactersPerStray: number): boolean {
  let balance = 0;
  for (const [found] of bytes.toString("latin1").matchAll(BEYOND_ASCII))
    balance += found.length > 1 ? 1 : -charactersPerStray;
  return balance >= 0;
}

function decodeDamaged(bytes: Buffer): string {
  return bytes
    .toString("latin1")
    .replace(BEYOND_ASCII, (found: string, at: number) =>
      found.length > 1
        ? bytes.toString("utf8", at, at + found.length)
        : String.fromCharCode(STRAY_BASE + found.charCodeAt(0)),
    );
}

/** `legacyEncoding` is used only for bytes that are not Unicode. */
export function decode(bytes: Buffer, legacyEncoding: string = DEFAULT_LEGACY_ENCODING): Decoded {
  const [marked, mark] =
    MARKS.find(([, mark]) => mark[0] === bytes[0] && mark.equals(bytes.subarray(0, mark.length))) ?? [];
  const markLength = mark?.length ?? 0;
  const body = bytes.subarray(markLength);
  const readAs = (encoding: string): Decoded => ({
    text: iconv().decode(body, encoding, { stripBOM: false }),
    encoding,
    markLength,
  });
  const encoding = marked ?? unmarkedUtf16(body) ?? "utf-8";
  if (encoding !== "utf-8") return readAs(encoding);
  if (isAscii(body)) return { text: body.toString("latin1"), encoding, markLength };
  if (isUtf8(body)) return { text: body.toString("utf8"), encoding, markLength };
  const isStated = legacyEncoding !== DEFAULT_LEGACY_ENCODING;
  const isDamaged =
    marked !== undefined ||
    legacyEncoding === DAMAGED_UTF8 ||
    /^utf-?8$/i.test(legacyEncoding) ||
    isMostlyUtf8(body, CHARACTERS_PER_STRAY[isStated ? "stated" : "guessed"]);
  if (isDamaged) return { text: decodeDamaged(body), encoding: DAMAGED_UTF8, markLength };
  return isStated ? readAs(legacyEncoding) : { ...readAs(GUESSED_ENCODING), isGuess: true };
}

export function encode(text: string, encoding: string): Buffer {
  if (encoding !== DAMAGED_UTF8) return iconv().encode(text, encoding, { addBOM: false });
  return Buffer.concat(
    text
      .split(STRAY)
      .map((part, at) => (at % 2 === 0 ? Buffer.from(part) : Buffer.of(part.charCodeAt(0) - STRAY_BASE))),
  );
}

/** Matches any part of the text that may not be what its author wrote. */
export function doubtfulCharacters({ isGuess }: Decoded): RegExp {
  return isGuess ? /[\u0080-\uffff]/ : /[\uf780-\uf7ff\ufffd]/;
}

export function isKnownEncoding(name: string): boolean {
  return iconv().encodingExists(name);
}
