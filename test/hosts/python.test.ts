import { expect, test } from "vitest";
import { readFacts } from "../../src/hosts/read-facts.js";
import { brokenBy, unknownTextsOf, verifyFile } from "./support.js";

const python = (text: string) => verifyFile("a.py", text.replaceAll("# !", "# -- !"));

test("callproc and callfunc", () =>
  python(`
PUT = "api" + ".put"
async def run(cursor, values, more):
    cursor.callproc(PUT, ["a", 1])
    cursor.callproc("api.take", ("a", 0))
    cursor.callproc("api.put", ["a"], {"p_value": 1})
    cursor.callproc(name="api.put", keywordParameters=dict(p_key="a", p_value=1))
    await cursor.callfunc("api.get", int, ["a"])
    cursor.callproc(PUT, ["a"])  # !missing-argument
    cursor.callproc("api.put", ["a", 1], keyword_parameters={"p_key": 1})  # !duplicate-argument
    cursor.callproc("api.get", ["a"])  # !routine-kind
    cursor.callfunc("api.get", int)  # !missing-argument
    once = ["a"]
    cursor.callproc("api.put", once)  # !missing-argument
`));

test("arguments that are not all known leave the names to be judged", () =>
  python(`
def run(cursor, values, more):
    grown = ["a"]
    grown.append(1)
    cursor.callproc("api.put", grown)
    cursor.callproc("api.put", [*values])
    cursor.callproc("api.put", *values)
    cursor.callproc("api.put", ["a"], **more)
    cursor.callproc("api.put", [], {"p_key": 1, **more})
    cursor.callproc("api.put@far", [])
    cursor.callproc("api.putt", values)  # !unknown-member
    cursor.callproc("api.put", values, {"p_nte": 1})  # !unknown-parameter
`));

test("every kind of string", () =>
  python(String.raw`
PACKAGE = "api"
class Dao:
    SQL = "begin api.odd(); end;"  # !missing-argument
    def run(self, cursor, flag):
        cursor.execute(self.SQL, [1])
        cursor.execute("begin api.odd(«\"Key\" => »:1); end;")
        cursor.execute('begin api.odd(«"Key" => »:1); end;')
        cursor.execute(r"begin api.odd(:1); end;")
        cursor.execute(f"begin {PACKAGE}.put(«p_key => »'{{a}}', «p_value => »:v); end;", v=1)
        cursor.executemany("begin api.put("  # why
                           "«p_key => »:1,\n«p_value => »:2); end;", rows)
        cursor.execute(textwrap.dedent("""\
            select api.get(‹p_key => ›name) from t""").strip())
        cursor.execute("\n".join(["begin", "api.put(«p_key => »:1, «p_value => »:2);", "end;"]))
        sql = "begin api.put(«p_key => »:1, «p_value => »:2"
        if flag:
            sql += ", «p_note => »:3"
        sql += "); end;"
        cursor.execute(sql)
        sql = "begin api.put(:1); end;"  # !missing-argument
        cursor.execute(statement=sql)
`));

test("a variable that is built anew in a loop, or from itself", () =>
  python(`
def run(cursor, rows):
  for row in rows:
    sql = "begin api.put(«p_key => »:1"
    sql = sql + ", «p_value => »:2"
    sql += "); end;"
    cursor.execute(sql)
`));

test.each([
  ['cursor.execute(f"begin api.put({more}); end;")'],
  ['cursor.execute("begin api.put(%s); end;" % more)'],
  ['cursor.execute("begin api.put({}); end;".format(more))'],
  ["cursor.execute(shadowed)"],
  ["for SQL in more: cursor.execute(SQL)"],
  ["with more as SQL: cursor.execute(SQL)"],
  ["[cursor.execute(SQL) for SQL in more]"],
  ["SQL, other = more; cursor.execute(SQL)"],
  ["cursor.execute(CHANGED)"],
  ['s = "begin api.put(1"\n    for x in more: s += ", 1"\n    cursor.execute(s + "); end;")'],
  ["s = SQL\n    try: s = load()\n    except E: pass\n    cursor.execute(s)"],
])("text that is not fully known is silent, and counted: %s", async (body) => {
  const bad = '"begin api.put(1); end;"';
  const text = `SQL = ${bad}\nshadowed = ${bad}\nCHANGED = ${bad}
def change():\n    global CHANGED\n    CHANGED = load()
def run(cursor, more, shadowed=None):\n    ${body}\n`;
  await python(text);
  expect(await unknownTextsOf("a.py", text)).toEqual({ python: 1 });
});

test("other databases, and routines that the file creates itself, draw no error", async () => {
  await python('import os, psycopg2\ncursor.callproc("api.put", [1])');
  await python('cursor.execute("select api.get(%s, %s)")\ncursor.execute("call api.put(?)")');
  await python('cursor.execute("create package api as procedure put; end;")\ncursor.callproc("api.put")');
});

test("DDL that a block runs defines and drops nothing", async () => {
  const text = `c.execute("begin execute immediate 'drop package api'; execute immediate 'create table t (a int)'; end;")`;
  expect((await readFacts(text, "python")).units).toEqual([]);
});

test("a change is traced into Python", async () => {
  const files = { "a.py": 'c.callproc("api.put", ["a"], {"p_value": 1})\nc.callproc("api.put", ["a", 1])' };
  expect(await brokenBy("p_value number,", "p_amount number,", files)).toEqual(["a.py:1 unknown-parameter"]);
});
