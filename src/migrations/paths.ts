// What a file's place in the repository tells about it.
import { LRUCache } from "lru-cache";
import { remember } from "../base/collections.js";
import { nameKey } from "../syntax/names.js";

const SQLCL_SOURCE =
  /^((?:.*\/)?)src\/database\/([^/]+)\/(?:package_(?:specs|bodies)|type_(?:specs|bodies)|procedures|functions|triggers|tables|(?:materialized_)?views|synonyms)\/[^/]+$/;
const SQLCL_RELEASE = /^((?:.*\/)?)dist\/releases\/([^/]+)\//;
const SQLCL_STAGED_CODE =
  /(?:^|\/)dist\/releases\/[^/]+\/changes\/[^/]+\/[^/]+\/(?:(?:package|type)_bodies|package_specs|procedures|functions|triggers)\/[^/]+$/;

export const folderOf = (path: string): string => path.slice(0, path.lastIndexOf("/") + 1);
export const fileNameOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

/** The path that leads from `folder` by way of `relative`, with each `..` resolved. */
export function joined(folder: string, relative: string): string {
  const parts = folder.split("/").filter((part) => part !== "");
  for (const part of relative.split("/")) {
    if (part === "..") parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return parts.join("/");
}

/** The file's name without its extension, as the key of a name. */
export const stemOf = (path: string): string => nameKey(fileNameOf(path).replace(/\.[^.]*$/, ""));

/** Only a changelog in XML, YAML or JSON can have commands of its own among the files that it includes. */
export const mayBeChangelog = (path: string): boolean => /\.(?:xml|ya?ml|json)$/i.test(path);

export function isInFolderNamed(path: string, name: string): boolean {
  return `/${nameKey(folderOf(path))}`.includes(`/${name}/`);
}

export interface SqlclSource {
  project: string;
  schema: string;
}

/** It is asked for every definition that is used. */
const sqlclSources = new LRUCache<string, SqlclSource | false>({ max: 4096 });

function readSqlclSource(path: string): SqlclSource | false {
  const [, project, schema] = SQLCL_SOURCE.exec(path) ?? [];
  return project !== undefined && schema !== undefined && { project, schema: nameKey(schema) };
}

/** A SQLcl project keeps today's code in `src/database/SCHEMA/KIND/`. */
export function sqlclSource(path: string): SqlclSource | undefined {
  return (path.includes("src/database/") && remember(sqlclSources, path, () => readSqlclSource(path))) || undefined;
}

/** A file to which SQLcl has copied one unit of PL/SQL for a release. */
export const isStagedCode = (path: string): boolean => SQLCL_STAGED_CODE.test(path);

/** It keeps a copy of each change in `dist/releases/VERSION/`, where `next` is the release that is being prepared. */
export function sqlclRelease(path: string): { project: string; isClosed: boolean } | undefined {
  const [, project, version] = (path.includes("dist/releases/") ? SQLCL_RELEASE.exec(path) : undefined) ?? [];
  return project === undefined ? undefined : { project, isClosed: version !== "next" };
}
