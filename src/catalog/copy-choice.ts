// Copies tie where nothing tells which of them is installed, as with `v1/api.pks` and `v2/api.pks` seen from `job.sql`.
// A call is then resolved once for each, and only what holds every time is reported. The first pass takes the first
// copy of everything, and counts how many passes the call needs.
import { distinctBy, remember } from "../base/collections.js";
import { declarationsNamed } from "../model/declarations-named.js";
import type { Declaration, Unit } from "../model/facts.js";
import type { Definition } from "./catalog.js";
import { digestOf } from "./digests.js";
import { ownerOf } from "./owners.js";
import type { LookUp, Position, Viewpoint } from "./viewpoint.js";

/** A result, with the number of choices that it takes to try every tied copy behind it. */
export interface Remembered<Value> {
  value: Value;
  choicesNeeded: number;
}

const memberDigests = new WeakMap<Declaration[], Map<string, string>>();
const distinctMembers = new WeakMap<Definition[], Map<string, Definition[]>>();

function memberDigest({ declarations, doubtful }: Unit, name: string): string {
  const digests = remember(memberDigests, declarations, () => new Map<string, string>());
  return remember(digests, name, () => {
    const members = declarationsNamed(declarations, name);
    return doubtful?.includes(name) ? "doubtful" : members.length === 0 ? "" : digestOf(members);
  });
}

function isReleaseOf(copy: Definition, first: Definition): boolean {
  const { kind, group } = copy.unit;
  return kind === "package" && group === "object" && ownerOf(copy) === ownerOf(first);
}

/** One choice among tied copies: the `index`th of each. */
export class CopyChoice {
  /** The size of the largest tie met since this was last set to 1. */
  choicesNeeded = 1;
  private readonly tiedPackages = new Map<Unit, Definition[]>();

  constructor(
    readonly viewpoint: Viewpoint,
    readonly index: number,
    readonly position: Position,
  ) {}

  copies(wanted: LookUp): Definition[] {
    return this.viewpoint.copies(wanted, this.position);
  }

  find(wanted: LookUp): Definition | undefined {
    return this.oneOf(this.copies(wanted));
  }

  oneOf(copies: Definition[]): Definition | undefined {
    const [first] = copies;
    if (!first || !copies.every((copy) => isReleaseOf(copy, first))) return this.choose(copies);
    // Releases of a package differ in few of their members, so the choice waits until a member is asked for. What is
    // learnt of a member is kept by package, so that works only while the package always ties with the same others.
    const known = this.tiedPackages.get(first.unit);
    if (!known) for (const { unit } of copies) if (!this.tiedPackages.has(unit)) this.tiedPackages.set(unit, copies);
    const isAsKnown =
      !known || known === copies || copies.every(({ unit }) => known.some((other) => other.unit === unit));
    return isAsKnown ? first : this.choose(copies);
  }

  /** Whether any of the copies that tie with this package declares the member. */
  isInTiedCopy({ unit }: Definition, member: string): boolean {
    const copies = this.tiedPackages.get(unit) ?? [];
    return copies.some((copy) => declarationsNamed(copy.unit.declarations, member).length > 0);
  }

  /** The copy of a package in which to look for this member. */
  copyWith(definition: Definition, member: string): Definition {
    const copies = this.tiedPackages.get(definition.unit);
    if (!copies || copies.length === 1) return definition;
    const byMember = remember(distinctMembers, copies, () => new Map<string, Definition[]>());
    const variants = remember(byMember, member, () => distinctBy(copies, ({ unit }) => memberDigest(unit, member)));
    return (variants.length > 1 ? this.choose(variants) : undefined) ?? definition;
  }

  findExternal({ name, schema }: LookUp): Definition | undefined {
    const all = this.viewpoint.catalog.external(name);
    return this.choose(all.filter(({ unit }) => !schema || !unit.schema || unit.schema === schema));
  }

  /** Runs `compute`, and says how many choices its result depends on. */
  private countingChoices<Value>(compute: () => Value): Remembered<Value> {
    const outer = this.choicesNeeded;
    this.choicesNeeded = 1;
    try {
      return { value: compute(), choicesNeeded: this.choicesNeeded };
    } finally {
      this.choicesNeeded = outer;
    }
  }

  /** Remembers a result together with the ties behind it, which count again each time that it is used. */
  remember<Key, Value>(memory: Map<Key, Remembered<Value>>, key: Key, compute: () => Value): Value {
    let known = memory.get(key);
    if (!known) memory.set(key, (known = this.countingChoices(compute)));
    if (known.choicesNeeded > this.choicesNeeded) this.choicesNeeded = known.choicesNeeded;
    return known.value;
  }

  memoize<Value>(compute: (name: string) => Value): (name: string) => Value {
    const memory = new Map<string, Remembered<Value>>();
    return (name) => this.remember(memory, name, () => compute(name));
  }

  choose<Copy>(copies: readonly Copy[]): Copy | undefined {
    this.choicesNeeded = Math.max(this.choicesNeeded, copies.length);
    return copies[Math.min(this.index, copies.length - 1)];
  }
}
