// A Bloom filter of a file's words: it says which files may mention a name, without keeping their text.
import { endianness } from "node:os";

const CHARACTERS_PER_BYTE = 48;
const SMALLEST = 64;
const LARGEST = 16 * 1024;
const SLOT_BYTES = 4;
const SEED = 0x811c9dc5 | 0;

/** ASCII letters, digits and underscores, folded to one case. Anything else parts words. */
const FOLDED = Uint8Array.from({ length: 256 }, (_, code) => {
  const character = String.fromCharCode(code);
  return /\w/.test(character) ? character.toUpperCase().charCodeAt(0) : 0;
});

// Three bits of one 32-bit slot, so that a word costs one memory access.
const bitsOf = (hash: number): number => (1 << (hash >>> 27)) | (1 << (hash >>> 22)) | (1 << (hash >>> 17));
const mix = (hash: number, folded: number): number => Math.imul(hash ^ folded, 0x01000193);

const slots = new Int32Array(LARGEST / SLOT_BYTES);
const SLOT_VIEW = new Uint8Array(slots.buffer);
const IS_BIG_ENDIAN = endianness() === "BE";

/** Runs over every byte of a repository, and bytes are read faster than a string's characters. */
export function buildWordFilter(utf8: Uint8Array): Buffer {
  const size = 2 ** Math.ceil(Math.log2(Math.min(LARGEST, Math.max(SMALLEST, utf8.length / CHARACTERS_PER_BYTE))));
  const mask = (size / SLOT_BYTES - 1) | 0;
  slots.fill(0, 0, mask + 1);
  let hash = SEED;
  for (let at = 0; at < utf8.length; at++) {
    const folded = FOLDED[utf8[at] as number] as number;
    if (folded !== 0) hash = mix(hash, folded);
    else if (hash !== SEED) {
      slots[hash & mask] = (slots[hash & mask] as number) | bitsOf(hash);
      hash = SEED;
    }
  }
  slots[hash & mask] = (slots[hash & mask] as number) | bitsOf(hash);
  const filter = Buffer.from(SLOT_VIEW.subarray(0, size));
  return IS_BIG_ENDIAN ? filter.swap32() : filter;
}

/** A name to look for. Neither test fails for a file that holds it. */
export class Word {
  private readonly hashes: number[];
  private readonly patterns: RegExp[];

  constructor(name: string) {
    const parts = name.match(/\w+/g) ?? [];
    this.hashes = parts.map((part) => Buffer.from(part.toUpperCase()).reduce(mix, SEED));
    this.patterns = parts.map((part) => new RegExp(`\\b${part}\\b`, "i"));
  }

  /** Passes about one in a few hundred of the files that lack the name. */
  mayBeIn(filter: Buffer): boolean {
    const mask = filter.length / SLOT_BYTES - 1;
    for (const hash of this.hashes) {
      if ((filter.readInt32LE((hash & mask) * SLOT_BYTES) & bitsOf(hash)) !== bitsOf(hash)) return false;
    }
    return true;
  }

  isIn(text: string): boolean {
    return this.patterns.every((pattern) => pattern.test(text));
  }
}
