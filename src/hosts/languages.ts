// The languages in which hosts are written.
import type { Language } from "../syntax/runtime/grammars.js";
import { OTHER_DATABASES } from "./sql/databases.js";

/**
 * A `manifest` is a build file, a file of settings, or another database's mapper or changelog. Its calls are not read,
 * nor are those of a `shell` script. Both are only searched for signs.
 */
export type HostLanguage = Exclude<Language, "plsql"> | "xml" | "yaml" | "json" | "manifest" | "shell";
/** `other-sql` is a script whose path names another database. It is PL/SQL only if its text shows that. */
export type FileLanguage = HostLanguage | "plsql" | "other-sql";

interface LanguageEntry {
  extensions: string[];
  /** What a Markdown code fence calls it. */
  fence: string;
  /** Paths of files that a build or a package manager put there, or that cannot reach an Oracle database. */
  passedOver?: RegExp;
}

const inFolder = (names: string): string => `(?:^|/)(?:${names})/`;
const THIRD_PARTY = "node_modules|third[-_]?party";
const anyOf = (...patterns: string[]): RegExp => new RegExp(patterns.join("|"), "i");

const BUILD_OUTPUT = inFolder(
  String.raw`${THIRD_PARTY}|\.idea|target/(?:test-)?classes|build/(?:resources|classes)|WEB-INF/classes`,
);

export const MANIFEST = anyOf(
  String.raw`(?:^|/)(?:pom\.xml|ivy\.xml|libs\.versions\.toml|application[^/]*\.conf|flyway[^/]*\.(?:conf|toml))$|\.(?:gradle(?:\.kts)?|sbt|properties)$`,
  String.raw`(?:^|/)(?:pyproject\.toml|Pipfile|setup\.cfg|requirements/?[^/]*\.(?:txt|in))$`,
  String.raw`(?:^|/)(?:package\.json|packages\.config|Directory\.\w+\.props)$|\.csproj$`,
  String.raw`^(?=.*\.groovy$).*(?:change-?(?:log|set)|migrat|liquibase)`,
);

/** The same mappers and changelogs are often kept once for each database. */
export const COPY_FOR_ANOTHER_DATABASE = anyOf(`^(?!.*oracle)(?:.*[-_./])?(?:${OTHER_DATABASES})[-_./]`);

const DATA_PASSED_OVER = anyOf(
  BUILD_OUTPUT,
  inFolder(String.raw`\.github|\.vscode|bower_components|i18n|locales?`),
  String.raw`[-.]lock\.\w+$|(?:^|/)(?:[jt]sconfig|\.)[^/]*$`,
);
const JAVASCRIPT_PASSED_OVER = anyOf(
  inFolder(
    String.raw`${THIRD_PARTY}|bower_components|vendors?|dist|\.next|\.yarn|src/main/webapp|WebContent|wwwroot|static`,
  ),
  String.raw`[-.](?:min|bundle|chunk)\.[cm]?js$`,
);
const TYPESCRIPT_PASSED_OVER = anyOf(inFolder(THIRD_PARTY), String.raw`\.d\.[cm]?ts$`);
const PYTHON_PASSED_OVER = anyOf(inFolder(String.raw`${THIRD_PARTY}|(?:site|dist)-packages|\.?venv|\.tox|_vendor`));

export const LANGUAGES: Record<HostLanguage, LanguageEntry> = {
  java: { extensions: ["java"], fence: "java" },
  xml: { extensions: ["xml"], fence: "xml", passedOver: anyOf(BUILD_OUTPUT) },
  yaml: { extensions: ["yaml", "yml"], fence: "yaml", passedOver: DATA_PASSED_OVER },
  json: { extensions: ["json"], fence: "json", passedOver: DATA_PASSED_OVER },
  manifest: { extensions: [], fence: "text", passedOver: DATA_PASSED_OVER },
  shell: {
    extensions: ["sh", "bash", "ksh", "csh", "zsh", "bat", "cmd", "ps1"],
    fence: "shell",
    passedOver: anyOf(inFolder(THIRD_PARTY)),
  },
  python: { extensions: ["py"], fence: "python", passedOver: PYTHON_PASSED_OVER },
  javascript: { extensions: ["js", "mjs", "cjs", "jsx"], fence: "javascript", passedOver: JAVASCRIPT_PASSED_OVER },
  typescript: { extensions: ["ts", "mts", "cts"], fence: "typescript", passedOver: TYPESCRIPT_PASSED_OVER },
  tsx: { extensions: ["tsx"], fence: "tsx", passedOver: TYPESCRIPT_PASSED_OVER },
  "c-sharp": { extensions: ["cs"], fence: "csharp", passedOver: anyOf(inFolder(`${THIRD_PARTY}|obj`)) },
};
