// Equal text does not make two calls the same call. `move(b, a)` may be an old call, or yesterday's `move(a, b)`, updated.
import { groupBy } from "../../../base/collections.js";
import type { ExaminedFile } from "../../../engine/workspace.js";
import type { CallSite } from "../../../resolve/call-sites.js";
import { essenceOf } from "../../diff/identity.js";
import type { RoutineChanges } from "../../diff/routine-changes.js";
import { type Flow, routineOf, statementAt } from "./flow.js";

/** Past this many calls of one routine in another, they are told apart only if none has changed. */
const MOST_SIBLINGS = 2000;

interface Sibling {
  site: CallSite;
  /** The text of each argument. */
  values: string[];
  text: string;
}

/** The calls of one revision of a file, by the routine that they stand in and the one that they call. */
export class Siblings {
  readonly routines: Set<string>;
  private readonly groups: Map<string, CallSite[]>;
  private readonly described = new Map<string, Sibling[]>();

  constructor(
    private readonly file: ExaminedFile,
    private readonly flow: Flow,
    private readonly routineChanges?: RoutineChanges,
  ) {
    this.routines = new Set(flow.statements.map(routineOf));
    const sites = file.resolved.sites.filter(({ first }) => !first.reference.boundByName);
    this.groups = groupBy(sites, (site) => this.groupOf(site));
  }

  routineAround({ first }: CallSite): string {
    return routineOf(statementAt(this.flow.statements, first.nameStart));
  }

  of(site: CallSite): Sibling[] {
    const group = this.groupOf(site);
    const siblings = this.described.get(group) ?? (this.groups.get(group) ?? []).map((one) => this.describe(one));
    this.described.set(group, siblings);
    return siblings;
  }

  private groupOf(site: CallSite): string {
    const { reference, nameStart } = site.first;
    return `${reference.steps.findLast(({ start }) => start <= nameStart)?.name ?? ""} ${this.routineAround(site)}`;
  }

  private describe(site: CallSite): Sibling {
    const { arguments: given, scope } = site.first;
    const formerNames = this.routineChanges?.namesAround(scope);
    const values = given.map((argument) => essenceOf(this.file.lines.text, argument, formerNames));
    return { site, values, text: values.join(";") };
  }
}

/** One could be the other, updated: with its values in another order, or with some added or dropped. */
function areKin(a: Sibling, b: Sibling): boolean {
  const [fewer, more] = a.values.length < b.values.length ? [a, b] : [b, a];
  return fewer.values.every((value) => more.values.includes(value));
}

export interface Likeness {
  /** Another call could be the one that `before` has become, or the one that `site` was. */
  isMistakable: boolean;
  /** A sibling passes the same values in another order, so the conditions that choose between the two matter. */
  hasMirror: boolean;
}

export function likenessOf(site: CallSite, before: CallSite, head: Siblings, base: Siblings): Likeness {
  const [routine, formerRoutine] = [head.routineAround(site), base.routineAround(before)];
  const isRenamed = !base.routines.has(routine) && !head.routines.has(formerRoutine);
  const [now, was] = [head.of(site), base.of(before)];
  const own = was.find((sibling) => sibling.site === before);
  if (!own || (routine !== formerRoutine && !isRenamed)) return { isMistakable: true, hasMirror: false };
  if (now.length + was.length > MOST_SIBLINGS) {
    const areSame = now.length === was.length && now.every(({ text }, at) => text === was[at]?.text);
    return { isMistakable: !areSame, hasMirror: true };
  }
  const [kinNow = [], kinBefore = []] = [now, was].map((all) => all.filter((sibling) => areKin(own, sibling)));
  const others = kinBefore.filter(({ text }) => text !== own.text);
  const isInItsPlace =
    kinNow.length === kinBefore.length && kinNow.findIndex((one) => one.site === site) === kinBefore.indexOf(own);
  const hasNewTwin = kinNow.filter(({ text }) => text === own.text).length > kinBefore.length - others.length;
  // Where all the others are still there as they were, none of them has turned into this call.
  const stillThere = groupBy(kinNow, ({ text }) => text);
  const hasLostKin = others.some(({ text }) => stillThere.get(text)?.pop() === undefined);
  const orderOf = (all: Sibling[]): string => all.flatMap(({ text }) => (known.has(text) ? text : [])).join("\n");
  const known = new Set(kinBefore.map(({ text }) => text));
  const isShuffled = others.length > 0 && (hasLostKin || orderOf(kinNow) !== orderOf(kinBefore));
  return {
    isMistakable: hasNewTwin || (isShuffled && !isInItsPlace),
    hasMirror: others.some(({ values }) => values.length === own.values.length),
  };
}
