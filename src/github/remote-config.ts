// The configuration as Probot finds it: on the default branch, else in the owner's `.github` repository, with `_extends`.
// Probot's own loader drops the text, which the line numbers in our messages need.
import { isDeepStrictEqual } from "node:util";
import { code } from "../base/escaping.js";
import { LIMITS } from "../base/limits.js";
import { asMap, Config, CONFIG_PATH } from "../config/config.js";
import { assertConfigSize, ConfigError, parseSettings } from "../config/parse.js";
import type { Settings } from "../config/schema.js";
import { type Client, fullName, type Repository } from "./client.js";
import { compare } from "./compare.js";
import { statusOf } from "./failures.js";
import type { CommitRange } from "./pull-request.js";

interface Location extends Repository {
  path: string;
  ref?: string;
}

const EXTENDS = /^(?:([\w-]+)\/)?([\w.-]+)(?::([\w./-]+\.ya?ml))?$/i;

const nameOf = ({ owner, repo, path }: Location): string => `${owner}/${repo}:${path}`;

async function fetchFile(client: Client, location: Location): Promise<Buffer | undefined> {
  try {
    const { data } = await client.rest.repos.getContent({ ...location });
    if (Array.isArray(data) || data.type !== "file") return undefined;
    // GitHub leaves out the content of a large file.
    assertConfigSize(data.size, nameOf(location));
    return Buffer.from(data.content, "base64");
  } catch (error) {
    if (statusOf(error) === 404) return undefined;
    throw error;
  }
}

/** As Probot merges them: maps deeply, lists joined, and otherwise the later value. */
function merge(base: unknown, own: unknown): unknown {
  if (Array.isArray(base) && Array.isArray(own)) return [...(base as unknown[]), ...(own as unknown[])];
  if (typeof base !== "object" || typeof own !== "object" || !base || !own) return own ?? base;
  const keys = [...new Set([...Object.keys(base), ...Object.keys(own)])];
  return Object.fromEntries(
    keys.map((key) => [key, merge((base as Record<string, unknown>)[key], (own as Record<string, unknown>)[key])]),
  );
}

/** With every rule as a map, a severity alone does not wipe out inherited options. */
function expanded(settings: Settings): Settings {
  return {
    ...settings,
    rules: Object.fromEntries(Object.entries(settings.rules ?? {}).map(([name, setting]) => [name, asMap(setting)])),
  };
}

/**
 * We may read private repositories that the readers of a check run may not, and `_extends` can name any YAML file there.
 * So a mistake in another repository's file is given by its line alone.
 */
function shownIn(home: Repository, location: Location, error: ConfigError): ConfigError {
  if (fullName(home).toLowerCase() === fullName(location).toLowerCase()) return error;
  const message = "This line has a mistake. The file is in another repository, so its content is not shown.";
  const lines = new Set(error.mistakes.map(({ line }) => line));
  return new ConfigError(
    error.file,
    [...lines].map((line) => ({ line, message })),
  );
}

function extendsMistake(location: Location, bytes: Buffer, cause: string): ConfigError {
  const at = bytes
    .toString()
    .split("\n")
    .findIndex((text) => text.includes("_extends"));
  return new ConfigError(nameOf(location), [{ line: Math.max(1, at + 1), message: `${code("_extends")} ${cause}` }]);
}

/** `seen` names this file and those that extend it. */
async function settingsAt(
  client: Client,
  home: Repository,
  location: Location,
  bytes: Buffer,
  seen = [nameOf(location)],
): Promise<Settings> {
  let settings: Settings;
  try {
    settings = expanded(parseSettings(bytes, nameOf(location)));
  } catch (error) {
    throw error instanceof ConfigError ? shownIn(home, location, error) : error;
  }
  if (settings._extends === undefined) return settings;
  const failure = (cause: string): ConfigError => shownIn(home, location, extendsMistake(location, bytes, cause));
  const [, owner = location.owner, repo, path = CONFIG_PATH] = EXTENDS.exec(settings._extends) ?? [];
  if (!repo || `/${repo}/${path}/`.includes("/../"))
    throw failure(`must be ${code("repo")}, ${code("owner/repo")} or ${code("repo:path.yml")}.`);
  const parent = { owner, repo, path };
  if (seen.includes(nameOf(parent)) || seen.length > LIMITS.extendsDepth)
    throw failure("goes round in a circle, or too deep.");
  const inherited = await fetchFile(client, parent);
  if (!inherited) throw failure(`names ${code(nameOf(parent))}, which does not exist or which we may not read.`);
  return merge(await settingsAt(client, home, parent, inherited, [...seen, nameOf(parent)]), settings) as Settings;
}

async function orMistake<Result>(reading: Promise<Result>): Promise<Result | ConfigError> {
  try {
    return await reading;
  } catch (error) {
    if (error instanceof ConfigError) return error;
    throw error;
  }
}

/** `ref` is a commit of `home`, in place of its default branch. */
async function configAt(client: Client, home: Repository, ref?: string): Promise<Config> {
  const own = { ...home, path: CONFIG_PATH, ...(ref && { ref }) };
  const shared = { owner: home.owner, repo: ".github", path: CONFIG_PATH };
  for (const location of home.repo === shared.repo ? [own] : [own, shared]) {
    const bytes = await fetchFile(client, location);
    if (bytes) return new Config(await settingsAt(client, home, location, bytes));
  }
  return new Config();
}

export function remoteConfig(client: Client, repository: Repository): Promise<Config | ConfigError> {
  return orMistake(configAt(client, repository));
}

/** Whether the change edits the configuration, and leaves it valid. */
export async function mends(client: Client, repository: Repository, range: CommitRange): Promise<boolean> {
  if ((await orMistake(configAt(client, repository, range.headSha))) instanceof ConfigError) return false;
  const { mergeBase } = await compare(client, repository, range);
  const [before, after] = await Promise.all(
    [mergeBase, range.headSha].map((ref) => orMistake(fetchFile(client, { ...repository, path: CONFIG_PATH, ref }))),
  );
  return !isDeepStrictEqual(before, after);
}
