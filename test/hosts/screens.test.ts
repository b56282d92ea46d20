import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { isHostFile, languageOf } from "../../src/hosts/files.js";
import type { HostLanguage } from "../../src/hosts/languages.js";
import { readFacts } from "../../src/hosts/read-facts.js";
import { hostNamed } from "../../src/hosts/table.js";
import { Lines } from "../../src/source/lines.js";
import { emptyFacts } from "../../src/model/facts.js";
import { withParsers } from "../../src/syntax/parse-limits.js";
import { run } from "../support/engine.js";
import { API } from "./support.js";

const statement = fc
  .tuple(
    fc.constantFrom("", " ", "\n\t", "-- why\n", "/* why */ "),
    fc.constantFrom(
      "begin\napi.put(p_key => :a); end;",
      "<<outer>> begin api.put(1); end;",
      "DECLARE n number; BEGIN n := api.get(1); END;",
      "call\tapi.put(1)",
      "select api.get(a) from t",
      "(select api.get(a) from t)",
      "with q as (select api.get(1) from t) select 1 from q",
      "update t set a = api.get(a)",
      "insert into t values (api.get(1))",
      "delete from t where a = api.get(1)",
      "merge into t using u on (a = api.get(1)) when matched then update set b = 1",
      "{call api.put(?)}",
      "{ ? = CALL api.get(?) }",
    ),
  )
  .map((parts) => parts.join(""));
const routine = fc.constantFrom("api.put", "hr.api.get_all", "touch");

/** The text cut at random places, with one character of it written as an escape. */
function pieces(text: fc.Arbitrary<string>, escape: (character: string) => string, plain: (part: string) => string) {
  return fc.tuple(text, fc.array(fc.nat(60), { maxLength: 3 }), fc.nat(120)).map(([whole, cuts, escaped]) => {
    const characters = [...whole].map((one, at) =>
      at === escaped && at > 12 && /\w/.test(one) ? escape(one) : plain(one),
    );
    const ends = [0, ...cuts.sort((a, b) => a - b), Infinity];
    return ends.slice(1).map((end, at) => characters.slice(ends[at], end).join(""));
  });
}

/** An expression of that value, which is the same in all four languages. */
const expression = (text: fc.Arbitrary<string>) =>
  fc
    .tuple(
      pieces(
        text,
        (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, "0")}`,
        (one) => JSON.stringify(one).slice(1, -1),
      ),
      fc.constantFrom("+", " + ", " +\n "),
    )
    .map(([parts, plus]) => `(${parts.map((part) => `"${part}"`).join(plus)})`);

const xmlText = (text: fc.Arbitrary<string>) =>
  fc
    .tuple(
      pieces(
        text,
        (one) => `&#${one.charCodeAt(0)};`,
        (one) => one.replace("<", "&lt;"),
      ),
      fc.constantFrom("", "<!-- -->", "<![CDATA[]]>"),
    )
    .map(([parts, between]) => parts.join(between));

const within = (value: fc.Arbitrary<string>, ...templates: string[]) =>
  fc.tuple(fc.constantFrom(...templates), value).map(([template, text]) => template.replace("§", () => text));
const inClass = (members: fc.Arbitrary<string>) => within(members, "class A { § }");

const FILES: [host: string, HostLanguage, fc.Arbitrary<string>][] = [
  [
    "jdbc",
    "java",
    inClass(
      within(
        expression(statement),
        "void f() { db.prepareCall(§); }",
        "void f() { String s = §; db\n.update (s); }",
        "void f() { db.queryForList /* why */ (§); }",
        "public static final String S = §;",
      ),
    ),
  ],
  [
    "mybatis",
    "java",
    inClass(within(expression(statement), "@Select(§) void f();", "@a.b.Update (value = {§}) void f();")),
  ],
  [
    "mybatis",
    "xml",
    within(
      xmlText(statement),
      "<mapper><select>§</select></mapper>",
      '<sqlMap\nnamespace="a"><procedure\tid="a"><isNull>§</isNull></procedure></sqlMap>',
      "<mapper><sql>§</sql></mapper>",
    ),
  ],
  [
    "spring",
    "java",
    fc.oneof(
      inClass(
        within(
          expression(routine),
          "void f() { new SimpleJdbcCall(db).withFunctionName(§); }",
          "@Procedure(§) void f();",
          "class B extends StoredProcedure { B() { super(db, §); } }",
          "void f() { em.createStoredProcedureQuery(§); }",
        ),
      ),
      inClass(within(routine, 'static final String\n NAME="§" ;')),
      inClass(
        within(
          expression(statement),
          "@Query(nativeQuery = true, value = §) void f();",
          "@NamedNativeQuery(query = §) class B {}",
        ),
      ),
    ),
  ],
  [
    "liquibase",
    "xml",
    within(
      xmlText(fc.oneof(statement, fc.constant("create procedure touch is begin api.put(1); end;"))),
      "<databaseChangeLog><changeSet><sql>§</sql></changeSet></databaseChangeLog>",
      "<l:databaseChangeLog><l:changeSet><n:run><n:source>§</n:source></n:run></l:changeSet></l:databaseChangeLog>",
    ),
  ],
  [
    "python",
    "python",
    fc.oneof(
      within(expression(statement), "c.execute(§)", "s = §\nc.executemany (s)", "(c. # why\n fetchall(§))"),
      within(expression(routine), "c.callproc(§)", "c.callfunc(§, int)"),
    ),
  ],
  [
    "node",
    "typescript",
    within(expression(statement), "db.execute(§)", "const s = §; db\n?.executeMany<A>(s)", "db.execute?.(§)"),
  ],
  [
    "dotnet",
    "c-sharp",
    fc.oneof(
      within(
        expression(statement),
        "new OracleCommand(§);",
        "OracleConnection db; var c = db.CreateCommand(); c.CommandText = §;",
      ),
      within(expression(routine), "OracleCommand c = new(§) { CommandType = CommandType.StoredProcedure };"),
    ),
  ],
];

test.each(FILES)(
  "the screen of %s for %s covers all that reading finds",
  { timeout: 60_000 },
  async (name, language, files) => {
    const host = hostNamed(name)!;
    const { read } = await host.reader!(language);
    let filesWithFacts = 0;
    const property = fc.asyncProperty(files, async (text) => {
      // The reader is called directly, since `readFacts` would ask the screen first.
      const { units, references } = await withParsers(() => {
        const facts = emptyFacts();
        read({ text, language, facts, lines: new Lines(text) });
        return facts;
      }, 30);
      if (units.length + references.length === 0) return;
      filesWithFacts++;
      const screened = host.screen!(text, language);
      expect(screened).toBeDefined();
      expect(screened!.definesOnly && references.length > 0).toBeFalsy();
      expect(screened!.headings).toEqual(
        expect.arrayContaining(units.map(({ group, name }) => expect.objectContaining({ group, name }))),
      );
      const names = references
        .flatMap(({ steps }) => steps)
        .flatMap((step) => [step.name, ...(step.arguments ?? []).map(({ name }) => name?.name)]);
      expect(screened!.searchable.toUpperCase().match(/\w+/g)).toEqual(expect.arrayContaining(names.filter(Boolean)));
    });
    await fc.assert(property, { seed: 11, numRuns: Number(process.env.RUNS ?? 200) });
    expect(filesWithFacts).toBeGreaterThan(40);
  },
);

describe("files that cannot call PL/SQL", () => {
  test.each([
    "web/app.min.js",
    "web/vendor/a.js",
    "dist/server.js",
    "src/main/webapp/js/a.js",
    "types/a.d.ts",
    ".venv/lib/a.py",
    "lib/site-packages/a.py",
    "target/classes/M.xml",
    "package-lock.json",
    ".github/workflows/ci.yml",
    "App/obj/Debug/A.cs",
  ])("%s is passed over by its path", (path) => expect(isHostFile(path, [])).toBe(false));

  test.each([
    "src/vendor/VendorMapper.xml",
    "dist/releases/main.xml",
    "app/vendor/dao.py",
    "batch2/M.xml",
    "mysql-to-oracle/M.xml",
    "A.JAVA",
    "app/pom.xml",
  ])("%s is not", (path) => expect(isHostFile(path, [])).toBe(true));

  test.each([
    ["a.py", "def broken(:\n  job.execute(task)"],
    ["a.js", "command.execute(context }\n/* why */ {{"],
    ["A.cs", 'class { new SqlCommand("a.b") { CommandType'],
    ["a.xml", "<beans><select></beans>"],
    ["A.java", 'class {{ String json = "{\\"call\\": 1}";'],
  ])("%s is not parsed", async (path, text) => expect(await readFacts(text, languageOf(path))).toEqual(emptyFacts()));

  test("a host that is switched off reads nothing, and the others go on", async () => {
    const files = {
      "api.pks": API,
      "a.py": 'c.callproc("api.put")',
      "A.java": 'class A { @Select("{call api.put()}") void f();\nvoid g() { db.prepareCall("{call api.put()}"); } }',
    };
    const { findings } = await run(files, { hosts: { python: "off", mybatis: "off" } });
    expect(findings.map(({ path, line }) => `${path}:${line}`)).toEqual(["A.java:2"]);
  });
});
