// Tells a renamed parameter from one that was removed while another was added, for the API table and the mender alike.

export interface Renamable {
  name: string;
  /** With the mode. */
  type: string;
  default?: string;
}

/** `p_keep boolean := true` has not been renamed to `p_drop boolean := false`, so the default counts too. */
const shapeOf = (parameter: Renamable): string => `${parameter.type} := ${parameter.default ?? ""}`;

function without(list: readonly Renamable[], other: readonly Renamable[]): Set<Renamable> {
  const names = new Set(other.map(({ name }) => name));
  return new Set(list.filter(({ name }) => !names.has(name)));
}

/**
 * From old names to new ones. A parameter is renamed if a new name with its type, mode and default stands in its place,
 * and no other new or lost name could be meant: in `(a, b)` to `(a, x, y)`, all numbers, `b` may have become either.
 */
export function renamesBetween(old: readonly Renamable[], current: readonly Renamable[]): Map<string, string> {
  const [lost, gained] = [without(old, current), without(current, old)];
  const pairs = old.flatMap((was, at) => {
    const now = current[at];
    return now && lost.has(was) && gained.has(now) && shapeOf(was) === shapeOf(now) ? [{ was, now }] : [];
  });
  for (const { was, now } of pairs) {
    lost.delete(was);
    gained.delete(now);
  }
  const contested = new Set([...lost, ...gained].map(shapeOf));
  return new Map(pairs.filter(({ was }) => !contested.has(shapeOf(was))).map(({ was, now }) => [was.name, now.name]));
}

/**
 * The old names that have moved as the list reads, and may as well have been renamed in their places.
 * A `swap` is `(id number, code varchar2)` to `(code number, id varchar2)`, and a `chain` is `(name, text)` to `(key, name)`.
 */
export function blurredNames(old: readonly Renamable[], current: readonly Renamable[]): Map<string, "swap" | "chain"> {
  const blurred = new Map<string, "swap" | "chain">();
  const places = new Map(current.map(({ name }, at) => [name, at]));
  for (const [at, was] of old.entries()) {
    const place = places.get(was.name) ?? at;
    const [now, replaced] = [current[place], old[place]];
    if (place === at || !now || !replaced) continue;
    const takesType = now.type !== was.type && now.type === replaced.type;
    const takesShape = shapeOf(now) !== shapeOf(was) && shapeOf(now) === shapeOf(replaced);
    if (takesType || takesShape) blurred.set(was.name, "swap").set(replaced.name, "swap");
  }
  const gained = without(current, old);
  // In `(p_from, p_to)` to `(p_to_site, p_from_site)`, each new name grows out of the other's old one.
  const growsFrom = (name: string, stem: string): boolean =>
    stem.split("_").every((part) => name.split("_").includes(part));
  const renames = [...renamesBetween(old, current)];
  for (const [was, now] of renames)
    if (!growsFrom(now, was) && renames.some(([other]) => growsFrom(now, other))) blurred.set(was, "swap");
  for (const [first, now] of current.entries()) {
    // From a new name, each link leads to where the name that stood there has gone, until one has gone for good.
    const links: string[] = [];
    let at: number | undefined = gained.has(now) ? first : -1;
    for (; at !== undefined && old[at] && old[at]?.type === current[at]?.type; at = places.get(links.at(-1) ?? "")) {
      if (links.push(old[at]?.name ?? "") > old.length) break;
    }
    if (at === undefined && links.length > 1) for (const name of links) blurred.set(name, "chain");
  }
  return blurred;
}
