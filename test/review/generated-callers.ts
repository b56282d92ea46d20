// Callers of `turn` in every host. Each passes its values through slots: variables, binds or the entries of a map.

export interface Caller {
  id: number;
  /** For each argument, the slot that it reads. */
  slots: number[];
  /** For each slot, the value that it holds. */
  values: number[];
  /** It has edits that have nothing to do with the call. */
  hasOtherEdits: boolean;
}

interface Host {
  path: string;
  file(callers: Caller[]): string;
  /** Its arguments are marks such as `?`, so the nth always reads the nth slot. */
  hasFixedSlots?: true;
  /** Its calls are warned of, and never edited. */
  isReadOnly?: true;
}

const list = ({ slots }: Caller, argument: (slot: number) => string) => slots.map(argument).join(", ");
const marks = (caller: Caller) => list(caller, () => "?");
const numbered = (caller: Caller) => list(caller, (slot) => `:${slot + 1}`);
const each = ({ values }: Caller, line: (slot: number, value: string) => string, separator = "\n") =>
  values.map((value, slot) => line(slot, `${100 + value}`)).join(separator);
const other = ({ hasOtherEdits }: Caller, line: string) => (hasOtherEdits ? `${line}\n` : "");
const joined =
  (opening: string, one: (caller: Caller) => string, ending = "") =>
  (callers: Caller[]) =>
    `${opening}\n${callers.map(one).join("\n")}\n${ending}\n`;

const inPackage = (body: (caller: Caller) => string) =>
  joined(
    "create package body jobs as",
    (c) =>
      `procedure job${c.id} is\n${each(c, (slot) => `v${slot} number;`)}\nbegin\n${each(c, (slot, value) => `v${slot} := ${value};`)}\n${other(c, "dbms_output.put_line(v0);")}${body(c)}\nend;`,
    "end;",
  );
const inClass = (body: (caller: Caller) => string, imports = "import java.sql.*;") =>
  joined(
    `${imports}\nclass Dao {`,
    (c) => `void run${c.id}(Connection c) throws Exception {\n${other(c, 'log.info("start");')}${body(c)}\n}`,
    "}",
  );
const variables = (c: Caller) => list(c, (slot) => `v${slot}`);
const declared = (c: Caller) => each(c, (slot, value) => `v${slot} number := ${value};`);

export const HOSTS: Record<string, Host> = {
  "PL/SQL": { path: "jobs.pkb", file: inPackage((c) => `turn(${variables(c)});`) },
  "blocks of a script": {
    path: "run.sql",
    file: joined("", (c) => {
      const own = (text: string) => text.replace(/\bv(?=\d)/g, `v${c.id}_`);
      return own(`declare\n${declared(c)}\nbegin\n${other(c, "commit;")}turn(${variables(c)});\nend;\n/`);
    }),
  },
  "dynamic SQL": {
    path: "jobs.pkb",
    file: inPackage(
      (c) =>
        `execute immediate 'begin turn(${list(c, (slot) => `:${c.slots.indexOf(slot) + 1}`)}); end;'\nusing ${variables(c)};`,
    ),
  },
  JDBC: {
    path: "Dao.java",
    hasFixedSlots: true,
    file: inClass(
      (c) =>
        `CallableStatement s = c.prepareCall("{call turn(${marks(c)})}");\n${each(c, (slot, value) => `s.setInt(${slot + 1}, ${value});`)}\ns.execute();`,
    ),
  },
  "Spring's JdbcTemplate": {
    path: "Dao.java",
    hasFixedSlots: true,
    file: inClass((c) => `jdbc.update("call turn(${marks(c)})",\n${each(c, (_, value) => value, ", ")});`),
  },
  "Spring's StoredProcedure": {
    path: "Dao.java",
    hasFixedSlots: true,
    isReadOnly: true,
    file: joined(
      "import org.springframework.jdbc.object.StoredProcedure;",
      (c) =>
        `class Job${c.id} extends StoredProcedure {\nJob${c.id}(DataSource d) {\nsuper(d, "turn");\n${each(c, (slot) => `declareParameter(new SqlParameter("v${slot}", 4));`)}\n}\nvoid run() {\n${other(c, 'log.info("start");')}execute(${each(c, (_, value) => value, ", ")});\n}\n}`,
    ),
  },
  MyBatis: {
    path: "Mapper.xml",
    file: joined(
      '<mapper namespace="m">',
      (c) =>
        `<update id="u${c.id}" statementType="CALLABLE">\n${other(c, '<bind name="note" value="1"/>')}${each(c, (slot, value) => `<bind name="v${slot}" value="${value}"/>`)}\n{call turn(${list(c, (slot) => `#{v${slot}}`)})}\n</update>`,
      "</mapper>",
    ),
  },
  iBATIS: {
    path: "Map.xml",
    hasFixedSlots: true,
    file: joined(
      '<sqlMap namespace="m">',
      (c) =>
        `${other(c, "<!-- checked -->")}<parameterMap id="map${c.id}" class="map">\n${each(c, (_, value) => `<parameter property="x${value}" mode="IN"/>`)}\n</parameterMap>\n<procedure id="u${c.id}" parameterMap="map${c.id}">{call turn(${marks(c)})}</procedure>`,
      "</sqlMap>",
    ),
  },
  Python: {
    path: "dao.py",
    file: joined(
      "import oracledb",
      (c) =>
        `def run${c.id}(cur):\n${other(c, '    print("start")')}    binds = {}\n${each(c, (slot, value) => `    binds["v${slot}"] = ${value}`)}\n    cur.execute("begin turn(${list(c, (slot) => `:v${slot}`)}); end;", binds)`,
    ),
  },
  "Python's callproc": {
    path: "dao.py",
    isReadOnly: true,
    file: joined(
      "import oracledb",
      (c) =>
        `def run${c.id}(cur):\n${each(c, (slot, value) => `    v${slot} = ${value}`)}\n${other(c, "    print(v0)")}    cur.callproc("turn", [${variables(c)}])`,
    ),
  },
  Node: {
    path: "dao.js",
    hasFixedSlots: true,
    file: joined(
      'const oracledb = require("oracledb");',
      (c) =>
        `exports.run${c.id} = async (db) => {\nconst binds = [${each(c, (_, value) => value, ", ")}];\n${other(c, "console.log(binds);")}await db.execute("begin turn(${numbered(c)}); end;", binds);\n};`,
    ),
  },
  ".NET": {
    path: "Dao.cs",
    hasFixedSlots: true,
    file: joined(
      "using Oracle.ManagedDataAccess.Client;\nclass Dao {",
      (c) =>
        `void Run${c.id}(OracleConnection c) {\nvar m = new OracleCommand("begin turn(${numbered(c)}); end;", c);\n${other(c, "m.CommandTimeout = 5;")}${each(c, (slot, value) => `m.Parameters.Add("v${slot}", ${value});`)}\nm.ExecuteNonQuery();\n}`,
      "}",
    ),
  },
  "a job's block": {
    path: "jobs.sql",
    file: joined(
      "",
      (c) =>
        `create procedure plan${c.id} is begin\n${other(c, "commit;")}dbms_scheduler.create_job(job_name => 'J${c.id}', job_type => 'PLSQL_BLOCK', job_action => 'declare\n${declared(c)}\nbegin\nturn(${variables(c)});\nend;');\nend;\n/`,
    ),
  },
  "a job's stored procedure": {
    path: "jobs.sql",
    hasFixedSlots: true,
    isReadOnly: true,
    file: joined(
      "",
      (c) =>
        `begin\n${other(c, "commit;")}dbms_scheduler.create_job(job_name => 'J${c.id}', job_type => 'STORED_PROCEDURE',\njob_action => 'turn', number_of_arguments => ${c.slots.length});\n${each(c, (slot, value) => `dbms_scheduler.set_job_argument_value('J${c.id}', ${slot + 1}, '${value}');`)}\nend;\n/`,
    ),
  },
  APEX: {
    path: "f100.sql",
    isReadOnly: true,
    file: joined(
      "",
      (c) =>
        `begin\nwwv_flow_imp_page.create_page_process(\n p_id=>wwv_flow_imp.id(${c.id})\n${other(c, ",p_process_sequence=>20")},p_process_type=>'NATIVE_PLSQL'\n,p_process_sql_clob=>wwv_flow_string.join(wwv_flow_t_varchar2(\n${each(c, (slot, value) => `':P${c.id}_V${slot} := ${value};',`)}\n'turn(${list(c, (slot) => `:P${c.id}_V${slot}`)});'))\n);\nend;\n/`,
    ),
  },
  ORDS: {
    path: "rest.sql",
    file: joined("", (c) =>
      `begin\n${other(c, "commit;")}ords.define_handler(p_module_name => 'm', p_pattern => 'u${c.id}', p_method => 'POST', p_source_type => 'plsql/block', p_source => 'declare\n${declared(c)}\nbegin\nturn(${variables(c)});\nend;');\nend;\n/`.replace(
        /\bv(?=\d)/g,
        `v${c.id}_`,
      ),
    ),
  },
  Liquibase: {
    path: "changelog.xml",
    file: joined(
      "<databaseChangeLog>",
      (c) =>
        `<changeSet id="${c.id}" author="a" runOnChange="true">\n<createProcedure>create or replace procedure job${c.id} is\n${declared(c)}\nbegin\n${other(c, "commit;")}turn(${variables(c)});\nend;</createProcedure>\n</changeSet>`,
      "</databaseChangeLog>",
    ),
  },
};
