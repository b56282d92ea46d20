import { copyFileSync, readdirSync, readFileSync, statSync, symlinkSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { diskAt } from "../../src/index/cache/disk.js";
import { cacheFolder } from "../../src/index/cache/location.js";
import { SharedBytes } from "../../src/index/cache/shared-bytes.js";
import { scratch } from "../support/scratch.js";

function write(folder: string, entries: Record<string, string>, scope = "one", mostBytes?: number) {
  const bytes = diskAt(folder, mostBytes).open(scope);
  for (const [key, value] of Object.entries(entries)) bytes.put(key, Buffer.from(value));
  bytes.close();
}

function read(folder: string, keys: string[], scope = "one") {
  const bytes = diskAt(folder).open(scope);
  const values = keys.map((key) => bytes.get(key)?.toString());
  bytes.close();
  return values;
}

const packsIn = (folder: string) => readdirSync(folder).map((name) => join(folder, name));

test("entries outlive a run, and stay with their repository", () => {
  const folder = scratch();
  const entries = { größe: "名", empty: "", large: "x".repeat(3_000_000), last: "z" };
  write(folder, entries);
  expect(read(folder, Object.keys(entries))).toEqual(Object.values(entries));
  expect(read(folder, ["last"], "two")).toEqual([undefined]);
});

test("a pack that is renamed to pass for another repository's is not read", () => {
  const [folder, other] = [scratch(), scratch()];
  write(folder, { key: "own" });
  write(other, { key: "planted" }, "two");
  copyFileSync(packsIn(other)[0], packsIn(folder)[0]);
  expect(read(folder, ["key"])).toEqual([undefined]);
});

test("whatever byte is damaged or cut off, an entry is right or missing", () => {
  const folder = scratch();
  const entries = { a: "first", b: "second", c: "third" };
  write(folder, entries);
  const [path] = packsIn(folder);
  const sound = readFileSync(path);
  const damage = fc.tuple(fc.nat(sound.length - 1), fc.integer({ min: 1, max: 255 }), fc.boolean());
  fc.assert(
    fc.property(damage, ([at, bits, isCut]) => {
      writeFileSync(
        path,
        sound.map((byte, index) => (index === at ? byte ^ bits : byte)),
      );
      if (isCut) truncateSync(path, at);
      const values = read(folder, Object.keys(entries));
      expect(values).toContain(undefined);
      Object.values(entries).forEach((value, index) => expect([value, undefined]).toContain(values[index]));
    }),
    { seed: 3, numRuns: 300 },
  );
});

test("runs at the same time lose nothing, even while one merges the packs that the other reads", () => {
  const folder = scratch();
  write(folder, { old: "kept" });
  const slow = diskAt(folder).open("one");
  slow.put("slow", Buffer.from("late"));
  const keys = Array.from({ length: 30 }, (_, at) => `key${at}`);
  for (const key of keys) write(folder, { [key]: key });
  expect(slow.get("old")?.toString()).toBe("kept");
  slow.close();
  expect(read(folder, ["old", "slow", ...keys])).toEqual(["kept", "late", ...keys]);
  expect(packsIn(folder).length).toBeLessThanOrEqual(9);
});

test("the folder stays within its size, and other files in it are left alone", () => {
  const folder = scratch({ "notes.pack": "x".repeat(50_000) });
  for (let at = 0; at < 20; at++) write(folder, { key: "x".repeat(3000) }, `scope ${at}`, 10_000);
  const sizes = packsIn(folder).map((path) => statSync(path).size);
  expect(sizes).toContain(50_000);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(60_000);
  expect(sizes.length).toBe(4);
});

test("a folder that cannot be written still serves the run", () => {
  const bytes = diskAt(join(scratch({ file: "" }), "file", "cache")).open("one");
  bytes.put("key", Buffer.from("value"));
  expect(bytes.get("key")?.toString()).toBe("value");
  bytes.close();
});

test("a folder inside the repository is refused, through a link too", () => {
  const [root, outside] = [scratch(), scratch()];
  symlinkSync(root, join(outside, "link"));
  const warnings = [];
  const folderFor = (cacheDir: string) => cacheFolder({ cacheDir }, root, (message) => warnings.push(message));
  expect([join(root, "new/cache"), join(outside, "link/cache"), outside].map(folderFor)).toEqual([
    undefined,
    undefined,
    outside,
  ]);
  expect(warnings).toHaveLength(2);
  expect(cacheFolder({ cache: false, cacheDir: outside }, root, () => {})).toBeUndefined();
});

test("shared memory shows one view's entries to another, and says when it is full", () => {
  const first = SharedBytes.create(4, 60);
  const second = new SharedBytes(first.memory);
  const stored = ["a", "b", "c"].map((key) => first.put(key, Buffer.from(key.repeat(20))));
  expect(stored).toEqual([true, true, false]);
  expect(["a", "b", "c"].map((key) => second.get(key)?.length)).toEqual([20, 20, undefined]);
  expect([...second.entries()].map(([key]) => key)).toEqual(["a", "b"]);
});
