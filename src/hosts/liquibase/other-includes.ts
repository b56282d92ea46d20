// The files that Liquibase is told to run outside the changelogs that we parse. It keeps checksums of them too.
import type { Include } from "../../migrations/includes.js";

const GROOVY_CHANGELOG = /\bdatabaseChangeLog\s*[({]/;
const GROOVY_PATH = /\b(?:path|file)\s*:\s*(["'])([^"'\n]{1,4096})\1/g;
/** In `liquibase.properties`, Spring Boot's properties and Gradle's files. */
const ROOT_SCRIPT = /\bchange-?log(?:-?file)?[ \t=:"']{1,20}((?:classpath:)?[^\s"':=]{1,4096}\.sql)\b/gi;

/** What kind of path each is, and where it starts, is not worked out: a doubt counts as a checksum. */
export function otherIncludes(text: string): Include[] {
  const roots = Array.from(text.matchAll(ROOT_SCRIPT), ({ 1: path = "", index: at }): Include => {
    return { path, at, relative: false, kind: "changelog", unsure: true };
  });
  const paths = GROOVY_CHANGELOG.test(text) ? [...text.matchAll(GROOVY_PATH)] : [];
  return roots.concat(
    paths.flatMap(({ 2: path = "", index: at }) =>
      (["sql", "folder"] as const).flatMap((kind) =>
        [true, false].map((relative): Include => ({ path, at, relative, kind, unsure: true })),
      ),
    ),
  );
}
