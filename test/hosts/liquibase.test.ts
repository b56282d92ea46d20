import { expect, test } from "vitest";
import { screen } from "../../src/hosts/files.js";
import { run } from "../support/engine.js";
import { brokenBy, verifyFile } from "./support.js";

const changelog = (body: string) => `<databaseChangeLog xmlns:n0="urn:sqlcl">\n${body}\n</databaseChangeLog>`;
const rerun = (changes: string, more = "") =>
  `<changeSet id="${changes.length}" author="a" runOnChange="true"${more}>${changes}</changeSet>`;
const TOUCH = "create or replace procedure touch(p_n number) is begin null; end;";

test("changes are checked, and define units", () =>
  verifyFile(
    "log.xml",
    changelog(`
      ${rerun(`<createProcedure>create or replace procedure touch(p_n number) is
        begin if p_n &lt; 1 then api.put(«p_key => »'a', «p_value => »p_n); end if; end;</createProcedure>`)}
      ${rerun(`<sql endDelimiter="#"><comment>api.put(1);</comment>
        begin touch(«p_n => »1); end;
        #
        begin touch; end; <!-- !missing-argument -->
        #
      </sql>`)}
      ${rerun('<createView viewName="v"><![CDATA[select api.get(‹p_key => ›a) n from t where a < 1]]></createView>')}
      ${rerun("<sql>update t set a = api.get(‹p_key => ›a)</sql>")}`),
    { "use.sql": "exec touch(«p_n => »1)" },
  ));

test("SQLcl's change types define units, and are not rewritten", () =>
  verifyFile(
    "log.xml",
    changelog(
      rerun(`<n0:createOracleProcedure objectName="TOUCH" ownerName="%USER_NAME%"><n0:source><![CDATA[
        CREATE OR REPLACE EDITIONABLE PROCEDURE "%USER_NAME%"."TOUCH" (p_n number) is begin
          api.put('a', 1);
          api.put('a'); -- !missing-argument
        end;]]></n0:source></n0:createOracleProcedure>
        <n0:createSxmlObject><n0:source><![CDATA[<TABLE><NAME>T</NAME></TABLE>]]></n0:source></n0:createSxmlObject>`),
    ),
    { "use.sql": "exec touch(«p_n => »1)" },
  ));

test("rollbacks and other databases define nothing and draw nothing", () =>
  verifyFile(
    "log.xml",
    changelog(`
      ${rerun(`<rollback><sql>${TOUCH}</sql></rollback>`)}
      ${rerun(`<sql>${TOUCH}</sql>`, ' dbms="h2, postgresql"')}
      ${rerun('<sql dbms="!oracle">call api.put(1)</sql>')}
      ${rerun('<preConditions><dbms type="mysql"/></preConditions><sql>call api.put(1)</sql>')}
      ${rerun("<sql>create function touch() returns int as $$ select 1 $$ language plpgsql</sql>")}
      ${rerun('<sql dbms="!h2">call api.put(1)</sql>')} <!-- !missing-argument -->`),
    { "use.sql": "exec touch(1, 2)" },
  ));

test("a change's schema owns what it creates, and changes to tables are read", () =>
  verifyFile(
    "log.xml",
    changelog(`
      ${rerun(`<createProcedure schemaName="hr">${TOUCH}</createProcedure>`)}
      ${rerun(`<createProcedure schemaName="sales">${TOUCH.replace("p_n", "p_id")}</createProcedure>`)}
      <changeSet id="t" author="a">
        <createTable tableName="t"><column name="a" type="int"/></createTable>
        <addColumn tableName="t"><column name="b" type="varchar(9)"/></addColumn>
        <renameColumn tableName="t" oldColumnName="a" newColumnName="c"/>
        <modifyDataType tableName="t" columnName="b" newDataType="clob"/>
        <dropColumn tableName="t" columnName="b"/>
        <renameTable oldTableName="t" newTableName="u"/>
        <dropTable tableName="u"/>
      </changeSet>`),
    { "use.sql": "exec hr.touch(«p_n => »1)\nexec sales.touch(«p_id => »1)" },
  ));

test("a dropped procedure supplies no names", () =>
  verifyFile(
    "log.xml",
    changelog(rerun(`<createProcedure>${TOUCH}</createProcedure>`) + rerun('<dropProcedure procedureName="touch"/>')),
    { "use.sql": "exec touch(1)" },
  ));

test("a malformed changelog is listed, and no other copy is taken for what it defines", async () => {
  const { findings, unread } = await run({
    "a/log.xml": `<databaseChangeLog><changeSet><sql>${TOUCH} a < b`,
    "b/touch.prc": "create procedure touch is begin null; end;",
    "c/use.sql": "exec touch(1)",
  });
  expect([findings, unread]).toMatchObject([[], [{ path: "a/log.xml" }]]);
});

test("the scan lists the files that a changelog runs", () => {
  const text = changelog(`<include file="a/one.xml" relativeToChangelogFile="true"/><includeAll path="more/"/>
    ${rerun('<sqlFile path="two.sql"/><rollback><sqlFile path="undo.sql"/></rollback>')}
    <changeSet><n0:runOracleScript sourceType="FILE"><n0:source>three.sql</n0:source></n0:runOracleScript></changeSet>`);
  expect(screen(text, "xml", [])?.headings.map(({ include }) => include)).toMatchObject([
    { path: "a/one.xml", kind: "changelog", relative: true },
    { path: "more", kind: "folder", relative: false },
    { path: "two.sql", kind: "sql", rerun: true },
    { path: "three.sql", kind: "sql", rerun: false },
  ]);
});

test("a change is traced into a changelog", async () => {
  const files = { "log.xml": changelog(rerun("<sql>call api.put(p_key =&gt; 'a', p_value =&gt; 1)</sql>")) };
  expect(await brokenBy("p_value number,", "p_amount number,", files)).toEqual(["log.xml:2 unknown-parameter"]);
});
