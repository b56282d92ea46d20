// The order in which Liquibase runs files, going by the changelogs that include them.
import { addTo, compareText, remember } from "../base/collections.js";
import type { Definer } from "../index/repository.js";
import { isPartOfVersion } from "../migrations/flyway.js";
import { ANY_FILE, type Include } from "../migrations/includes.js";
import { fileNameOf, folderOf, joined } from "../migrations/paths.js";
import type { Catalog } from "./catalog.js";
import { mayTakeIn } from "./loose-includes.js";

const DEEPEST_NESTING = 50;

export interface ChangelogPosition {
  /** The changelog at the top, which may be the file itself. */
  root: string;
  /** Compares as text. */
  order: string;
}

interface Inclusion {
  changelog: string;
  include: Include;
}

/** Makes an offset a part of an order. It sorts before every character of a path or a version. */
export const orderAt = (order: string, offset: number): string => `${order}\t${String(offset).padStart(10, "0")}`;

/** A path that is not relative starts at a folder on the class path, which is taken to lie above the changelog. */
function pathsMeant({ changelog, include }: Inclusion): string[] {
  const starts = include.relative ? [folderOf(changelog)] : foldersAbove(changelog).map((folder) => `${folder}/`);
  return starts.map((start) => joined(start, include.path));
}

type ByTarget = ReadonlyMap<string, Inclusion[]>;
type Targets = Record<"file" | "folder", ByTarget>;

const NO_TARGETS: ByTarget = new Map();
const targets = new WeakMap<readonly Definer[], Targets>();

function targetsOf(listed: readonly Definer[]): Targets {
  const all = { file: new Map<string, Inclusion[]>(), folder: new Map<string, Inclusion[]>() };
  for (const {
    path: changelog,
    heading: { include },
  } of listed) {
    if (!include || include.unsure) continue;
    for (const target of pathsMeant({ changelog, include }))
      addTo(include.kind === "folder" ? all.folder : all.file, target, { changelog, include });
  }
  return all;
}

function foldersAbove(path: string): string[] {
  const parts = path.split("/").slice(0, -1);
  return ["", ...parts.map((_, at) => parts.slice(0, at + 1).join("/"))];
}

/** Whether this include of the changelog takes in the file at `path`, without another changelog between them. */
export function takesIn(changelog: string, include: Include, path: string): boolean {
  const isMeant = (target: string): boolean =>
    include.kind === "folder" ? `/${path}`.startsWith(target === "" ? "/" : `/${target}/`) : path === target;
  return path !== changelog && !include.unsure && pathsMeant({ changelog, include }).some(isMeant);
}

export class Changelogs {
  private readonly positions = new Map<string, ChangelogPosition>();
  private readonly ofFolders = new Map<string, Inclusion[]>();

  constructor(private readonly catalog: Catalog) {}

  /** A file that several top changelogs share has no one place in either, so it stands alone. */
  positionOf(path: string, depth = 0): ChangelogPosition {
    const known = this.positions.get(path);
    if (known) return known;
    const alone = { root: path, order: "" };
    // Changelogs may include each other in a circle.
    this.positions.set(path, alone);
    const inclusions = depth > DEEPEST_NESTING ? [] : this.inclusionsOf(path);
    const positions = inclusions.map(({ changelog, include }) => {
      const { root, order } = this.positionOf(changelog, depth + 1);
      return { root, order: orderAt(order, include.at) + (include.kind === "folder" ? `\t${path}` : "") };
    });
    positions.sort((a, b) => compareText(a.order, b.order));
    // A changelog runs where it is first included, but a file that several changesets run has the last word.
    const chosen = positions.at(inclusions.some(({ include }) => include.kind === "sql") ? -1 : 0) ?? alone;
    const position = positions.every(({ root }) => root === chosen.root) ? chosen : alone;
    this.positions.set(path, position);
    return position;
  }

  /** Whether a changelog may run the file once, and keep its checksum. A doubt counts, since an edit would stop Liquibase. */
  runsOnce(path: string): boolean {
    const { catalog } = this;
    const listed = [...new Set([...path.split("/"), ".", "..", ANY_FILE])].flatMap((name) =>
      catalog.headingsOf("include", name),
    );
    const includes = listed.flatMap(({ path: changelog, heading: { include } }) =>
      include &&
      changelog !== path &&
      (takesIn(changelog, include, path) || mayTakeIn(changelog, include, path, catalog))
        ? [include]
        : [],
    );
    // A filter is what keeps Liquibase from running a file twice: for its folder, and for the changeset that names it.
    const isNamed = includes.some(({ kind }) => kind !== "folder");
    return includes.some(({ rerun, filtered }) => !rerun && !(filtered && isNamed));
  }

  /** Whether a changeset with `runOnChange` runs the file. */
  reruns(path: string): boolean {
    return this.inclusionsOf(path).some(({ include }) => include.rerun);
  }

  private inclusionsOf(path: string): Inclusion[] {
    const named = this.listedUnder(fileNameOf(path), "file");
    const direct = named.get(path) ?? [];
    // A changelog that names the file says more about it than one that takes in its whole folder.
    const all =
      direct.length > 0
        ? direct
        : remember(this.ofFolders, folderOf(path), () =>
            foldersAbove(path).flatMap((folder) =>
              [...new Set([fileNameOf(folder), ".", ".."])].flatMap(
                (name) => this.listedUnder(name, "folder").get(folder) ?? [],
              ),
            ),
          );
    return all.length === 0 ? all : all.filter(({ changelog }) => changelog !== path);
  }

  private listedUnder(name: string, what: keyof Targets): ByTarget {
    const listed = this.catalog.headingsOf("include", name);
    return listed.length === 0 ? NO_TARGETS : remember(targets, listed, () => targetsOf(listed))[what];
  }
}

/** Whether other files show that Liquibase or Flyway may run this one once. */
export function isRunOnce(path: string, catalog: Catalog): boolean {
  return new Changelogs(catalog).runsOnce(path) || isPartOfVersion(path, (name) => catalog.headingsOf("sign", name));
}
