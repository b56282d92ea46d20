// Entries in memory that all threads share, so that a file that one has parsed is not parsed by the others.
// It only grows: a count of the bytes in use, a hash table of offsets, and then each entry's lengths, key and content.
import { crc32 } from "node:zlib";
import type { Bytes } from "../bytes.js";

const HEAD_BYTES = 8;
const SLOTS_PER_ENTRY = 2;

export class SharedBytes implements Bytes {
  private readonly used: Int32Array;
  private readonly slots: Int32Array;
  private readonly data: Buffer;

  constructor(readonly memory: { table: SharedArrayBuffer; data: SharedArrayBuffer }) {
    this.used = new Int32Array(memory.table, 0, 1);
    this.slots = new Int32Array(memory.table, 4);
    this.data = Buffer.from(memory.data);
  }

  /** The system gives pages only as they are written. */
  static create(mostEntries: number, mostBytes: number): SharedBytes {
    const table = new SharedArrayBuffer(4 * (2 + mostEntries * SLOTS_PER_ENTRY));
    return new SharedBytes({ table, data: new SharedArrayBuffer(mostBytes) });
  }

  get(key: string): Buffer | undefined {
    for (const slot of this.slotsFor(key)) {
      const mark = Atomics.load(this.slots, slot);
      if (mark === 0) return undefined;
      const [found, bytes] = this.entryAt(mark - 1);
      if (found === key) return bytes;
    }
    return undefined;
  }

  /** Returns whether there was room. */
  put(key: string, bytes: Buffer): boolean {
    const keyBytes = Buffer.byteLength(key);
    const length = HEAD_BYTES + keyBytes + bytes.length;
    if (Atomics.load(this.used, 0) + length > this.data.length) return false;
    const start = Atomics.add(this.used, 0, length);
    if (start + length > this.data.length) return false;
    this.data.writeUInt32LE(keyBytes, start);
    this.data.writeUInt32LE(bytes.length, start + 4);
    this.data.write(key, start + HEAD_BYTES);
    bytes.copy(this.data, start + HEAD_BYTES + keyBytes);
    // Other threads can find the entry only now that it is whole. A slot of 0 is empty, hence the 1.
    for (const slot of this.slotsFor(key))
      if (Atomics.compareExchange(this.slots, slot, 0, start + 1) === 0) return true;
    return false;
  }

  *entries(): Generator<[key: string, bytes: Buffer]> {
    for (const mark of this.slots.filter((slot) => slot !== 0).sort()) yield this.entryAt(mark - 1);
  }

  private entryAt(start: number): [key: string, bytes: Buffer] {
    const keyEnd = start + HEAD_BYTES + this.data.readUInt32LE(start);
    const end = keyEnd + this.data.readUInt32LE(start + 4);
    return [this.data.toString("utf8", start + HEAD_BYTES, keyEnd), this.data.subarray(keyEnd, end)];
  }

  private *slotsFor(key: string): Generator<number> {
    const first = crc32(key);
    for (let step = 0; step < this.slots.length; step++) yield (first + step) % this.slots.length;
  }
}
