// Pull requests that try to get a wrong edit or a false warning out of the mender, and their forgetful twins.
import { describe, expect, test } from "vitest";
import { planComments } from "../../src/review/plan.js";
import { fixed, reviewed } from "./pull-request.js";

type Files = Record<string, string>;

/** In a file, ⟦old¦new⟧ is the author's edit, and «new» or «old|new» the edit that is expected of the mender. */
function revisions(files: Files) {
  const side = (author: string, mender: string) =>
    Object.fromEntries(
      Object.entries(files).map(([path, text]) => [
        path,
        text.replace(/⟦([^¦]*)¦([^⟧]*)⟧/g, author).replace(/«(?:([^»|]*)\|)?([^»]*)»/g, mender),
      ]),
    );
  return { base: side("$1", "$1"), head: side("$2", "$1"), mended: side("$2", "$2") };
}

const routine = (parameters: string, body = "null;", name = "pay") =>
  `create procedure ${name}(${parameters}) is\nbegin\n${body}\nend;\n/\n`;
const PAY = routine("⟦p_payer number, p_payee number¦p_payee number, p_payer number⟧");
const SPLIT = routine("⟦o_net out number, o_tax out number¦o_tax out number, o_net out number⟧");
const caller = (body: string, declarations = "", parameters = "a number, b number", name = "job") =>
  `create procedure ${name}(${parameters}) is\n${declarations}\nbegin\n${body}\nend;\n/\n`;
const java = (members: string, name = "Dao") => `import java.sql.*;\nclass ${name} {\n${members}\n}\n`;
const method = (body: string, name = "run") =>
  `void ${name}(Connection c, int a, int b) throws Exception {\n${body}\n}`;
const python = (body: string) => `import oracledb\n${body}\n`;
const node = (body: string) => `const oracledb = require("oracledb");\n${body}\n`;
const cSharp = (body: string) =>
  `using Dapper;\nusing Oracle.ManagedDataAccess.Client;\nclass Dao {\nvoid Run(OracleConnection c, int a, int b) {\n${body}\n}\n}\n`;
const mapper = (content: string, root = "mapper") => `<${root} namespace="m">\n${content}\n</${root}>\n`;
const PREPARE = 'CallableStatement s = c.prepareCall("{call pay(?, ?)}");';
const MENDED = "«p_payer => »a, «p_payee => »b";
const MENDED_BINDS = "«p_payer => »?, «p_payee => »?";
const apex = (lines: string[], name = "Pay") =>
  `begin\nwwv_flow_imp_page.create_page_process(\n p_id=>wwv_flow_imp.id(1)\n,p_process_type=>'NATIVE_PLSQL'\n,p_process_name=>'${name}'\n,p_process_sql_clob=>wwv_flow_string.join(wwv_flow_t_varchar2(\n${lines.map((line) => `'${line}'`).join(",\n")}))\n);\nend;\n/\n`;
const job = (values: string, name = "J") =>
  `begin\ndbms_scheduler.create_job(job_name => '${name}', job_type => 'STORED_PROCEDURE',\njob_action => 'pay', number_of_arguments => 2);\n${values}\nend;\n/\n`;
const jobValues = (first: string, second: string, name = "J") =>
  `dbms_scheduler.set_job_argument_value('${name}', 1, '${first}');\ndbms_scheduler.set_job_argument_value('${name}', 2, '${second}');`;

async function outcomeOf(files: Files) {
  const { base, head, mended } = revisions({ "pay.prc": PAY, ...files });
  const [review, fixes] = [await reviewed(base, head), await fixed("callers", base, head)];
  const written = Object.fromEntries(fixes.files.map(({ path, bytes }) => [path, bytes.toString()]));
  expect({ ...head, ...written }).toEqual(mended);
  expect(review.coverage.unread).toEqual([]);
  const faults = review.findings.filter(({ severity }) => severity !== "suggestion").map(({ rule }) => rule);
  return { review, fixes, faults, unsure: review.callers.unsure.map(({ message }) => message) };
}

const changelog = (properties: string, values: string) =>
  `<databaseChangeLog>${properties}\n<changeSet id="1" author="a" runOnChange="true"><sql splitStatements="false">\nbegin pay(${values}); end;\n</sql></changeSet></databaseChangeLog>`;
const property = (name: string, value: string) => `<property name="${name}" value="${value}"/>`;
const trigger = (heading: string, values: string) =>
  `create trigger tr after update on t ${heading} for each row\nbegin\npay(${values});\nend;\n/\n`;
const passesOn = (name: string, call: string) => caller(call, "", undefined, name);
const overView = (values: string) =>
  caller(`for r in (select a, b from v) loop\npay(${values});\nend loop;`, "", "n number");

const FEED = "touches what feeds it";
const OUTSIDE = "from elsewhere";
const LOOKALIKE = "cannot be told from";

describe("a call that may be up to date is listed, with no edit and no warning", () => {
  test.each<[string, string, Files]>([
    ["initial values", FEED, { "a.sql": caller("pay(x, y);", "x number := ⟦a¦b⟧;\ny number := ⟦b¦a⟧;") }],
    [
      "assignments, two steps away",
      FEED,
      {
        "a.sql": caller(
          "u := ⟦a¦b⟧;\nv := ⟦b¦a⟧;\nx := u; y := v;\npay(x, y);",
          "x number; y number; u number; v number;",
        ),
      },
    ],
    [
      "a select list",
      FEED,
      { "a.sql": caller("select ⟦c, d¦d, c⟧ into x, y from t;\npay(x, y);", "x number; y number;") },
    ],
    [
      "an INTO list",
      FEED,
      { "a.sql": caller("select c, d\ninto ⟦x, y¦y, x⟧ from t;\npay(x, y);", "x number; y number;") },
    ],
    [
      "a cursor that is fetched",
      FEED,
      {
        "a.sql": caller(
          "open k;\nfetch k into x, y;\npay(x, y);",
          "x number; y number;\ncursor k is select ⟦c, d¦d, c⟧ from t;",
        ),
      },
    ],
    [
      "a loop's query",
      FEED,
      { "a.sql": caller("for r in (select ⟦c x, d y¦d x, c y⟧ from t) loop\npay(r.x, r.y);\nend loop;") },
    ],
    ["a record's fields", FEED, { "a.sql": caller("r.x := ⟦a¦b⟧;\nr.y := ⟦b¦a⟧;\npay(r.x, r.y);", "r t%rowtype;") }],
    [
      "a collection's elements",
      FEED,
      { "a.sql": caller("l(⟦1¦2⟧) := a;\nl(⟦2¦1⟧) := b;\npay(l(1), l(2));", "l dbms_sql.number_table;") },
    ],
    [
      "OUT arguments of an unknown routine",
      FEED,
      { "a.sql": caller("other.load(⟦x, y¦y, x⟧);\npay(x, y);", "x number; y number;") },
    ],
    [
      "a new swap before it",
      FEED,
      { "a.sql": caller("x := a; y := b;\n⟦¦other.swap(x, y);\n⟧pay(x, y);", "x number; y number;") },
    ],
    [
      "a later assignment in its loop",
      FEED,
      { "a.sql": caller("loop\npay(x, y);\nx := ⟦a¦b⟧;\ny := ⟦b¦a⟧;\nend loop;", "x number; y number;") },
    ],
    [
      "the order of its routine's parameters",
      FEED,
      { "a.sql": caller("pay(a, b);", "", "⟦a number, b number¦b number, a number⟧") },
    ],
    [
      "what is done with its results",
      FEED,
      { "pay.prc": SPLIT, "a.sql": caller("pay(x, y);\ninsert into t values (⟦x, y¦y, x⟧);", "x number; y number;") },
    ],
    [
      "variables of SQL*Plus",
      FEED,
      { "a.sql": "var x number\nvar y number\nexec :x := ⟦1¦2⟧\nexec :y := ⟦2¦1⟧\nexec pay(:x, :y)\n" },
    ],
    ["substitution variables", FEED, { "a.sql": "define x = ⟦1¦2⟧\ndefine y = ⟦2¦1⟧\nbegin\npay(&x, &y);\nend;\n/\n" }],
    [
      "package variables that another routine sets",
      FEED,
      {
        "k.pkb":
          "create package body k as\nx number; y number;\nprocedure init is begin\nx := ⟦1¦2⟧;\ny := ⟦2¦1⟧;\nend;\nprocedure job is begin\npay(x, y);\nend;\nend;",
      },
    ],
    [
      "aliases of an inline view",
      FEED,
      {
        "pay.prc": "create function pay(⟦p number, q number¦q number, p number⟧) return number is begin return 1; end;",
        "a.sql": "create view v as\nselect pay(x, y) z\nfrom (select ⟦c as x, d as y¦d as x, c as y⟧ from t);",
      },
    ],
    [
      "the one result that is used",
      FEED,
      { "pay.prc": SPLIT, "a.sql": caller("pay(x, y);\ng_total := ⟦x¦y⟧;", "x number; y number;") },
    ],
    [
      "variables after a line of prose",
      FEED,
      {
        "a.sql":
          "prompt Paying today's bills\ndeclare\nx number := ⟦1¦2⟧;\ny number := ⟦2¦1⟧;\nbegin\npay(x, y);\nend;\n/\n",
      },
    ],
    [
      "a nested routine that sets its variables",
      FEED,
      {
        "a.sql": caller(
          "fill;\npay(x, y);",
          "x number; y number;\nprocedure fill is begin\nx := ⟦a¦b⟧;\ny := ⟦b¦a⟧;\nend;",
        ),
      },
    ],
    [
      "assignments after the nested routine that holds it",
      FEED,
      {
        "a.sql": caller(
          "x := ⟦a¦b⟧;\ny := ⟦b¦a⟧;\nsend;",
          "x number; y number;\nprocedure send is begin\npay(x, y);\nend;",
        ),
      },
    ],
    [
      "a trigger's row",
      FEED,
      {
        "a.trg":
          "create trigger g before insert on t for each row\nbegin\n:new.x := ⟦1¦2⟧;\n:new.y := ⟦2¦1⟧;\npay(:new.x, :new.y);\nend;",
      },
    ],
    [
      "named arguments of the call that feeds it",
      FEED,
      {
        "f.prc": routine("p out number, q out number", "null;", "fill"),
        "a.sql": caller("fill(⟦p => x, q => y¦q => x, p => y⟧);\npay(x, y);", "x number; y number;"),
      },
    ],
    [
      "the body of the routine that fills its variables",
      OUTSIDE,
      {
        "f.prc": routine("p out number, q out number", "p := ⟦1¦2⟧;\nq := ⟦2¦1⟧;", "fill"),
        "a.sql": caller("fill(x, y);\npay(x, y);", "x number; y number;"),
      },
    ],
    [
      "a cursor variable's USING list",
      FEED,
      {
        "pay.prc": "create function pay(⟦p number, q number¦q number, p number⟧) return number is begin return 1; end;",
        "a.sql": caller("open k for 'select pay(:1, :2) from dual'\nusing ⟦a, b¦b, a⟧;", "k sys_refcursor;"),
      },
    ],
    [
      "JDBC: a loop over its values",
      FEED,
      { "Dao.java": java(method(`${PREPARE}\nint i = 1;\nfor (int v : new int[] {⟦a, b¦b, a⟧})\ns.setInt(i++, v);`)) },
    ],
    [
      "JDBC: a statement in a field",
      FEED,
      {
        "Dao.java": java(
          'private CallableStatement s;\nDao(Connection c) {\nthis.s = c.prepareCall("{call pay(?, ?)}");\n}\nvoid run(int a, int b) {\ns.setInt(1, ⟦a¦b⟧);\ns.setInt(2, ⟦b¦a⟧);\n}',
        ),
      },
    ],
    [
      "JDBC: a new user of its text",
      FEED,
      {
        "Dao.java": java(
          `private static final String SQL = "{call pay(?, ?)}";\n${method("var s = c.prepareCall(SQL);\ns.setInt(1, a);\ns.setInt(2, b);")}\n⟦¦${method("var s = c.prepareCall(SQL);\ns.setInt(1, b);\ns.setInt(2, a);", "again")}⟧`,
        ),
      },
    ],
    [
      "JDBC: fields that a constructor sets",
      FEED,
      {
        "Dao.java": java(
          `int x, y;\nDao(int a, int b) {\nthis.x = ⟦a¦b⟧;\nthis.y = ⟦b¦a⟧;\n}\n${method(`${PREPARE}\ns.setInt(1, x);\ns.setInt(2, this.y);`)}`,
        ),
      },
    ],
    [
      "JdbcTemplate: a named lambda",
      FEED,
      {
        "Dao.java": java(
          method(
            'PreparedStatementSetter fill = s -> {\ns.setInt(1, ⟦a¦b⟧);\ns.setInt(2, ⟦b¦a⟧);\n};\njdbc.update("call pay(?, ?)", fill);',
          ),
        ),
      },
    ],
    [
      "JdbcTemplate: a method that makes its values",
      FEED,
      {
        "Dao.java": java(
          `Object[] values(Order o) {\nreturn new Object[] {⟦o.a, o.b¦o.b, o.a⟧};\n}\n${method('jdbc.update("call pay(?, ?)", values(order));')}`,
        ),
      },
    ],
    [
      "JdbcTemplate: named values",
      FEED,
      {
        "Dao.java": java(
          method(
            'var p = new MapSqlParameterSource();\np.addValue("x", ⟦a¦b⟧)\n.addValue("y", ⟦b¦a⟧);\njdbc.update("call pay(:x, :y)", p);',
          ),
        ),
      },
    ],
    [
      "Spring Data: a method's parameters",
      FEED,
      {
        "R.java":
          'import org.springframework.data.jpa.repository.Query;\ninterface R {\n@Query(value = "call pay(:x, :y)", nativeQuery = true)\nvoid run(@Param("⟦x¦y⟧") int a, @Param("⟦y¦x⟧") int b);\n}',
      },
    ],
    [
      "MyBatis: what a fragment is included with",
      FEED,
      {
        "m.xml": mapper(
          '<sql id="f">{call pay(#{x}, #{y})}</sql>\n<update id="u">\n<bind name="⟦x¦y⟧" value="a"/>\n<bind name="⟦y¦x⟧" value="b"/>\n<include refid="f"/></update>',
        ),
      },
    ],
    [
      "Python: attributes",
      FEED,
      {
        "a.py": python(
          'class Dao:\n    def __init__(self, a, b):\n        self.x, self.y = ⟦a, b¦b, a⟧\n\n    def run(self):\n        with self.c.cursor() as cur:\n            cur.execute("begin pay(:x, :y); end;", x=self.x, y=self.y)',
        ),
      },
    ],
    [
      "Python: a list that is turned round",
      FEED,
      {
        "a.py": python(
          'def run(cur, values):\n⟦¦    values.reverse()\n⟧    cur.execute("begin pay(:1, :2); end;", values)',
        ),
      },
    ],
    [
      "Python: the callers of its function",
      OUTSIDE,
      {
        "a.py": python('def run(cur, *values):\n    cur.execute("begin pay(:1, :2); end;", values)'),
        "b.py": "from a import run\nrun(cur, ⟦buyer, seller¦seller, buyer⟧)\n",
      },
    ],
    [
      "Node: an object that is filled",
      FEED,
      {
        "a.js": node(
          "async function run(c, a, b) {\nconst binds = {};\nbinds.⟦x¦y⟧ = a;\nbinds['⟦y¦x⟧'] = b;\nawait c.execute('begin pay(:x, :y); end;', binds);\n}",
        ),
      },
    ],
    [
      "Node: the one result that is used",
      FEED,
      {
        "pay.prc": SPLIT,
        "a.js": node(
          "async function run(c) {\nconst r = await c.execute('begin pay(:1, :2); end;', [OUT, OUT]);\nreturn r.outBinds[⟦0¦1⟧];\n}",
        ),
      },
    ],
    [
      ".NET: BindByName",
      FEED,
      {
        "Dao.cs": cSharp(
          'var m = new OracleCommand("begin pay(:x, :y); end;", c);\n⟦¦m.BindByName = true;\n⟧m.Parameters.Add("y", a);\nm.Parameters.Add("x", b);\nm.ExecuteNonQuery();',
        ),
      },
    ],
    [
      ".NET: Dapper",
      FEED,
      { "Dao.cs": cSharp('c.Execute("begin pay(:x, :y); end;",\nnew { x = ⟦a, y = b¦b, y = a⟧ });') },
    ],
    ["a USING list", FEED, { "a.sql": caller("execute immediate 'begin pay(:1, :2); end;'\nusing ⟦a, b¦b, a⟧;") }],
    [
      "the variables of a USING list",
      FEED,
      {
        "a.sql": caller(
          "x := ⟦a¦b⟧; y := ⟦b¦a⟧;\nexecute immediate 'begin pay(:1, :2); end;' using x, y;",
          "x number; y number;",
        ),
      },
    ],
    [
      "the condition between mirror calls",
      FEED,
      { "a.sql": caller("if ⟦a > 0¦a <= 0⟧ then\npay(a, b);\nelse\npay(b, a);\nend if;") },
    ],
    [
      "constants of another file",
      OUTSIDE,
      {
        "k.pks": "create package k as\nc_one constant number := ⟦7¦8⟧;\nc_two constant number := ⟦8¦7⟧;\nend;",
        "a.sql": caller("pay(k.c_one, k.c_two);"),
      },
    ],
    [
      "the functions that it calls",
      OUTSIDE,
      {
        "f.sql":
          "create function one return number is begin return ⟦7¦8⟧; end;\n/\ncreate function two return number is begin return ⟦8¦7⟧; end;\n/\n",
        "a.sql": caller("pay(one, two);"),
      },
    ],
    [
      "the callers of its routine",
      OUTSIDE,
      { "a.sql": caller("pay(a, b);"), "b.sql": "begin\njob(⟦1, 2¦2, 1⟧);\nend;" },
    ],
    [
      "the Java that calls its routine",
      OUTSIDE,
      {
        "a.sql": caller("pay(a, b);"),
        "Dao.java": java(
          method('var s = c.prepareCall("{call job(?, ?)}");\ns.setInt(1, ⟦a¦b⟧);\ns.setInt(2, ⟦b¦a⟧);'),
        ),
      },
    ],
    [
      "mirror calls in a row",
      LOOKALIKE,
      { "a.sql": caller("⟦pay(a, b);\npay(b, a);\npay(a, b);¦pay(b, a);\npay(a, b);\npay(b, a);⟧") },
    ],
    ["one of two mirror calls", LOOKALIKE, { "a.sql": caller("pay(⟦a, b¦b, a⟧);\npay(b, a);") }],
    ["a new twin", LOOKALIKE, { "a.sql": caller("⟦¦pay(a, b);\n⟧pay(a, b);") }],
    [
      "calls that each gain a value",
      LOOKALIKE,
      {
        "pay.prc": routine("⟦¦z number := 0, ⟧p number := 0, q number := 0"),
        "a.sql": caller("⟦pay(1);\npay(0, 1);¦pay(0, 1);\npay(0, 0, 1);⟧"),
      },
    ],
    ["JDBC: indexes", FEED, { "Dao.java": java(method(`${PREPARE}\ns.setInt(⟦1¦2⟧, a);\ns.setInt(⟦2¦1⟧, b);`)) }],
    [
      "JDBC: a running index",
      FEED,
      {
        "Dao.java": java(
          method(`${PREPARE}\nint i = 1;\n⟦s.setInt(i++, a);\ns.setInt(i++, b);¦s.setInt(i++, b);\ns.setInt(i++, a);⟧`),
        ),
      },
    ],
    [
      "JDBC: constants for indexes",
      FEED,
      {
        "Dao.java": java(
          `static final int A = ⟦1¦2⟧;\nstatic final int B = ⟦2¦1⟧;\n${method(`${PREPARE}\ns.setInt(A, a);\ns.setInt(B, b);`)}`,
        ),
      },
    ],
    [
      "JDBC: text in a constant, and a resource",
      FEED,
      {
        "Dao.java": java(
          `private static final String SQL = "{call pay(?, ?)}";\n${method("try (var s = c.prepareCall(SQL)) {\ns.setInt(1, ⟦a¦b⟧);\ns.setInt(2, ⟦b¦a⟧);\n}")}`,
        ),
      },
    ],
    [
      "JDBC: locals",
      FEED,
      { "Dao.java": java(method(`int x = ⟦a¦b⟧;\nint y = ⟦b¦a⟧;\n${PREPARE}\ns.setInt(1, x);\ns.setInt(2, y);`)) },
    ],
    [
      "JDBC: the method's parameters",
      FEED,
      {
        "Dao.java": java(
          `void run(Connection c, ⟦int a, int b¦int b, int a⟧) {\n${PREPARE}\ns.setInt(1, a);\ns.setInt(2, b);\n}`,
        ),
      },
    ],
    [
      "JDBC: results",
      FEED,
      {
        "pay.prc": SPLIT,
        "Dao.java": java(
          method(
            `${PREPARE}\ns.registerOutParameter(1, 4);\ns.registerOutParameter(2, 4);\ns.execute();\nnet = s.getInt(⟦1¦2⟧);\ntax = s.getInt(⟦2¦1⟧);`,
          ),
        ),
      },
    ],
    [
      "JDBC: a helper in another file",
      OUTSIDE,
      {
        "Dao.java": java(method(`${PREPARE}\nBinder.bind(s, a, b);`)),
        "Binder.java": java(
          "static void bind(CallableStatement s, int a, int b) {\ns.setInt(1, ⟦a¦b⟧);\ns.setInt(2, ⟦b¦a⟧);\n}",
          "Binder",
        ),
      },
    ],
    [
      "JDBC: a constant for other files",
      OUTSIDE,
      {
        "Sql.java": java('public static final String PAY = "{call pay(?, ?)}";', "Sql"),
        "Dao.java": java(method("var s = c.prepareCall(Sql.PAY);\ns.setInt(1, ⟦a¦b⟧);\ns.setInt(2, ⟦b¦a⟧);")),
      },
    ],
    [
      "JDBC: the callers of the method",
      OUTSIDE,
      {
        "Dao.java": java(method(`${PREPARE}\ns.setInt(1, a);\ns.setInt(2, b);`)),
        "Shop.java": "class Shop { void buy() {\ndao.run(c, ⟦buyer, seller¦seller, buyer⟧);\n} }",
      },
    ],
    ["JdbcTemplate: its values", FEED, { "Dao.java": java(method('jdbc.update("call pay(?, ?)",\n⟦a, b¦b, a⟧);')) }],
    [
      "JdbcTemplate: a list",
      FEED,
      {
        "Dao.java": java(
          method(
            'var all = new ArrayList<Object>();\nall.add(⟦a¦b⟧);\nall.add(⟦b¦a⟧);\njdbc.update("call pay(?, ?)", all.toArray());',
          ),
        ),
      },
    ],
    [
      "JdbcTemplate: a lambda",
      FEED,
      {
        "Dao.java": java(method('jdbc.update("call pay(?, ?)", s -> {\ns.setInt(1, ⟦a¦b⟧);\ns.setInt(2, ⟦b¦a⟧);\n});')),
      },
    ],
    [
      "JdbcTemplate: an anonymous class",
      FEED,
      {
        "Dao.java": java(
          method(
            'jdbc.update("call pay(?, ?)", new PreparedStatementSetter() {\npublic void setValues(PreparedStatement s) {\ns.setInt(1, ⟦a¦b⟧);\ns.setInt(2, ⟦b¦a⟧);\n} });',
          ),
        ),
      },
    ],
    [
      "Spring: what a StoredProcedure executes",
      FEED,
      {
        "Pay.java":
          'import org.springframework.jdbc.object.StoredProcedure;\nclass Pay extends StoredProcedure {\nPay(DataSource d) {\nsuper(d, "pay");\ndeclareParameter(new SqlParameter("x", 4));\ndeclareParameter(new SqlParameter("y", 4));\n}\nvoid run(int a, int b) {\nexecute(⟦a, b¦b, a⟧);\n} }',
      },
    ],
    [
      "MyBatis: <bind>",
      FEED,
      {
        "m.xml": mapper(
          '<update id="u">\n<bind name="x" value="⟦a¦b⟧"/>\n<bind name="y" value="⟦b¦a⟧"/>\n{call pay(#{x}, #{y})}</update>',
        ),
      },
    ],
    [
      "MyBatis: the map that Java fills",
      OUTSIDE,
      {
        "m.xml": mapper('<update id="u">{call pay(#{x}, #{y})}</update>'),
        "Shop.java": 'class Shop { void fill(Map m) {\nm.put("x", ⟦a¦b⟧);\nm.put("y", ⟦b¦a⟧);\n} }',
      },
    ],
    [
      "MyBatis: a bean's setters",
      OUTSIDE,
      {
        "m.xml": mapper('<update id="u">{call pay(#{one}, #{two})}</update>'),
        "Shop.java": "class Shop { void fill(Bean m) {\nm.setOne(⟦a¦b⟧);\nm.setTwo(⟦b¦a⟧);\n} }",
      },
    ],
    [
      "MyBatis: the interface",
      OUTSIDE,
      {
        "m.xml": mapper('<update id="u">{call pay(#{param1}, #{param2})}</update>'),
        "M.java": "interface M {\nvoid u(⟦int a, int b¦int b, int a⟧);\n}",
      },
    ],
    [
      "MyBatis: @Param",
      FEED,
      {
        "M.java":
          'import org.apache.ibatis.annotations.*;\ninterface M {\n@Update("{call pay(#{x}, #{y})}")\nvoid u(@Param("⟦x¦y⟧") int a, @Param("⟦y¦x⟧") int b);\n}',
      },
    ],
    [
      "iBATIS: another parameter map",
      FEED,
      { "m.xml": mapper('<procedure id="u" parameterMap="⟦one¦two⟧">\n{call pay(?, ?)}</procedure>', "sqlMap") },
    ],
    [
      "iBATIS: a parameter map in another file",
      OUTSIDE,
      {
        "m.xml": mapper('<procedure id="u" parameterMap="m.all">{call pay(?, ?)}</procedure>', "sqlMap"),
        "n.xml": mapper(
          '<parameterMap id="all">\n<parameter property="⟦a¦b⟧"/>\n<parameter property="⟦b¦a⟧"/>\n</parameterMap>',
          "sqlMap",
        ),
      },
    ],
    [
      "Python: a dictionary",
      FEED,
      {
        "a.py": python(
          'def run(cur, a, b):\n    binds = {"x": ⟦a, "y": b¦b, "y": a⟧}\n    cur.execute("begin pay(:x, :y); end;", binds)',
        ),
      },
    ],
    [
      "Python: unpacking, and callproc",
      FEED,
      { "a.py": python('def run(cur, row):\n    ⟦x, y¦y, x⟧ = row\n    cur.callproc("pay", [x, y])') },
    ],
    [
      "Python: rows for executemany",
      FEED,
      {
        "a.py": python(
          'def run(cur, all):\n    rows = []\n    for o in all:\n        rows.append((⟦o.a, o.b¦o.b, o.a⟧))\n    cur.executemany("begin pay(:1, :2); end;", rows)',
        ),
      },
    ],
    [
      "Python: a prepared cursor",
      FEED,
      {
        "a.py": python(
          'def run(cur, a, b):\n    cur.prepare("begin pay(:1, :2); end;")\n    cur.execute(None, [⟦a, b¦b, a⟧])',
        ),
      },
    ],
    [
      "Node: binds",
      FEED,
      {
        "a.js": node(
          "const run = async (c, a, b) => {\nconst sql = `begin pay(:x, :y); end;`;\nawait c.execute(sql, {\nx: ⟦a¦b⟧,\ny: ⟦b¦a⟧ });\n};",
        ),
      },
    ],
    [
      "Node: destructuring",
      FEED,
      {
        "a.ts": node(
          "async function run(c: Connection, row: number[]) {\nconst [⟦x, y¦y, x⟧] = row;\nawait c.execute('begin pay(:x, :y); end;', { x, y });\n}",
        ),
      },
    ],
    [
      "Node: outBinds",
      FEED,
      {
        "pay.prc": SPLIT,
        "a.js": node(
          "async function run(c) {\nconst r = await c.execute('begin pay(:1, :2); end;', [OUT, OUT]);\nconst [⟦net, tax¦tax, net⟧] = r.outBinds;\n}",
        ),
      },
    ],
    [
      ".NET: the order of parameters",
      FEED,
      {
        "Dao.cs": cSharp(
          'var m = new OracleCommand("begin pay(:x, :y); end;", c);\n⟦m.Parameters.Add("x", a);\nm.Parameters.Add("y", b);¦m.Parameters.Add("y", b);\nm.Parameters.Add("x", a);⟧\nm.ExecuteNonQuery();',
        ),
      },
    ],
    [
      ".NET: a parameter's value",
      FEED,
      {
        "Dao.cs": cSharp(
          'using var m = c.CreateCommand();\nm.CommandText = "begin pay(:x, :y); end;";\nvar p = new OracleParameter();\nvar q = new OracleParameter();\np.Value = ⟦a¦b⟧;\nq.Value = ⟦b¦a⟧;\nm.Parameters.Add(p);\nm.Parameters.Add(q);\nm.ExecuteNonQuery();',
        ),
      },
    ],
    ["a job's values", FEED, { "a.sql": job(jobValues("⟦7¦8⟧", "⟦8¦7⟧")) }],
    [
      "a job's values in another file",
      OUTSIDE,
      { "a.sql": job(""), "b.sql": `begin\n${jobValues("⟦7¦8⟧", "⟦8¦7⟧")}\nend;` },
    ],
    [
      "a job's block",
      FEED,
      {
        "a.sql":
          "begin\ndbms_scheduler.create_job(job_name => 'J', job_type => 'PLSQL_BLOCK', job_action => 'declare\nx number := ⟦7¦8⟧;\ny number := ⟦8¦7⟧;\nbegin pay(x, y); end;');\nend;",
      },
    ],
    ["an APEX process", FEED, { "f1.sql": apex([":P1_X := ⟦7¦8⟧;", ":P1_Y := ⟦8¦7⟧;", "pay(:P1_X, :P1_Y);"]) }],
    [
      "an ORDS template",
      OUTSIDE,
      {
        "a.sql":
          "begin\nords.define_template(p_module_name => 'm', p_pattern => '⟦:x/:y¦:y/:x⟧');\nords.define_handler(p_module_name => 'm', p_pattern => '⟦:x/:y¦:y/:x⟧', p_method => 'POST', p_source_type => 'plsql/block',\np_source => 'begin pay(:x, :y); end;');\nend;",
      },
    ],
    [
      "a changeset that runs on change",
      FEED,
      {
        "log.xml":
          '<databaseChangeLog><changeSet id="1" author="a" runOnChange="true"><sql splitStatements="false">declare\nx number := ⟦7¦8⟧;\ny number := ⟦8¦7⟧;\nbegin pay(x, y); end;</sql></changeSet></databaseChangeLog>',
      },
    ],
    [
      "names swap, and types stay",
      "changed places",
      { "pay.prc": routine("⟦p number, q varchar2¦q number, p varchar2⟧"), "a.sql": caller("pay(7, '8');") },
    ],
    [
      "names swap, and modes stay",
      "changed places",
      {
        "pay.prc": routine("⟦p number, q out number¦q number, p out number⟧"),
        "a.sql": caller("pay(x, y);", "x number; y number;"),
      },
    ],
    [
      "names swap, and defaults stay",
      "changed places",
      { "pay.prc": routine("⟦p number := 1, q number := 2¦q number := 1, p number := 2⟧"), "a.sql": caller("pay(7);") },
    ],
    [
      "names swap in the body too",
      "each other's places",
      {
        "pay.prc": routine("⟦p number, q number¦q number, p number⟧", "insert into t values (⟦p, q¦q, p⟧);"),
        "a.sql": caller("pay(7, 8);"),
      },
    ],
    [
      "new names that cross",
      "changed places",
      {
        "pay.prc": routine("⟦p_from number, p_to number¦p_to_site number, p_from_site number⟧"),
        "a.sql": caller("pay(1, 2);"),
      },
    ],
    [
      "two renamed parameters that it passes on",
      FEED,
      { "a.sql": caller("pay(⟦a, b¦y, x⟧);", "", "⟦a number, b number¦y number, x number⟧") },
    ],
    [
      "a chain of renames",
      "former name",
      {
        "pay.prc": routine(
          "⟦p date := null, q date := null, r date := null¦n date := null, p date := null, q date := null⟧",
        ),
        "a.sql": caller("pay(sysdate);\npay(p => sysdate);"),
      },
    ],
    [
      "two reorderings that cancel out",
      "cancel out|feeds it",
      { "a.sql": caller("pay(a, b);", "", "⟦a number, b number¦b number, a number⟧"), "b.sql": "exec job(1, 2)" },
    ],
    ...["rows = c.fetchall()", "rows = [r for r in c]", "rows = []\n    for r in c:\n        rows.append(r)"].map(
      (fetch): [string, string, Files] => [
        `the query before ${fetch}`,
        FEED,
        {
          "a.py": python(
            `def f(c, d):\n    c.execute("select ⟦a, b¦b, a⟧ from t")\n    ${fetch}\n    d.executemany("begin pay(:1, :2); end;", rows)`,
          ),
        },
      ],
    ),
    [
      "the query of a cursor in a field",
      FEED,
      {
        "a.py": python(
          `class A:\n  def f(self):\n    self.c.execute("select ⟦a, b¦b, a⟧ from t")\n    rows = self.c.fetchall()\n    self.c.executemany("begin pay(:1, :2); end;", rows)`,
        ),
      },
    ],
    ["a script's arguments", OUTSIDE, { "c.sql": "exec pay(&1, &2)\n", "run.sql": "@c.sql ⟦10 20¦20 10⟧\n" }],
    [
      "a script's arguments, in strings",
      OUTSIDE,
      { "c.sql": "exec pay('&1', '&2')\n", "run.sql": "start c -\n⟦10 20¦20 10⟧\n" },
    ],
    [
      "a script's arguments, from a shell by way of another script",
      OUTSIDE,
      {
        "c.sql": "define a = &1\ndefine b = &2\nexec pay('&a', '&b')\n",
        "run.sql": "@@c &1 &2\n",
        "go.sh": 'X=⟦1¦2⟧\nY=⟦2¦1⟧\nsqlplus u@db @db/run.sql "$X" "$Y"\n',
      },
    ],
    ["definitions that strings take", FEED, { "c.sql": "define a = ⟦1¦2⟧\ndefine b = ⟦2¦1⟧\nexec pay('&a', '&b')\n" }],
    [
      "a trigger's names for its rows",
      FEED,
      { "a.sql": trigger("referencing old as ⟦a¦b⟧ new as ⟦b¦a⟧", ":a.id, :b.id") },
    ],
    [
      "a trigger's names for its rows, without AS",
      FEED,
      { "a.sql": trigger("referencing ⟦old¦new⟧ a ⟦new¦old⟧ b", ":a.id, :b.id") },
    ],
    [
      "a changelog's properties",
      OUTSIDE,
      { "c.xml": changelog(property("a", "⟦1¦2⟧") + property("b", "⟦2¦1⟧"), "${a}, ${b}") },
    ],
    [
      "properties that are built from another changelog's",
      OUTSIDE,
      {
        "c.xml": changelog(property("a", "${x}") + property("b", "${y}"), "'${a}', '${b}'"),
        "top.yaml":
          "databaseChangeLog:\n- property:\n    name: ⟦x¦y⟧\n    value: 1\n- property:\n    name: ⟦y¦x⟧\n    value: 2\n",
      },
    ],
    [
      "Flyway's placeholders",
      OUTSIDE,
      {
        "R__a.sql": "begin pay(${a}, ${b}); end;\n/\n",
        "flyway.conf": "flyway.placeholders.a=⟦1¦2⟧\nflyway.placeholders.b=⟦2¦1⟧\n",
      },
    ],
    [
      "arguments three wrappers up",
      OUTSIDE,
      {
        "a.sql": passesOn("top", "high(⟦a, b¦b, a⟧);"),
        "b.sql": passesOn("high", "mid(a, b);"),
        "c.sql": passesOn("mid", "low(a, b);"),
        "d.sql": passesOn("low", "pay(a, b);"),
      },
    ],
    [
      "arguments two methods up",
      OUTSIDE,
      {
        "Top.java": java("Service service;\nvoid go(int x, int y) { service.settle(null, ⟦x, y¦y, x⟧); }", "Top"),
        "ServiceImpl.java": java(method("new Dao().run(c, a, b);", "settle"), "ServiceImpl"),
        "Dao.java": java(method(`${PREPARE}\ns.setInt(1, a);\ns.setInt(2, b);`)),
      },
    ],
    [
      "a view's columns",
      OUTSIDE,
      { "v.sql": "create view v as select ⟦x¦y⟧ a, ⟦y¦x⟧ b from t;\n", "a.sql": overView("r.a, r.b") },
    ],
    [
      "a view's list of names",
      OUTSIDE,
      { "v.sql": "create or replace view hr.v (⟦a, b¦b, a⟧) as select x, y from t;\n", "a.sql": overView("r.a, r.b") },
    ],
    [
      "a call that the new order puts right",
      "puts it right",
      { "a.sql": caller("pay(l_payee, l_payer);", "l_payer number; l_payee number;") },
    ],
  ])("%s", async (_, reason, files) => {
    const { faults, unsure, fixes, review } = await outcomeOf(files);
    expect(faults).toEqual([]);
    expect(unsure).not.toEqual([]);
    for (const message of unsure) expect(message).toMatch(new RegExp(reason));
    expect(fixes.left.map((note) => note.reason)).toEqual(expect.arrayContaining(unsure));
    expect(
      planComments(review, [], 10, undefined)
        .post.map(({ text }) => text)
        .join(),
    ).toContain(unsure[0]);
  });
});

describe("a forgotten call is warned of and mended", () => {
  test.each<[string, Files]>([
    [
      "beside another query of its cursor",
      {
        "a.py": python(
          `def f(c, rows):\n    c.execute("select ⟦a, b¦b, a⟧ from t")\n    print(c.fetchall())\n    c.executemany("begin pay(«p_payer => »:1, «p_payee => »:2); end;", rows)`,
        ),
      },
    ],
    [
      "in a script that is run as before",
      { "c.sql": "exec pay(«p_payer => »&1, «p_payee => »&2)\n", "run.sql": "@c.sql 10 20\n@d.sql ⟦3 4¦4 3⟧\n" },
    ],
    [
      "in a trigger that names its rows as before",
      {
        "a.sql": `⟦¦set define off\n⟧${trigger("referencing old as a new as b", "«p_payer => »:a.id, «p_payee => »:b.id")}`,
      },
    ],
    [
      "beside another property that changes",
      {
        "c.xml": changelog(
          property("a", "1") + property("b", "2") + property("c", "⟦3¦4⟧"),
          "«p_payer => »${a}, «p_payee => »${b}",
        ),
      },
    ],
    [
      "below a wrapper that keeps swapped values to itself",
      {
        "a.sql": passesOn("top", "mid(⟦a, b¦b, a⟧);"),
        "c.sql": passesOn("mid", "other(a, b);\nlow(1, 2);"),
        "d.sql": passesOn("low", `pay(${MENDED});`),
      },
    ],
    [
      "over a view that gains a column",
      {
        "v.sql": "create view v as select x a, y b⟦¦, z c⟧ from t;\n",
        "a.sql": overView("«p_payer => »r.a, «p_payee => »r.b"),
      },
    ],
    [
      "beside other statements that change",
      {
        "a.sql": caller(
          `n := ⟦1¦2⟧;\n⟦¦dbms_output.put_line(a);\nother.log('to ' || b);\n⟧pay(${MENDED});\n⟦¦commit;⟧`,
          "n number;\n⟦¦m number := a;⟧",
        ),
      },
    ],
    [
      "under a new condition, and laid out anew",
      { "a.sql": caller(`⟦¦if a > 0 then\n  ⟧pay(${MENDED});\n⟦¦end if;⟧`) },
    ],
    [
      "in a routine with a new parameter",
      { "a.sql": caller(`pay(${MENDED});`, "", "a number, b number⟦¦, z date := null⟧") },
    ],
    ["in a renamed routine", { "a.sql": caller(`pay(${MENDED});`, "", undefined, "⟦job¦task⟧") }],
    ["before a new assignment", { "a.sql": caller(`pay(${MENDED});\n⟦¦a := null;⟧`, "a number; b number;", "z date") }],
    [
      "beside another field of its record",
      { "a.sql": caller("r.note := ⟦1¦2⟧;\npay(«p_payer => »r.x, «p_payee => »r.y);", "r t%rowtype;") },
    ],
    ["beside a call that is updated", { "a.sql": caller(`pay(⟦a, b¦b, a⟧);\npay(${MENDED});\npay(⟦1, 2¦2, 1⟧);`) }],
    ["beside a new call", { "a.sql": caller(`⟦¦pay(b, a);\n⟧pay(${MENDED});`) }],
    [
      "fed by a query, in a routine that is reordered too",
      {
        "a.sql": caller(
          "select c, d into x, y from t where e = a and f = b;\npay(«p_payer => »x, «p_payee => »y);",
          "x number; y number;",
          "⟦a number, b number¦b number, a number⟧",
        ),
      },
    ],
    [
      "whose OUT argument is now taken for an input",
      {
        "pay.prc": routine("⟦p number, q out number¦q out number, p number⟧"),
        "k.pkb":
          "create package body k as\nx number; y number;\nprocedure init is begin\ny := 0;\nend;\nprocedure job is begin\n⟦¦commit;⟧\npay(«p => »x, «q => »y);\nend;\nend;",
      },
    ],
    [
      "beside a routine that shares only a type and a column with it",
      {
        "a.sql":
          caller("l(1).c := ⟦1¦2⟧;", "l k.rows;", "⟦p¦q⟧ out number", "two") +
          caller(`select c into a from t;\npay(${MENDED});`, "a number; b number;", "z date"),
      },
    ],
    [
      "whose constants have only moved",
      {
        "k.pks":
          "create package k as\n⟦c_one constant number := 7;\nc_two constant number := 8;¦c_two constant number := 8;\nc_one constant number := 7;⟧\nend;",
        "a.sql": caller("pay(«p_payer => »k.c_one, «p_payee => »k.c_two);"),
      },
    ],
    [
      "with a null, beside an unknown call that changes",
      { "a.sql": caller("other.note(null, ⟦1¦2⟧);\npay(«p_payer => »a, «p_payee => »null);") },
    ],
    [
      "after a line of prose",
      { "a.sql": `prompt Paying today's bills\n${caller(`n := ⟦1¦2⟧;\npay(${MENDED});`, "n number;")}` },
    ],
    [
      "in iBATIS, where another file updates a map of the same name",
      {
        "m.xml": mapper(
          `<parameterMap id="all"><parameter property="a"/><parameter property="b"/></parameterMap>\n<procedure id="u" parameterMap="all">{call pay(${MENDED_BINDS})}</procedure>`,
          "sqlMap",
        ),
        "n.xml": mapper(
          '<parameterMap id="all"><parameter property="⟦a¦b⟧"/><parameter property="⟦b¦a⟧"/></parameterMap>',
          "sqlMap",
        ),
      },
    ],
    [
      "in JDBC, where the statement is now closed",
      {
        "Dao.java": java(
          method(
            `var s = c.prepareCall("{call pay(${MENDED_BINDS})}");\ns.setInt(1, a);\ns.setInt(2, b);\ns.execute();\n⟦¦if (s != null) s.close();⟧`,
          ),
        ),
      },
    ],
    ["with its mirror", { "a.sql": caller(`⟦¦commit;\n⟧pay(${MENDED});\npay(«p_payer => »b, «p_payee => »a);`) }],
    [
      "beside namesakes in another routine",
      {
        "a.sql":
          caller("pay(⟦a, b¦b, a⟧);") +
          caller("a := ⟦1¦2⟧;\nb := ⟦2¦1⟧;", "a number; b number;", "z date", "two") +
          caller(`pay(${MENDED});`, "", undefined, "three"),
      },
    ],
    [
      "whose routine gets other values",
      { "a.sql": caller(`pay(${MENDED});`), "b.sql": "begin\njob(1, ⟦2¦3⟧);\n⟦¦job(5, 6);⟧\nend;" },
    ],
    [
      "fed by a call that is updated",
      {
        "f.fnc": "create function f(⟦p number, q number¦q number, p number⟧) return number is begin return 1; end;",
        "a.sql": caller(`a := f(⟦1, 2¦2, 1⟧);\npay(${MENDED});`, "a number; b number;", "z date"),
      },
    ],
    [
      "of a routine whose body follows its heading",
      {
        "pay.prc": routine(
          "⟦p_payer number, p_payee number¦p_payee number, p_payer number⟧",
          "insert into t ⟦(c, d) values (p_payer, p_payee)¦(d, c) values (p_payee, p_payer)⟧;",
        ),
        "a.sql": caller(`pay(${MENDED});`),
      },
    ],
    [
      "in dynamic SQL, beside another USING list",
      {
        "a.sql": caller(
          "execute immediate 'begin pay(«p_payer => »:1, «p_payee => »:2); end;' using a, b;\nexecute immediate 'begin other(:1, :2); end;' using ⟦7, 8¦8, 7⟧;",
        ),
      },
    ],
    [
      "in JDBC, beside logging and settings",
      {
        "Dao.java": java(
          method(
            `⟦¦log.info("paying {}", a);\nObjects.requireNonNull(c);\nc.setAutoCommit(false);\n⟧var s = c.prepareCall("{call pay(${MENDED_BINDS})}");\n⟦¦s.setQueryTimeout(5); // slow\n⟧s.setInt(1, a);\ns.setInt(2, b);\ns.execute();\n⟦¦s.close();\ncount++;⟧`,
          ),
        ),
      },
    ],
    [
      "in JDBC, in a new try block",
      {
        "Dao.java": java(
          method(
            `⟦¦try {\n⟧var s = c.prepareCall("{call pay(${MENDED_BINDS})}");\ns.setInt(1, a);\ns.setInt(2, b);\n⟦¦} finally { done(); }⟧`,
          ),
        ),
      },
    ],
    [
      "in JDBC, below a new copy of its method",
      {
        "Dao.java": java(
          `⟦¦${method(`${PREPARE}\ns.setInt(1, b);\ns.setInt(2, a);`, "again")}\n⟧${method(`CallableStatement s = c.prepareCall("{call pay(${MENDED_BINDS})}");\ns.setInt(1, a);\ns.setInt(2, b);`)}`,
        ),
      },
    ],
    [
      "in a mapper, beside other statements",
      {
        "m.xml": mapper(
          '<select id="q">select ⟦a, b¦b, a⟧ from t</select>\n<update id="u"⟦¦ timeout="5"⟧>\n{call pay(«p_payer => »#{a}, «p_payee => »#{b})}</update>',
        ),
      },
    ],
    [
      "in iBATIS, with a new timeout",
      {
        "m.xml": mapper(
          `<parameterMap id="all"><parameter property="a"/><parameter property="b"/></parameterMap>\n<procedure id="u" parameterMap="all"⟦¦ timeout="5"⟧>\n{call pay(${MENDED_BINDS})}</procedure>`,
          "sqlMap",
        ),
      },
    ],
    [
      "in Python, on a busy cursor",
      {
        "a.py": python(
          'def run(cur, a, b):\n    cur.execute("delete from ⟦t¦u⟧")\n⟦¦    print(a)\n⟧    cur.execute("begin pay(«p_payer => »:1, «p_payee => »:2); end;", [a, b])\n⟦¦    cur.connection.commit()\n⟧',
        ),
      },
    ],
    [
      "in Node, in a handler",
      {
        "a.js": node(
          "app.post('/⟦pay¦payments⟧', async (req, res) => {\nconst { a, b } = req.body;\n⟦¦console.log(a);\n⟧await c.execute('begin pay(«p_payer => »:a, «p_payee => »:b); end;', { a, b });\nres.send('⟦ok¦done⟧');\n});",
        ),
      },
    ],
    [
      "in .NET, with a new timeout",
      {
        "Dao.cs": cSharp(
          'var m = new OracleCommand("begin pay(«p_payer => »:x, «p_payee => »:y); end;", c);\n⟦¦m.CommandTimeout = 5;\nConsole.WriteLine(a);\n⟧m.Parameters.Add("x", a);\nm.Parameters.Add("y", b);\nm.ExecuteNonQuery();',
        ),
      },
    ],
  ])("%s", async (_, files) => {
    const { faults, unsure } = await outcomeOf(files);
    expect(unsure).toEqual([]);
    expect([...new Set(faults)]).toEqual(["rebound-argument"]);
  });

  test.each<[string, Files]>([
    ["an APEX process", { "f1.sql": apex([":P1_Z := ⟦7¦8⟧;", "pay(:P1_X, :P1_Y);"], "⟦Pay¦Settle⟧") }],
    [
      "a job beside one that is updated",
      { "a.sql": job(jobValues("7", "8")) + job(jobValues("⟦7¦8⟧", "⟦8¦7⟧", "K"), "K") },
    ],
  ])("or only warned of, in %s", async (_, files) => {
    expect((await outcomeOf(files)).faults).toEqual(["rebound-argument"]);
  });
});

describe("an old name is left where the new one is not sure", () => {
  test.each<[string, string, string]>([
    ["the default is another constant", routine("⟦p_keep number := k.yes¦p_drop number := k.no⟧"), "pay(p_keep => 1);"],
    [
      "the body says that both have moved too",
      routine("⟦p number, q number¦y number, x number⟧", "debit(⟦p¦x⟧);\ncredit(⟦q¦y⟧);"),
      "pay(p => 1, q => 2);",
    ],
    [
      "an edited call may still have the old order",
      routine("⟦p number, q number, r date¦q number, p number, z date⟧"),
      "pay(1, ⟦2¦3⟧, r => null);",
    ],
  ])("%s", async (_, heading, call) => {
    const { faults, fixes } = await outcomeOf({ "pay.prc": heading, "a.sql": caller(call) });
    expect(faults).toEqual(["unknown-parameter"]);
    expect(fixes.left).toHaveLength(1);
  });

  test("and the API table agrees on what is a rename", async () => {
    const breaksOf = async (parameter: string) =>
      (await outcomeOf({ "pay.prc": routine(`⟦p_keep boolean := true¦${parameter}⟧`) })).review.apiChanges[0]?.breaks;
    expect(await breaksOf("p_hold boolean := true")).toBe("named");
    expect(await breaksOf("p_drop boolean := false")).toBe("all");
  });
});

test("an edit that would give a value a type that it cannot take is not written", async () => {
  const { base, head } = revisions({
    "pay.prc": routine("⟦p varchar2, q clob¦q clob, p number⟧"),
    "a.sql": caller("pay('gold', '7');"),
  });
  for (const settings of [{}, { rules: { "argument-type": "off" as const } }]) {
    const { files, left } = await fixed("callers", base, head, settings);
    expect(files).toEqual([]);
    expect(left).toMatchObject([{ line: 4, reason: expect.stringContaining("a new fault (argument-type)") }]);
  }
});
