// Flyway keeps checksums of more files than those with its usual names.
import { expect, test } from "vitest";
import { checksummedSpans } from "../../src/migrations/checksums.js";
import { openWorkspace, type Sources } from "../support/engine.js";

const CODE = "begin null; end;\n/\n";

async function isChecksummed(path: string, others: Sources): Promise<boolean> {
  const workspace = await openWorkspace({ ...others, [path]: CODE });
  const { resolved } = await workspace.examine(await workspace.open(path));
  return checksummedSpans(path, CODE, resolved.isRunOnce()).length > 0;
}

test.each<[string, Sources]>([
  ["sql/M1__a.sql", {}],
  ["sql/patch_1.2__a.pkb", {}],
  ["sql/001__a.sql", {}],
  ["sql/M1.sql", { "flyway.conf": "flyway.sqlMigrationPrefix=M\r\n" }],
  ["sql/V1-a.sql", { "flyway.toml": '[flyway]\nsqlMigrationSeparator = "-"' }],
  ["sql/S1_a.sql", { "application.yml": "baseline-migration-prefix: S\nsql-migration-separator: _\n" }],
  ["sql/1_a.sql", { "a.properties": "spring.flyway.sql-migration-prefix=\nspring.flyway.sql-migration-separator=_" }],
  ["sql/V1_a.sql", { "pom.xml": "<sqlMigrationSeparator>_</sqlMigrationSeparator>" }],
  ["sql/db1.sql", { "build.gradle": "flyway { sqlMigrationPrefix = prefix }" }],
  ["sql/V1_a.sql", { "A.java": 'class A { Object f = Flyway.configure().sqlMigrationSeparator("_"); }' }],
  ["sql/V1_a.sql", { "go.sh": "FLYWAY_SQL_MIGRATION_SEPARATOR=_ flyway migrate" }],
  ["sql/part.sql", { "sql/V1__a.sql": "@@part.sql" }],
  ["sql/part.sql", { "sql/V1__a.sql": "insert into t values ('a@b');\n@part" }],
  ["sql/my-part.sql", { "sql/V1__a.sql": "insert into t values (1);\n  START lib\\My-Part 1" }],
  ["lib/a b.pkb", { "sql/M1__a.sql": "@../lib/all", "lib/all.sql": '@@all\n@@"a b.pkb";' }],
  ["sql/x/part.sql", { "sql/V1__a.sql": "@@${name}.sql" }],
])("%s is checksummed beside %j", async (path, others) => expect(await isChecksummed(path, others)).toBe(true));

test.each<[string, Sources]>([
  ["sql/V1_a.sql", {}],
  ["sql/U1__a.sql", {}],
  ["sql/R__1__a.sql", {}],
  ["sql/t1_a.sql", { "pom.xml": "<sqlMigrationPrefix>M</sqlMigrationPrefix><sqlMigrationSeparator>_<" }],
  ["sql/X1.sql", { "flyway.conf": "flyway.repeatableSqlMigrationPrefix=X" }],
  ["sql/part.sql", { "sql/R__a.sql": "@@part.sql", "install.sql": "@sql/part" }],
  ["sql/part.sql", { "sql/V1__a.sql": "select * from t@part;\n-- @@part" }],
  ["lib/part.sql", { "sql/V1__a.sql": "@@&name" }],
])("%s is not checksummed beside %j", async (path, others) => expect(await isChecksummed(path, others)).toBe(false));
