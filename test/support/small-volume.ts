// A real volume that can be filled: a tmpfs in a namespace of its own, which needs no root and goes with the test.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, statfsSync } from "node:fs";
import { tmpdir } from "node:os";
import { onTestFinished } from "vitest";
import { scratch } from "./scratch.js";

const NAMESPACE = ["--user", "--map-root-user", "--mount"];

/** Only Linux can, and only where it allows user namespaces. */
export const canMount = spawnSync("unshare", [...NAMESPACE, "mount", "-t", "tmpfs", "test", tmpdir()]).status === 0;

/** `options` are those of `mount`, such as `size=1m`. Returns the volume's path. */
export async function smallVolume(options: string) {
  const folder = scratch();
  const script = 'mount -t tmpfs -o "$0" test "$1" && echo mounted && exec cat';
  const holder = spawn("unshare", [...NAMESPACE, "sh", "-c", script, options, folder]);
  onTestFinished(() => void holder.kill());
  await once(holder.stdout, "data");
  return `/proc/${holder.pid}/root${folder}`;
}

export function freeBytes(folder: string) {
  const { bavail, bsize } = statfsSync(folder);
  return bavail * bsize;
}

/** Writes to the files that `pathOf` names until the volume refuses. */
export function fill(pathOf: (count: number) => string) {
  try {
    for (let count = 0; ; count++) appendFileSync(pathOf(count), Buffer.alloc(4096));
  } catch (error) {
    if (error.code !== "ENOSPC") throw error;
  }
}
