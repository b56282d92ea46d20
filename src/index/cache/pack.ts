// A pack is a file of entries that is written once and never changed:
//   the entries | each one's length and checksum | their keys, parted by NUL | the footer
// The footer has the count of entries, the length of the keys, and a checksum of the label, the table and the keys.
import { closeSync, fstatSync, openSync, readSync, writeSync } from "node:fs";
import { crc32 } from "node:zlib";
import { hasRoom } from "./room.js";

const ROW_BYTES = 8;
const FOOTER_BYTES = 12;
/** Entries are mostly read in the order in which they were written, so one read serves many. */
const WINDOW_BYTES = 128 * 1024;
const WRITE_BYTES = 1024 * 1024;

interface Entry {
  start: number;
  length: number;
  checksum: number;
}

/** Methods throw where the file system fails. */
export class Pack {
  readonly entries = new Map<string, Entry>();
  protected size = 0;
  private window = { start: 0, bytes: Buffer.alloc(0) };

  /** `label` says whose entries these are. A pack with another label does not open. */
  protected constructor(
    protected readonly descriptor: number,
    protected readonly label: string,
  ) {}

  /** Nothing for a pack that is damaged, or that another user could have made. */
  static open(path: string, label: string): Pack | undefined {
    const pack = new Pack(openSync(path, "r"), label);
    let isSound = false;
    try {
      isSound = pack.readTable();
    } finally {
      if (!isSound) pack.close();
    }
    return isSound ? pack : undefined;
  }

  get(key: string): Buffer | undefined {
    const entry = this.entries.get(key);
    const bytes = entry && this.bytesOf(entry);
    return bytes && crc32(bytes) === entry.checksum ? bytes : undefined;
  }

  close(): void {
    closeSync(this.descriptor);
  }

  protected bytesOf({ start, length }: Entry): Buffer {
    const isNext = start === this.window.start + this.window.bytes.length;
    const offset = start - this.window.start;
    if (offset >= 0 && offset + length <= this.window.bytes.length)
      return this.window.bytes.subarray(offset, offset + length);
    const isSequential = isNext || (offset >= 0 && offset < 2 * this.window.bytes.length + 1024);
    this.window = { start, bytes: this.read(start, isSequential ? Math.max(length, WINDOW_BYTES) : length) };
    return this.window.bytes.subarray(0, length);
  }

  private read(start: number, length: number): Buffer<ArrayBuffer> {
    const bytes = Buffer.allocUnsafe(length);
    return bytes.subarray(0, readSync(this.descriptor, bytes, 0, length, start));
  }

  private readTable(): boolean {
    const { size, uid } = fstatSync(this.descriptor);
    if (size < FOOTER_BYTES || uid !== (process.getuid?.() ?? uid)) return false;
    const footer = this.read(size - FOOTER_BYTES, FOOTER_BYTES);
    const [count, keyBytes] = [footer.readUInt32LE(0), footer.readUInt32LE(4)];
    const length = count * ROW_BYTES + keyBytes;
    if (length > size - FOOTER_BYTES) return false;
    const table = this.read(size - FOOTER_BYTES - length, length);
    if (crc32(table, crc32(this.label)) !== footer.readUInt32LE(8)) return false;
    const keys = table.toString("utf8", count * ROW_BYTES).split("\0");
    if (keys.length !== count) return false;
    keys.forEach((key, at) =>
      this.note(key, table.readUInt32LE(at * ROW_BYTES), table.readUInt32LE(at * ROW_BYTES + 4)),
    );
    return true;
  }

  protected note(key: string, length: number, checksum: number): void {
    this.entries.set(key, { start: this.size, length, checksum });
    this.size += length;
  }
}

/** A pack that is being written. What it holds so far can be read back. */
export class NewPack extends Pack {
  private readonly keys: string[] = [];
  private readonly rows: number[] = [];
  private pending: Buffer[] = [];
  private written = 0;

  constructor(
    private readonly path: string,
    label: string,
  ) {
    super(openSync(path, "wx+", 0o600), label);
  }

  get bytes(): number {
    return this.size;
  }

  put(key: string, bytes: Buffer): void {
    const checksum = crc32(bytes);
    this.note(key, bytes.length, checksum);
    this.keys.push(key);
    this.rows.push(bytes.length, checksum);
    this.pending.push(bytes);
    if (this.size - this.written >= WRITE_BYTES) this.flush();
  }

  finish(): void {
    const rows = Buffer.alloc(this.rows.length * 4);
    this.rows.forEach((number, at) => rows.writeUInt32LE(number, at * 4));
    const table = Buffer.concat([rows, Buffer.from(this.keys.join("\0"))]);
    const footer = Buffer.alloc(FOOTER_BYTES);
    footer.writeUInt32LE(this.keys.length, 0);
    footer.writeUInt32LE(table.length - rows.length, 4);
    footer.writeUInt32LE(crc32(table, crc32(this.label)), 8);
    this.pending.push(table, footer);
    this.flush();
  }

  protected override bytesOf(entry: Entry): Buffer {
    if (entry.start + entry.length > this.written) this.flush();
    return super.bytesOf(entry);
  }

  private flush(): void {
    const bytes = Buffer.concat(this.pending);
    this.pending = [];
    if (!hasRoom(this.path, bytes.length)) throw new Error("The volume is nearly full.");
    for (let at = 0; at < bytes.length;)
      at += writeSync(this.descriptor, bytes, at, bytes.length - at, this.written + at);
    this.written += bytes.length;
  }
}
