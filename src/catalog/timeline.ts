// The commands about one name, wherever they stand, and what they leave at a given moment.
import { countLeading, groupBy, remember } from "../base/collections.js";
import type { Definer } from "../index/repository.js";
import type { UnitGroup } from "../model/facts.js";
import { isPlaceholder } from "../syntax/names.js";
import type { Catalog, Definition } from "./catalog.js";
import { endOf, type FileInHistory, type Histories, type Moment, momentOf } from "./histories.js";
import { mayBeOneOwner, ownerOf } from "./owners.js";
import { afterCommand } from "./replay.js";
import { withoutReleases } from "./spare-copies.js";

export interface LookUp {
  group: UnitGroup;
  name: string;
  /** Definitions that are declared in another schema do not count. */
  schema?: string;
  /** `namespace` lets private synonyms compete with the objects. `public` asks for public synonyms alone. */
  among?: "namespace" | "public";
}

/** A file's units of one group and name. */
export type UnitsIn = (paths: readonly string[], group: UnitGroup, name: string) => Definition[];

export class Timeline {
  private readonly groups: [UnitGroup, ...UnitGroup[]];
  private readonly byPath = new Map<string, Definition[]>();
  private knownFiles?: readonly string[];
  private played: { commands: readonly Definition[]; live: Definition[] } = { commands: [], live: [] };

  /** The `local` commands of the file at `path` count, and those of others do not. */
  constructor(
    readonly wanted: LookUp,
    private readonly path: string,
    private readonly catalog: Catalog,
    private readonly histories: Histories,
    private readonly unitsIn: UnitsIn,
  ) {
    this.groups = wanted.among === "namespace" ? ["object", "synonym"] : [wanted.group];
  }

  /** The files that may define the name. */
  definers(): readonly string[] {
    const { catalog, groups, wanted } = this;
    const first = catalog.pathsOf(groups[0], wanted.name);
    const second = groups[1] ? catalog.pathsOf(groups[1], wanted.name) : [];
    return second.length === 0 ? first : [...new Set([...first, ...second])];
  }

  droppers(): readonly string[] {
    return this.catalog.pathsOf("drop", this.wanted.name);
  }

  /** The files that may define or drop the name, less the released copies that today's sources hide. */
  files(): readonly string[] {
    return (this.knownFiles ??= withoutReleases([...this.definers(), ...this.droppers()], this.path));
  }

  /** The files that may define the name with this qualifier. */
  definersIn(schema: string): string[] {
    return this.headings().flatMap(({ path, heading }) => (heading.schema === schema ? [path] : []));
  }

  /** The CREATE and DROP commands in these files of one history, in order. */
  commandsIn(paths: readonly string[]): Definition[] {
    const [only] = paths;
    return only !== undefined && paths.length === 1
      ? remember(this.byPath, only, () => this.readCommands(paths))
      : this.readCommands(paths);
  }

  /** The definitions that these commands leave. A file is resolved from top to bottom, so this goes on from the last time. */
  replay(commands: readonly Definition[]): Definition[] {
    const goesOn = this.played.commands.every((command, at) => command.unit === commands[at]?.unit);
    const { commands: played, live: start } = goesOn ? this.played : { commands: [], live: [] };
    const live = commands
      .slice(played.length)
      .reduce((left, command) => afterCommand(left, command, this.wanted.schema, this.histories), start);
    this.played = { commands, live };
    return live;
  }

  /**
   * The commands of one history up to `moment`, or to its end. A package may be replaced in a hundred migrations, so this
   * goes back from there, and parses no file whose definitions a later one surely replaces.
   */
  commandsUpTo(history: readonly FileInHistory[], moment?: Moment): Definition[] {
    const isPast = (other: Moment): boolean => !moment || this.histories.compare(other, moment) <= 0;
    const pastCommandsIn = (paths: string[]): Definition[] => {
      const commands = this.commandsIn(paths);
      return commands.slice(
        0,
        countLeading(commands, (command) => isPast(momentOf(command))),
      );
    };
    const paths = history.map(({ path }) => path).filter((path) => isPast({ path, offset: 0 }));
    if (paths.length < 2) return pastCommandsIn(paths);
    const definers = this.lastDefiners(paths, (path) => pastCommandsIn([path]));
    const [earliest] = definers;
    const droppers = new Set(this.droppers());
    const mayDrop = (path: string): boolean =>
      droppers.has(path) &&
      (earliest === undefined || !this.histories.isSurelyBefore(endOf(path), { path: earliest, offset: 0 }));
    return pastCommandsIn([...new Set([...definers, ...paths.filter((path) => path === this.path || mayDrop(path))])]);
  }

  private readCommands(paths: readonly string[]): Definition[] {
    const commands: Definition[] = [];
    for (const group of [...this.groups, "drop" as const])
      for (const command of this.unitsIn(paths, group, this.wanted.name))
        if (this.concerns(command)) commands.push(command);
    return commands.length < 2 ? commands : commands.sort((a, b) => this.histories.compare(momentOf(a), momentOf(b)));
  }

  private lastDefiners(paths: readonly string[], commandsOf: (path: string) => Definition[]): string[] {
    const { group, schema } = this.wanted;
    const headings = groupBy(this.headings(), ({ path }) => path);
    const replacing: Definition[] = [];
    const isReplaced = ({ path, heading }: Definer): boolean =>
      !mayBeOneOwner(isPlaceholder(heading.schema ?? "") ? undefined : heading.schema, schema) ||
      replacing.some(
        (later) =>
          later.unit.group === heading.group &&
          (later.unit.schema === heading.schema || later.unit.schema === schema) &&
          this.histories.isSurelyBefore(endOf(path), momentOf(later)),
      );
    const needed: string[] = [];
    for (const path of paths.toReversed()) {
      if (headings.get(path)?.every(isReplaced) ?? true) continue;
      needed.push(path);
      replacing.push(
        ...commandsOf(path).filter(
          ({ unit }) => unit.group === group && !unit.ifAbsent && !unit.schemaVariable && !unit.local && !unit.context,
        ),
      );
    }
    return needed.reverse();
  }

  private headings(): Definer[] {
    return this.groups.flatMap((group) => this.catalog.headingsOf(group, this.wanted.name));
  }

  private concerns(command: Definition): boolean {
    const { unit, path } = command;
    const { among, schema } = this.wanted;
    if (unit.local && path !== this.path) return false;
    if (among === "public") return unit.isPublic === true;
    // A synonym made in a string most often stands for the object of its own name, which must not be hidden by it.
    if (among === "namespace" && (unit.isPublic ?? (unit.group === "synonym" && unit.kind === "sealed"))) return false;
    return unit.isPublic ?? mayBeOneOwner(ownerOf(command), schema);
  }
}
