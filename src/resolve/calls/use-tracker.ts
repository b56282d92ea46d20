import type { Reference, Step } from "../../model/facts.js";
import { type Entity, isAbsent, type Source, sourceWithin } from "../names/entities.js";
import type { Environment } from "../names/environment.js";
import { typeBehind } from "../names/missing-members.js";
import { itemOf, sourceOf, type Use } from "../uses.js";

/** Schema, object, member and field. */
const LONGEST_NAME = 4;

/** What declares the members that may follow this entity. */
function sourceOfMembers(owner: Entity): Source | undefined {
  if (owner.kind === "package") return { definition: owner.definition };
  const type = typeBehind(owner);
  return type?.kind === "object" ? { definition: type.definition } : type?.kind === "record" ? type.source : undefined;
}

/** Gathers the uses along one reference, step by step. It runs for every name, so it builds each use as one literal. */
export class UseTracker {
  readonly uses: Use[] = [];
  /** The step at which the dotted name in hand starts. */
  private first = 0;

  constructor(
    private readonly reference: Reference,
    private readonly scope: Environment,
  ) {}

  /** `named` is what the name of the step `at` means, and is absent where `owner` has no such member. */
  note(at: number, owner: Entity | undefined, named: Entity | undefined): void {
    const { reference, scope } = this;
    const { name, start: nameStart, nameEnd } = reference.steps[at] as Step;
    if (name === undefined) return;
    // In `hr.billing.charge` each name narrows one use. After a value, as in `invoice.total`, another use begins.
    if (!owner || owner.kind === "value") this.first = at;
    const { start } = reference.steps[this.first] as Step;
    const end = nameEnd ?? nameStart + name.length;
    if (named && isAbsent(named)) {
      if (at - this.first >= LONGEST_NAME) return;
      const steps = reference.steps.slice(this.first, at + 1);
      // What follows a call of something unknown is no part of its name.
      if (steps.some((step, index) => step.arguments && index < steps.length - 1)) return;
      return this.add({ start, end, reference, scope, state: "absent", names: steps.map((step) => step.name ?? "") });
    }
    const source = named ? sourceOf(named) : owner && sourceWithin(sourceOfMembers(owner), name);
    const item = source && itemOf(source);
    if (item) this.add({ start, end, reference, scope, state: named ? "found" : "no-member", item });
  }

  private add(use: Use): void {
    if (this.uses.at(-1)?.start === use.start) this.uses.pop();
    this.uses.push(use);
  }
}
