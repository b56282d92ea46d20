// Finds the names that the code uses for its own schemas.
import { addTo, distinctBy } from "../../base/collections.js";
import { plural } from "../../base/wording.js";
import type { Heading } from "../../model/heading.js";
import { isPlaceholder, spell } from "../../syntax/names.js";
import { possibleCallsAndPrograms } from "../../syntax/scan/possible-calls.js";
import { type Proposal, ranked } from "./proposal.js";

/** Oracle's own schemas, and what names a variable by a common convention. */
const NEVER_OURS = /^(?:SYS|SYSTEM|PUBLIC|[A-Z]{2,4}SYS|XDB|APEX_\d+|SELF|[GLPV]_.*)$/;
/** The share of all the evidence that a name needs. */
const SURE_SHARE = 0.2;
/** So many calls are enough, whatever their share. */
const SURE_CALLS = 10;
const MOST_PROPOSED = 10;

export class SchemaSurvey {
  /** One entry for each object that is created with an owner. */
  private readonly owners: string[] = [];
  private readonly objects = new Set<string>();
  /** Those that are created without an owner. */
  private readonly programs = new Map<string, "package" | "routine">();
  /** By qualifier: what follows it in calls. */
  private readonly calls = new Map<string, { name: string; hasMember: boolean }[]>();
  private created = 0;

  /** `defined` are the file's objects and bodies. */
  add(text: string, defined: readonly Heading[]): void {
    const ownerless = new Set(defined.filter(({ schema }) => schema === undefined).map(({ name }) => name));
    for (const { name, schema } of defined) {
      this.objects.add(name);
      if (schema !== undefined) this.owners.push(schema);
    }
    this.created += defined.length;
    const { calls, programs } = possibleCallsAndPrograms(text);
    for (const { name, isPackage } of programs)
      if (ownerless.delete(name)) this.programs.set(name, isPackage ? "package" : "routine");
    const own = new Set(defined.map(({ name }) => name));
    for (const [qualifier = "", name = "", ...members] of calls) {
      // A package that calls `other.itself.f` is passing the work on to a namesake.
      if (members.length <= 1 && !own.has(name)) addTo(this.calls, qualifier, { name, hasMember: members.length > 0 });
    }
  }

  proposals(): Proposal[] {
    const isEligible = (name: string): boolean => !NEVER_OURS.test(name) && !isPlaceholder(name);
    const qualifiers = [...this.calls].flatMap(([schema, calls]) => {
      const ours = calls.filter(
        ({ name, hasMember }) => this.programs.get(name) === (hasMember ? "package" : "routine"),
      );
      if (ours.length === 0 || this.objects.has(schema) || !isEligible(schema)) return [];
      // `x.log(…)` alone may as well be a member of a package `x` that we cannot see.
      const isPlain = ours.some(({ hasMember }) => hasMember) || new Set(ours.map(({ name }) => name)).size > 1;
      const known = calls.filter(({ name }) => this.objects.has(name));
      return [{ schema, count: ours.length, isLikely: isPlain && known.length * 2 >= calls.length }];
    });
    const total = qualifiers.reduce((sum, { count }) => sum + count, 0);
    const all = [
      ...ranked(this.owners.filter(isEligible)).map(([schema, count]) => ({
        value: spell(schema),
        why: `owns ${count} of ${plural(this.created, "definition")}`,
        isSure: count >= this.created * SURE_SHARE,
      })),
      ...qualifiers
        .sort((a, b) => b.count - a.count)
        .map(({ schema, count, isLikely }) => ({
          value: spell(schema),
          why: `qualifies ${plural(count, "call")} of code that is defined here`,
          isSure: isLikely && count >= Math.min(SURE_CALLS, total * SURE_SHARE),
        })),
    ].sort((a, b) => Number(b.isSure) - Number(a.isSure));
    return distinctBy(all, ({ value }) => value).slice(0, MOST_PROPOSED);
  }
}
