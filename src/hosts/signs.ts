// Signs, anywhere in the repository, that a host's text has readers besides Oracle. The scan lists them as headings.
import { namingSigns } from "../migrations/flyway-signs.js";
import { wordsBeforeParenthesis } from "../syntax/fragments.js";
import { type Sign } from "../syntax/scan/command-facts.js";
import { detached } from "../syntax/strings.js";
import type { HostLanguage } from "./languages.js";
import { BACKSLASH, unescape } from "./program/spelling.js";
import { OTHER_DATABASES } from "./sql/databases.js";

/** Programs of one platform can share a text, and programs of two cannot. */
export type Platform = "jvm" | "python" | "node" | "dotnet";

export const SQL_PARSER = "an SQL parser";
export const JOB_LOOK_UP = "a job sought by its text";
export const secondDatabaseOf = (platform: Platform): string => `a second database of ${platform}`;
export const expectedCallOf = (routine: string): string => `a mock that expects ${routine}`;

export const signNamed = (name: string): Sign => ({ group: "sign", name });

const PYTHON_DRIVERS = String.raw`psycopg\w*|asyncpg|pg8000|pymysql|MySQLdb|mysql|aiomysql|mariadb|(?:aio)?sqlite3?|pymssql|pyodbc|snowflake|duckdb|ibm_db\w*|hdbcli`;
const NODE_DRIVERS = String.raw`(?:node:|better-)?(?:pg(?:-[\w-]+)?|postgres|mysql2?|mariadb|sqlite3?|mssql|tedious|snowflake-sdk|cassandra-driver|@libsql|@planetscale|drizzle-orm)`;
export const PYTHON_IMPORT = String.raw`^[ \t]*(?:import|from)[ \t]+(?:[\w.]+,[ \t]*){0,9}(?:${PYTHON_DRIVERS})\b`;
export const NODE_IMPORT = String.raw`(?:from|require\s*\(|import\s*\()\s*["']${NODE_DRIVERS}["'/]`;

const JVM_DATABASE = [
  String.raw`jdbc\\?:(?:\w+\\?:)?(?:${OTHER_DATABASES})\b`,
  // Drivers, by their packages and their artifacts. An import of a database's tools connects to nothing.
  String.raw`\b(?:org|com)\.(?:microsoft\.|ibm\.|apache\.)?(?:${OTHER_DATABASES}|h2database|xerial)\b(?!\.tools\b)`,
  String.raw`\b(?:mysql-connector-j|hsqldb|jtds|(?:jdbc|db-kind\s*[=:]\s*)-?(?:${OTHER_DATABASES})\b)`,
  String.raw`<artifactId>(?:${OTHER_DATABASES})<|Embedded-?Database|(?:H2|HSQL|Derby|PostgreSQL|MySQL)\d*Dialect`,
  // A mapper or a changelog with a part for another database.
  String.raw`(?:databaseId|\bdbms)["']?\s{0,9}(?:[=:]=?|!=)\s{0,9}["']?[\w, !]{0,60}?\b(?:${OTHER_DATABASES})\b`,
].join("|");
const PYTHON_DATABASE = String.raw`${PYTHON_IMPORT}|["']sqlite(?:\+\w+)?://|db\.backends\.(?:${OTHER_DATABASES})`;
/** On a line of its own or in a list. A quoted key is a dependency of `package.json`. */
const PYTHON_DEPENDENCY = new RegExp(
  String.raw`(?:^[ \t]*["']?|[[,][ \t]*["'])(?:${PYTHON_DRIVERS})(?![\w.])(?!"\s*:)`,
  "im",
);
const DOTNET_DATABASE = String.raw`\b(?:Npgsql|MySqlConnector|MySql\.Data|SqlClient|Data\.S[Qq][Ll]ite|UseSqlite|EntityFrameworkCore\.(?:Sqlite|SqlServer))\b`;

const JVM_FILES: HostLanguage[] = ["java", "xml", "yaml", "json", "manifest"];
const NODE_FILES: HostLanguage[] = ["javascript", "typescript", "tsx"];
const PROGRAMS: HostLanguage[] = ["java", "python", "c-sharp", ...NODE_FILES];

/** The views that show what jobs run, and the call that does. */
export const SHOWS_JOBS =
  /\b(?:user|all|dba|cdb)_(?:jobs|scheduler_(?:jobs|programs))\b|\bdbms_scheduler"?\s{0,80}\.\s{0,80}"?get_attribute\b/i;
export const JOB_TEXT = /\b(?:what|(?:job|program)_action)\b/i;

const SEARCHES: [name: string, languages: HostLanguage[], ...all: RegExp[]][] = [
  [secondDatabaseOf("jvm"), JVM_FILES, new RegExp(JVM_DATABASE, "i")],
  [secondDatabaseOf("python"), ["python"], new RegExp(PYTHON_DATABASE, "m")],
  [secondDatabaseOf("python"), ["manifest"], PYTHON_DEPENDENCY],
  [secondDatabaseOf("python"), ["python"], /\b(?:install_requires|(?:extras|tests)_require)\b/, PYTHON_DEPENDENCY],
  [secondDatabaseOf("node"), NODE_FILES, new RegExp(NODE_IMPORT)],
  [secondDatabaseOf("node"), ["manifest"], new RegExp(String.raw`"${NODE_DRIVERS}"\s*:`)],
  [secondDatabaseOf("dotnet"), ["c-sharp", "manifest"], new RegExp(DOTNET_DATABASE)],
  [SQL_PARSER, JVM_FILES, /jsqlparser|mybatis-?plus|baomidou|pagehelper|shardingsphere|alibaba\.druid/i],
  [JOB_LOOK_UP, [...PROGRAMS, ...JVM_FILES, "shell"], SHOWS_JOBS, JOB_TEXT],
];

const MOCKS =
  /[mM]ockito|[eE]asy[mM]ock|\b(?:jmock|mockit|unittest\.mock|(?:Magic|Async)?Mock\(|mocker\.|import mock|call_args|assert_\w*(?:call|await)|(?:jest|vi|mock)\.(?:fn|mock|spyOn|calls|method)|sinon|Moq\b|FakeItEasy)|[cC]alled(?:Once)?With|NSubstitute/;
/**
 * The strings of all the languages. A comment is matched so that a quote in it opens none. What is never closed
 * matches too, which keeps the search linear.
 */
const STRING_OR_COMMENT = new RegExp(
  [
    String.raw`(\/\/.*|^[ \t]*#.*|\/\*[^]*?(?:\*\/|(?![^])))`,
    String.raw`("""|'''|\x60)[^]*?\2`,
    String.raw`@\$?"(?:[^"]|""){0,5000}"?`,
    String.raw`(["'])(?:(?!\3)[^\\\n]|\\[^]){0,5000}\3?`,
  ].join("|"),
  "gm",
);

/** A mock answers only to the text that its test spells out: whole or in part, in one string or in several. */
function expectedCalls(text: string): Sign[] {
  const strings = [...text.matchAll(STRING_OR_COMMENT)].flatMap(([string, comment]) => (comment ? [] : string));
  // The backslashes that are left belong to a regular expression.
  const code = strings
    .join("\n")
    .replace(BACKSLASH, unescape)
    .replace(/["'`\\]/g, " ");
  const called = new Set(wordsBeforeParenthesis(code.toUpperCase()));
  return [...called].map((routine) => signNamed(detached(expectedCallOf(routine))));
}

export function signsIn(text: string, language: HostLanguage): Sign[] {
  const found = SEARCHES.filter(
    ([, languages, ...all]) => languages.includes(language) && all.every((pattern) => pattern.test(text)),
  );
  const expected = PROGRAMS.includes(language) && MOCKS.test(text) ? expectedCalls(text) : [];
  return [...found.map(([name]) => signNamed(name)), ...expected, ...namingSigns(text)];
}
