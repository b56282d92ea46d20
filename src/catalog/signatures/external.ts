// Signatures of code that lives outside the repository.
import { groupBy } from "../../base/collections.js";
import { UserError } from "../../base/errors.js";
import { LIMITS, MEGABYTE } from "../../base/limits.js";
import { decode } from "../../source/encoding.js";
import type { Definition, ExternalSignatures } from "../catalog.js";
import { oraclePackage } from "./oracle-packages.js";

export interface SignatureFile {
  size: number;
  read(): Promise<Buffer>;
}

/** An export describes the team's own database, so it wins over our list of Oracle's packages. */
export async function loadExternal(
  config: { signatures: readonly string[]; encoding: string },
  find: (path: string) => SignatureFile | undefined,
): Promise<ExternalSignatures> {
  const definitions: Definition[][] = [];
  for (const path of new Set(config.signatures)) {
    const file = find(path);
    if (!file)
      throw new UserError(`${path}: the configuration names this file under "signatures", and it does not exist.`);
    if (file.size > LIMITS.signatureFileBytes)
      throw new UserError(`${path}: larger than the limit of ${LIMITS.signatureFileBytes / MEGABYTE} MB.`);
    const { readExport } = await import("./all-arguments.js");
    definitions.push(await readExport(decode(await file.read(), config.encoding).text, path));
  }
  const exported = groupBy(definitions.flat(), ({ unit }) => unit.name);
  return (name) => exported.get(name) ?? oraclePackage(name);
}
