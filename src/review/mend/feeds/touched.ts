// Tells `doubts.ts` whether a change has touched a call in other ways than through its text. It compares the call's
// feed in the two revisions: the statements that give its arguments their values, such as `a := 1` for `pay(a)`.
import { lazy } from "../../../base/collections.js";
import type { CallSite } from "../../../resolve/call-sites.js";
import type { ComparedFile } from "../../diff/pairing.js";
import type { RoutineChanges } from "../../diff/routine-changes.js";
import type { DistantChanges } from "./distant-changes.js";
import { areSameFeeds, type Feed, feedOf, needsFeeding, type TextOf } from "./feed.js";
import { type Flow, keyOf, routineOf, type Statement } from "./flow.js";
import { likenessOf, Siblings } from "./lookalikes.js";
import { readFlow } from "./read-flow.js";
import { alterationsBetween, reachOf } from "./swaps.js";

/** `lookalike`: it cannot be told from another call. `unread`: nothing is known of what feeds it. */
export type Touch = "feed" | "outside" | "lookalike" | "unread";

interface Revisions {
  before: Flow;
  base: Siblings;
  head: Siblings;
  /** The head's edited statements, but for calls that are brought in line with the change. */
  revised: Set<Statement>;
  swaps: Set<Statement>;
}

/** An author can make up for reordered OUT parameters by using the results the other way round. */
function hasNewUseOfResults(
  { own, outputs, flow }: Feed,
  { revised, swaps }: Revisions,
  isAltered: (statement: Statement) => boolean,
): boolean {
  const results = new Set(outputs.map(keyOf));
  const isUser = (statement: Statement): boolean =>
    statement !== own && statement.reads.some((variable) => results.has(keyOf(variable)));
  if (results.size === 0 || revised.size === 0) return false;
  const users = flow.statements.filter(isUser);
  return (
    users.some((user) => revised.has(user) && isAltered(user)) || reachOf(users, flow).some((later) => swaps.has(later))
  );
}

function withConditions(feed: Feed): Feed {
  const isCondition = (statement: Statement): boolean =>
    statement.role === "condition" && routineOf(statement) === routineOf(feed.own);
  return { ...feed, statements: new Set([...feed.statements, ...feed.flow.statements.filter(isCondition)]) };
}

/** Answers for the calls of one file, which it reads when it is first asked. */
export class Touches {
  private readonly flow = lazy(() => readFlow(this.file.head, { sites: this.file.head.resolved.sites }));
  private readonly revisions = lazy(() => this.readRevisions());

  constructor(
    private readonly file: ComparedFile,
    private readonly routineChanges: RoutineChanges,
    private readonly distant: DistantChanges,
  ) {}

  /** `before` is the call in the base that reads as `site` does. */
  async of(site: CallSite, before: CallSite): Promise<Touch | undefined> {
    const { head, base } = this.file;
    if (head.sha === base?.sha && !needsFeeding(site.first)) return undefined;
    const flow = await this.flow();
    if (!flow) return "unread";
    const feed = feedOf(flow, site.first);
    if (head.sha !== base?.sha) {
      const revisions = await this.revisions();
      if (!revisions) return "unread";
      const { isMistakable, hasMirror } = likenessOf(site, before, revisions.head, revisions.base);
      if (isMistakable) return "lookalike";
      const old = feedOf(revisions.before, before.first);
      const [was, now] = hasMirror ? [withConditions(old), withConditions(feed)] : [old, feed];
      const formerNames = this.routineChanges.namesAround(site.first.scope);
      // Two parameters that have new names may have changed places as well.
      const isRenamed = (statement: Statement): boolean =>
        statement.role === "parameter" && !feed.unordered.has(statement) && formerNames.has(statement.words[0] ?? "");
      if ([...feed.statements].filter(isRenamed).length > 1) return "feed";
      const [oldText, newText] = [this.textsWith(new Map()), this.textsWith(formerNames)];
      if (!areSameFeeds(was, now, oldText, newText)) return "feed";
      // A statement in which only a parameter has been renamed does what it did.
      const isAltered = (statement: Statement): boolean =>
        newText(statement) === oldText(statement) ||
        revisions.before.statements.every(
          (one) => routineOf(one) !== routineOf(old.own) || oldText(one) !== newText(statement),
        );
      if (hasNewUseOfResults(feed, revisions, isAltered)) return "feed";
    }
    return (await this.distant.hasTouched(feed, head.path)) ? "outside" : undefined;
  }

  /** A statement that feeds the call has not changed merely because a call in it was brought in line with the change. */
  private textsWith(formerNames: ReadonlyMap<string, string>): TextOf {
    return ({ words, calls }) => {
      const old = words.map((word, at) => (words[at - 1] === "." ? word : (formerNames.get(word) ?? word)));
      if (!calls.some((name) => this.routineChanges.isChanged(name))) return old.join(" ");
      const assigned = old.slice(0, old.indexOf("("));
      const values = old.filter((word, at) => word !== "=>" && old[at + 1] !== "=>");
      return [...assigned, ...values.sort()].join(" ");
    };
  }

  private async readRevisions(): Promise<Revisions | undefined> {
    const { head, base } = this.file;
    const [after, before] = [await this.flow(), base && (await readFlow(base, { sites: base.resolved.sites }))];
    if (!after || !before || !base) return undefined;
    const isNoUpdatedCall = ({ calls }: Statement): boolean =>
      !calls.some((name) => this.routineChanges.isReordered(name));
    const { revised, swaps } = alterationsBetween(before, after);
    return {
      before,
      base: new Siblings(base, before),
      head: new Siblings(head, after, this.routineChanges),
      revised: new Set(revised.filter(isNoUpdatedCall)),
      swaps: new Set(swaps.filter(isNoUpdatedCall)),
    };
  }
}
