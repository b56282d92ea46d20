// Gathers what it takes to open the workspaces that a review compares. The review and the check of its edits both open
// theirs through it, so that they see the same signatures and share one store.
import { UserError } from "../../base/errors.js";
import { code } from "../../base/escaping.js";
import type { ExternalSignatures } from "../../catalog/catalog.js";
import { loadExternal } from "../../catalog/signatures/external.js";
import { oraclePackage } from "../../catalog/signatures/oracle-packages.js";
import type { Config } from "../../config/config.js";
import type { Engine, WorkspaceParts } from "../../engine/workspace.js";
import type { Snapshot } from "../../snapshot/snapshot.js";

/** A branch can be older than the export that the default branch names, and is still worth reviewing. */
async function externalOf(snapshot: Snapshot, config: Config, notes: string[]): Promise<ExternalSignatures> {
  try {
    return await loadExternal(config, (path) => {
      const file = snapshot.files.find((candidate) => candidate.path === path.replace(/^\.?\//, ""));
      return file && { size: file.size, read: () => snapshot.read(file) };
    });
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    notes.push(`Exported signatures were not used. ${code(error.message)}`);
    return oraclePackage;
  }
}

/** Lends `use` what it takes to open the workspaces of a review. `notes` gains what the reader should know. */
export async function withWorkspaceParts<Result>(
  { head, config, engine, notes = [] }: { head: Snapshot; config: Config; engine: Engine; notes?: string[] },
  use: (parts: WorkspaceParts) => Promise<Result>,
): Promise<Result> {
  const external = await externalOf(head, config, notes);
  return engine.cache.using(engine.tenant ?? "", (store) =>
    use({ config, external, store, parser: engine.parser, isForReview: true }),
  );
}
