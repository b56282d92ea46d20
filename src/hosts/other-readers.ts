// Keeps edits from a text that, going by the signs in other files, has a reader who cannot take them.
import type { Reference } from "../model/facts.js";
import { type Sign } from "../syntax/scan/command-facts.js";
import { mayFind } from "./scheduler/look-ups.js";
import { expectedCallOf, JOB_LOOK_UP, secondDatabaseOf, SQL_PARSER } from "./signs.js";
import { offerOnly } from "./sql/references.js";
import { hostNamed } from "./table.js";

/** The signs of that name in any file. */
export type FindSigns = (name: string) => readonly { heading: Sign }[];

export function mayHaveOtherReaders({ host, frozen, jobText, steps }: Reference): boolean {
  if (!host || frozen || !steps.some((step) => step.arguments?.length)) return false;
  return jobText !== undefined || hostNamed(host)?.platform !== undefined;
}

export function restrictEditsForOtherReaders(reference: Reference, find: FindSigns): void {
  const { host, jobText, forOracleAlone, steps, inSql } = reference;
  const freezeFor = (reader: Reference["otherReader"]): void => {
    reference.frozen = true;
    reference.otherReader = reader;
  };
  if (jobText !== undefined && find(JOB_LOOK_UP).some(({ heading }) => mayFind(heading, jobText))) freezeFor("job");
  const platform = hostNamed(host)?.platform;
  if (!platform) return;
  const isShown = (name: string): boolean => find(name).length > 0;
  // H2 refuses `=>`, and another database's routine may name its parameters otherwise.
  if (!forOracleAlone && isShown(secondDatabaseOf(platform))) freezeFor("database");
  if (host === "liquibase") return;
  if (steps.some(({ name = "" }) => isShown(expectedCallOf(name)))) freezeFor("mock");
  if (platform === "jvm" && inSql && isShown(SQL_PARSER)) offerOnly(reference);
}
