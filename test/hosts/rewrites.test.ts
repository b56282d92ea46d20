// Valid programs that a longer text would break, beside their like that it would not.
import { describe, expect, test } from "vitest";
import { reviewOf, run, type Sources } from "../support/engine.js";
import { API, verifyFile } from "./support.js";

const CALL = '"{call api.put(«p_key => »?, «p_value => »?)}"';
const BLOCK = '"begin api.put(«p_key => »:a, «p_value => »:b); end;"';
const BIND = 's.setString(1, "a"); s.setInt(2, 1);';

const unmarked = (text: string) => text.replace(/«[^»]*»/g, "");
const inMethod = (body: string, members = "") =>
  `class A {\n${members}\nObject f(Connection c, JdbcTemplate t, Dao dao, boolean flag) {\n${body}\n}\n}`;

/** The file's calls are read and bound, and still draw nothing. */
async function expectLeftAlone(path: string, text: string, others: Sources = {}) {
  const files = { "api.pks": API, ...others, [path]: unmarked(text) };
  await verifyFile(path, unmarked(text), others);
  const broken = await run({ ...files, "api.pks": API.replace("procedure put(", "procedure store(") });
  expect(broken.findings.map((finding) => finding.path)).toContain(path);
}

describe("a JDBC statement", () => {
  test.each([
    's.unwrap(OracleCallableStatement.class).setInt("p_value", 1);',
    `${BIND} var o = s.unwrap(OracleCallableStatement.class); o.clearParameters(); o.setInt("p_value", 1);`,
    'var o = ((DelegatingCallableStatement) s).getInnermostDelegate(); o.setInt("p_value", 1);',
    'OracleCallableStatement o = (OracleCallableStatement) s; o.setInt("p_value", 1);',
    'if (s instanceof OracleCallableStatement o) o.setInt("p_value", 1);',
    `if (flag) { ${BIND} } else bindByName(s);`,
    `${BIND} s.execute(); again(s);`,
    `${BIND} return s;`,
    "closeOrder(s);",
    's = s.unwrap(OracleCallableStatement.class); s.setInt("p_value", 1);',
    's = wrap(s); s.setInt("p_value", 1);',
    'try { s = other(); } catch (Exception e) {} s.setInt("p_value", 1);',
    "values.forEach(s::setObject);",
    "for (var e : values.entrySet()) s.setObject(e.getKey(), e.getValue());",
    '((OracleCallableStatement) s).setCursor("p_key", null);',
    "this.inherited = s;",
  ])("is left alone after %s", (use) =>
    expectLeftAlone("A.java", inMethod(`CallableStatement s = c.prepareCall(${CALL}); ${use}`)),
  );

  test.each([
    `${BIND} s.execute(); s.close();`,
    `${BIND} s.setQueryTimeout(5); s.execute(); DbUtils.closeQuietly(s);`,
    `for (int i = 0; i < 2; i++) s.setObject(i + 1, null); if (s != null) s.getConnection().commit();`,
  ])("is rewritten before %s", (use) =>
    verifyFile("A.java", inMethod(`CallableStatement s = c.prepareCall(${CALL}); ${use}`)),
  );

  test.each([
    `other = s = §; other.setInt("p_value", 1);`,
    `(s = §).setInt("p_value", 1);`,
    "bind(s = §);",
    "return s = §;",
  ])("is left alone in %s", (body) =>
    expectLeftAlone("A.java", inMethod(`CallableStatement s; ${body.replace("§", `c.prepareCall(${CALL})`)}`)),
  );

  test("in a field is rewritten only if that is private", async () => {
    const body = `s = c.prepareCall(${CALL}); ${BIND}`;
    await verifyFile("A.java", inMethod(body, "private CallableStatement s;"));
    await expectLeftAlone("A.java", inMethod(body, "protected CallableStatement s;"));
    const byName = 'private CallableStatement s; void g(A a) { a.s.setInt("p_value", 1); }';
    await expectLeftAlone("A.java", inMethod(body, byName));
  });

  test("may be bound in the next round of a loop", () =>
    expectLeftAlone(
      "A.java",
      inMethod(`CallableStatement s = c.prepareCall(other);
        while (flag) { s.setInt("p_value", 1); s.execute(); s = c.prepareCall(${CALL}); }`),
    ));
});

describe("a Java text", () => {
  const send = `CallableStatement s = c.prepareCall(SQL); ${BIND}`;

  test.each([
    `public static final String SQL = ${CALL};`,
    `static final String SQL = ${CALL};`,
    `static final String SHARED = ${CALL}; private static final String SQL = SHARED;`,
    `private static final String SQL = ${CALL}; public static final String SHARED = SQL;`,
    `private static final String SQL = ${CALL}; String sql() { return SQL; }`,
    `private static final String SQL = ${CALL}; void g() { Db.byName(SQL, values); }`,
    `private static final String SQL = ${CALL}; void g(Connection c) { c.prepareCall(hint + SQL).setInt("a", 1); }`,
    `private static final String SQL = ${CALL}; void g(Connection c) { c.prepareCall(SQL).setInt("p_value", 1); }`,
    `private final String SQL = ${CALL}; void g(A other) { run(other.SQL); }`,
    `@Getter private final String SQL = ${CALL};`,
  ])("is left alone as %s", (members) => expectLeftAlone("A.java", inMethod(send, members)));

  test.each([
    `String SQL = ${CALL}; ${send} if (SQL.equals(last)) return null;`,
    `String SQL = ${CALL}; cache.put(SQL, 1); ${send}`,
    `StringBuilder b = new StringBuilder(${CALL}); String SQL = b.toString(); ${send} dao.run(b.toString());`,
    `String SQL = ${CALL}; catalog.logCall(SQL); ${send}`,
    `dao.update(${CALL}, values);`,
    `execute(${CALL}, "p_key", 1);`,
    `Db.executeUpdate(${CALL}, "p_key", 1);`,
    `CallableStatement s = dao.prepareCall(${CALL}); ${BIND}`,
    `CallableStatement s = prepareCall(${CALL}); ${BIND}`,
  ])("is left alone in %s", (body) => expectLeftAlone("A.java", inMethod(body)));

  test.each([
    `String SQL = ${CALL}; LOG.debug("calling " + SQL); ${send} throw new SQLException("in " + SQL);`,
    `String SQL = ${CALL}; auditLog.info(SQL); SQL_LOG.info(SQL); ${send}`,
    `t.update(${CALL}, "a", 1);`,
    `getJdbcTemplate().update(${CALL}, "a", 1);`,
    `var own = new JdbcTemplate(source); own.update(${CALL}, "a", 1);`,
    `CallableStatement s = source.getConnection().prepareCall(${CALL}); ${BIND}`,
  ])("is rewritten in %s", (body) => verifyFile("A.java", inMethod(body)));

  test.each([
    't.update(§, Map.of("both", List.of("a", 1)));',
    'List<Object> all = load(); t.update(§, new MapSqlParameterSource("both", all));',
    'em.createNativeQuery(§).setParameter("both", Arrays.asList("a", 1));',
  ])("is judged by its name alone where a bind stands for several values: %s", (body) =>
    expectLeftAlone("A.java", inMethod(body.replace("§", '"call api.put(:both)"'))),
  );

  test("is rewritten where the collection goes to another bind", () =>
    verifyFile(
      "A.java",
      inMethod(`t.update("call api.put(«p_key => »:a, «p_value => »:b)", Map.of("a", "k", "b", 1, "c", List.of()));`),
    ));

  test("in another template language of MyBatis is not read", async () => {
    const call = "{call api.put(/*[# mb:p='a']*/ 'a' /*[/]*/, 1)}";
    await verifyFile("M.xml", `<mapper><update id="a" lang="thymeleaf">${call}</update></mapper>`);
    await verifyFile("M.xml", `<mapper><update id="a" lang="RAW">${CALL.slice(1, -1)}</update></mapper>`);
    await verifyFile(
      "M.java",
      `interface M { @Lang(Own.class) @Update("${call}") void f(); @Update(${CALL}) void g(); }`,
    );
  });

  test("of an interface is left alone in a mapper's annotation", () =>
    expectLeftAlone("M.java", `interface M { String SQL = ${CALL}; @Update(SQL) void f(); }`));
});

describe("the text of another language", () => {
  const csharp = (members: string, body: string, modifier = "") =>
    `${modifier} class A { ${members} void F(OracleConnection db) { ${body} } }`;
  const command = "var c = new OracleCommand(Sql, db); c.ExecuteNonQuery();";

  test.each([
    ["a.py", `SQL = ${BLOCK}\ndef f(c):\n  c.execute(SQL)`],
    ["a.py", `class A:\n  SQL = ${BLOCK}\n  def f(self, c):\n    c.execute(self.SQL)`],
    ["a.py", `def f(c):\n  sql = ${BLOCK}\n  c.execute(sql)\n  return sql`],
    ["a.py", `def f(c):\n  kept = sql = ${BLOCK}\n  c.execute(sql)\n  return kept`],
    ["a.py", `LINES = [${BLOCK}]\ndef f(c):\n  c.execute(" ".join(LINES))`],
    ["a.py", `class A:\n  def f(self):\n    self.execute(${BLOCK})`],
    ["a.py", `from app import db\ndb.execute(${BLOCK})`],
    ["a.js", `export const SQL = ${BLOCK}; c.execute(SQL);`],
    ["a.js", `const SQL = ${BLOCK}; c.execute(SQL); module.exports = { SQL };`],
    ["a.js", `const SQL = ${BLOCK}; c.execute(SQL); export { SQL };`],
    ["a.js", `export const SQL = { put: ${BLOCK} }; c.execute(SQL.put);`],
    ["a.js", `const SQL = { put: ${BLOCK} }; c.execute(SQL.put); other(SQL.put);`],
    ["a.js", `const db = require("./db"); db.execute(${BLOCK});`],
    ["a.ts", `import * as db from "./db"; db.execute(${BLOCK});`],
    ["a.ts", `class A { static SQL = ${BLOCK}; f() { c.execute(A.SQL); } }`],
    ["A.cs", csharp(`public const string Sql = ${BLOCK};`, command)],
    ["A.cs", csharp(`const string Sql = ${BLOCK};`, command, "partial")],
    ["A.cs", csharp(`const string Sql = ${BLOCK};`, `${command} Keep(c.CommandText);`)],
    ["A.cs", csharp(`const string Sql = ${BLOCK};`, `${command} Again(c);`)],
  ])("is left alone in %s: %s", (path, text) => expectLeftAlone(path, text));

  test.each([
    ["a.py", `def f(c):\n  sql = ${BLOCK}\n  logger.info(f"running {sql}")\n  c.execute(sql)`],
    ["a.py", `class A:\n  def f(self):\n    self.cursor.execute(${BLOCK})`],
    ["a.js", `const SQL = ${BLOCK}; export function f(c) { console.log(SQL); c.execute(SQL); }`],
    ["a.js", `const SQL = { put: ${BLOCK} }; export const f = (c) => c.execute(SQL.put);`],
    ["A.cs", csharp(`const string Sql = ${BLOCK};`, `${command} _logger.LogDebug($"ran {Sql}");`)],
  ])("is rewritten in %s: %s", (path, text) => verifyFile(path, text));
});

describe("other readers", () => {
  const JAVA = inMethod(`CallableStatement s = c.prepareCall(${CALL}); ${BIND}`);
  const PYTHON = `cursor.execute(${BLOCK})`;
  const H2 = { "pom.xml": "<dependency><groupId>com.h2database</groupId><artifactId>h2</artifactId></dependency>" };

  test.each([
    H2,
    { "build.gradle.kts": 'testRuntimeOnly("org.hsqldb:hsqldb")' },
    { "gradle/libs.versions.toml": 'pg = { module = "org.postgresql:postgresql" }' },
    { "src/test/resources/application.properties": "spring.datasource.url=jdbc:h2:mem:test;MODE=Oracle" },
    { "application-h2.yml": "spring:\n  datasource:\n    url: jdbc:h2:mem:test" },
    { "build.sbt": 'libraryDependencies += "com.h2database" % "h2" % "2.2.224"' },
    { "conf/application.conf": 'db.default.url="jdbc:h2:mem:play"' },
    { "ATest.java": 'import org.mockito.Mockito; class ATest { String a = "{call " +\n"api.put" + "(?, ?)}"; }' },
    { "ATest.java": 'import org.mockito.Mockito; class ATest { Object a = matches("api.put\\\\(., .\\\\)"); }' },
    { "context.xml": '<beans><jdbc:embedded-database id="db"/></beans>' },
    { "mappers/mysql/M.xml": '<mapper><update databaseId="mysql">call other()</update></mapper>' },
    { "ATest.java": 'class ATest { String url = "jdbc:derby:memory:a"; }' },
    { "ATest.java": `import org.mockito.Mockito; class ATest { String expected = ${unmarked(CALL)}; }` },
  ])("of Java's texts are shown by %j", (others) => expectLeftAlone("A.java", JAVA, others));

  test.each([
    ["a.py", PYTHON, { "conftest.py": "import sqlite3" }],
    ["a.py", PYTHON, { "requirements-dev.txt": "pytest\npsycopg2-binary==2.9" }],
    ["a.py", PYTHON, { "test_a.py": `cursor.execute.assert_called_once_with(${unmarked(BLOCK)})` }],
    ["a.py", PYTHON, { "pyproject.toml": 'dependencies = ["oracledb", "psycopg2"]' }],
    ["a.py", PYTHON, { "pyproject.toml": 'dependencies = [\n  "asyncpg",\n]' }],
    ["a.py", PYTHON, { Pipfile: '[packages]\npymysql = "*"' }],
    ["a.py", PYTHON, { "requirements/test.txt": "psycopg2" }],
    ["a.py", PYTHON, { "setup.py": "setup(install_requires=['psycopg2'])" }],
    ["a.py", PYTHON, { "test_a.py": `# It's sent once.\nassert c.execute.call_args[0][0] == ${unmarked(BLOCK)}` }],
    [
      "a.py",
      PYTHON,
      { "test_a.py": 'c.execute.assert_called_with("""declare n number;\nbegin\\nput(:a, :b); end;""")' },
    ],
    ["a.js", `c.execute(${BLOCK});`, { "a.test.js": `expect(c.execute.mock.calls[0][0]).toBe(${unmarked(BLOCK)});` }],
    ["A.cs", `new OracleCommand(${BLOCK}).ExecuteNonQuery();`, { "packages.config": '<package id="Npgsql"/>' }],
    ["a.js", `c.execute(${BLOCK});`, { "package.json": '{ "devDependencies": { "better-sqlite3": "11" } }' }],
    ["A.cs", `new OracleCommand(${BLOCK}).ExecuteNonQuery();`, { "A.csproj": '<PackageReference Include="Npgsql"/>' }],
  ])("of %s (%s) are shown by %j", (path, text, others) => expectLeftAlone(path, text, others));

  test("are not shown by Oracle's own driver, nor by another platform's second database", () =>
    verifyFile("A.java", JAVA, {
      "pom.xml": "<groupId>com.oracle.database.jdbc</groupId><artifactId>ojdbc11</artifactId>",
      "application.properties": "url=jdbc:oracle:thin:@db",
      "report.py": "import sqlite3",
      "BTest.java": 'import org.mockito.Mockito; class BTest { void f() { map.put("a", "b"); } }',
      "B.java": "import org.apache.derby.tools.sysinfo; class B {}",
    }));

  test("do not get what is kept to Oracle, nor stored code", () =>
    verifyFile("use.sql", "exec api.put(«p_key => »'a', «p_value => »1)", {
      ...H2,
      "M.xml": `<mapper><update id="a">{call api.put(#{a}, #{b})}</update>
        <update id="b" databaseId="oracle">{call api.put(«p_key => »#{a}, «p_value => »#{b})}</update></mapper>`,
      "log.xml": `<databaseChangeLog><changeSet runOnChange="true"><sql>call api.put('a', 1)</sql>
        <sql dbms="oracle">call api.put(«p_key => »'a', «p_value => »1)</sql>
        <sql>create procedure p is n number; begin select api.get(«p_key => »1) into n from dual; end;</sql>
        </changeSet></databaseChangeLog>`,
    }));

  test("that parse SQL make an offer of a mapper's call in the form of a query", async () => {
    const mapper = (name: string) => `<mapper><select id="a">select api.get(${name}#{a}) from dual</select></mapper>`;
    await verifyFile("M.xml", mapper("«p_key => »"));
    await verifyFile("M.xml", mapper("‹p_key => ›"), { "pom.xml": "<artifactId>mybatis-plus</artifactId>" });
  });
});

describe("a query", () => {
  test("that has an arrow already takes more", () =>
    verifyFile("a.py", 'c.execute("select twice(«a => »1, b => 2), api.get(‹p_key => ›1) from t")', {
      "twice.sql": "create function twice(a number, b number) return number is begin return a; end;",
    }));

  test("is offered only what suits each of its texts", () =>
    verifyFile("a.js", 'c.execute("select k.f(1, 2" + (flag ? ", 3" : "") + ") from t");', {
      "f.sql": `create package k as function f(a number, b number) return number;
        function f(c number, d number, e number) return number; end;`,
    }));
});

describe("callers that a change leaves behind", () => {
  const PAY = "create function pay(p_payer number, p_payee number) return number is begin return 1; end;";
  const reordered = (files: Sources) =>
    reviewOf(
      { "pay.sql": PAY, ...files },
      { "pay.sql": PAY.replace("p_payer number, p_payee number", "p_payee number, p_payer number") },
    );
  const block = "begin :r := pay(1, 2); end;";

  test.each([
    ["a.py", 'c.execute("select pay(1, 2) from t")', {}, /query/],
    ["a.py", `SQL = "${block}"\nc.execute(SQL)`, {}, /out of sight/],
    ["a.py", `c.execute("${block}")`, { "b.py": "import sqlite3" }, /second database/],
    ["a.sql", `declare w varchar2(30) := '${block}'; begin dbms_job.submit(:j, w); end;`, {}, /outgrow/],
    ["a.sql", `exec dbms_job.submit(:j, '${block}')`, { "b.sql": `delete user_jobs where what = '${block}';` }, /job/],
    ["a.sql", `exec dbms_job.submit(:j, '${block}')`, { "b.sql": "create view v as select * from user_jobs;" }, /job/],
    [
      "a.sql",
      `exec dbms_job.submit(:j, '${block}')`,
      { "b.sh": "sqlplus x <<E\ndelete user_jobs where what = '$1';\nE" },
      /job/,
    ],
    ["a.sql", `exec dbms_job.submit(:j, '${block}')`, { "b.sql": "create synonym v for dba_jobs;" }, /job/],
  ])("are listed, and not mended, in %s: %s", async (path, text, others, reason) => {
    const { callers, findings } = await reordered({ [path]: text, ...others });
    expect(callers).toMatchObject({ mends: [], left: [{ path, reason: expect.stringMatching(reason) }] });
    expect(findings.filter(({ fix }) => fix)).toEqual([]);
  });

  test("are mended where every use is in sight", async () => {
    const { callers } = await reordered({ "a.py": `c.execute("${block}")` });
    expect(callers).toMatchObject({ mends: [{ path: "a.py" }], left: [] });
  });
});
