import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../../base/package-root.js";

let digest: string | undefined;

function filesUnder(folder: string): string[] {
  return readdirSync(join(PACKAGE_ROOT, folder), { withFileTypes: true })
    .flatMap((entry) => (entry.isDirectory() ? filesUnder(`${folder}/${entry.name}`) : `${folder}/${entry.name}`))
    .filter((path) => !path.endsWith(".d.ts"))
    .sort();
}

/** Differs between any two builds. The version would not: the Action and installs from git run any commit. */
export function releaseDigest(): string {
  digest ??= ["package.json", "grammar/plsql.wasm", ...filesUnder("dist"), ...filesUnder("data")]
    .reduce((hash, path) => hash.update(path).update(readFileSync(join(PACKAGE_ROOT, path))), createHash("sha1"))
    .digest("hex");
  return digest;
}
