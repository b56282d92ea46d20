import { expect, test } from "vitest";
import { brokenBy, unknownTextsOf, verifyFile } from "./support.js";

const withTemplates = (text: string) => text.replaceAll("´", "`").replaceAll("#{", "${");

test.each(["a.js", "a.mjs", "a.ts", "a.tsx"])("strings, templates and constants in %s", (path) =>
  verifyFile(
    path,
    withTemplates(String.raw`
      const PACKAGE = "api";
      export async function run(db, flag) {
        await db.execute("begin api.odd(«\"Key\" => »:k); end;", { k: 1 });
        await db?.executeMany(´begin #{PACKAGE}.put(«p_key => »:k, «p_value => »1); end;´, rows);
        await db.execute(´begin api.odd(«"Key" => »:k); end;´);
        db.queryStream('select api.get(‹p_key => ›\'a\') ' + "from dual");
        await db.execute(["begin", "api.put(«p_key => »:a, «p_value => »:b);", "end;"].join("\n"));
        await db.execute(flag ? "begin api.put(:a); end;" : "begin null; end;"); // !missing-argument
        await db.execute(SQL.get);
        await db.execute(LATER);
        let sql = ´begin api.put(«p_key => »:a, «p_value => »:b´;
        if (flag) { sql += ", «p_note => »:c"; }
        sql += "); end;";
        await db.execute(sql);
      }
      const SQL = { get: "select api.get(‹p_key => ›:a) from dual" };
      const LATER = "begin :r := api.gett(:a); end;"; // !unknown-member`),
  ),
);

test("TypeScript's own syntax", () =>
  verifyFile(
    "a.ts",
    `class Dao {
      private static readonly PUT: string = "begin api.put(«p_key => »:a, «p_value => »:b); end;" as const;
      async run(db?: Connection) { await db!.execute<Row>(Dao.PUT); }
    }`,
  ));

test.each([
  ["db.execute(´begin api.put(#{more}); end;´)"],
  ["db.execute(tag´begin api.put(1); end;´)"],
  ["for (const SQL of more) db.execute(SQL)"],
  ["more.map(SQL => db.execute(SQL))"],
  ["const { SQL } = more; db.execute(SQL)"],
  ["let s = SQL; [s] = more; db.execute(s)"],
  ["let s = SQL; more.forEach((x) => { s = x; }); db.execute(s)"],
  ["let s = SQL; later(() => db.execute(s)); s = more"],
  ["var s = SQL; if (more) { var s = more; } db.execute(s)"],
  ["const all = { put: SQL }; all.put = more; db.execute(all.put)"],
  ["const all = { put: SQL, ...more }; db.execute(all.put)"],
  ['const lines = ["begin api.put(1"]; lines.push(", 2"); db.execute(lines.join("") + "); end;")'],
])("text that is not fully known is silent, and counted: %s", async (body) => {
  const text = withTemplates(`const SQL = "begin api.put(1); end;";\nfunction run(db, more) { ${body} }`);
  await verifyFile("a.js", text);
  expect(await unknownTextsOf("a.js", text)).toEqual({ node: 1 });
});

test("other databases and minified files draw no error", async () => {
  const call = 'db.execute("call api.put(:a)");';
  await verifyFile("a.js", `import mysql from "mysql2/promise";\n${call}`);
  await verifyFile("a.js", 'db.execute("call api.put(?)"); db.execute("select api.get($1, $2)");');
  await verifyFile("a.js", `${"a();".repeat(2000)}${call}`);
});

test("a change is traced into JavaScript", async () => {
  const files = { "a.js": 'db.execute("begin\\napi.put(p_key => :a, p_value => :b); end;");' };
  expect(await brokenBy("p_value number,", "p_amount number,", files)).toEqual(["a.js:1 unknown-parameter"]);
});
