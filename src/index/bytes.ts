import { LRUCache } from "lru-cache";

/** Packed entries by key. Any entry may be gone at any time, and none is ever returned damaged. */
export interface Bytes {
  get(key: string): Buffer | undefined;
  put(key: string, bytes: Buffer): void;
}

/** Entries that outlive the process. Those of different scopes never meet. */
export interface Disk {
  folder: string;
  open(scope: string): Bytes & { close(): void };
}

const BYTES_PER_ENTRY = 200;

export function bytesInMemory(mostBytes: number): Bytes {
  const entries = new LRUCache<string, Buffer>({
    maxSize: mostBytes,
    sizeCalculation: ({ length }, key) => length + key.length + BYTES_PER_ENTRY,
  });
  return { get: (key) => entries.get(key), put: (key, bytes) => void entries.set(key, bytes) };
}
