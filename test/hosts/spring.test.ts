import { describe, expect, test } from "vitest";
import { reviewOf, run } from "../support/engine.js";
import { API, brokenBy, verifyFile } from "./support.js";

const method = (body: string, members = "") =>
  verifyFile(
    "A.java",
    `class A {\n${members}\nvoid run(DataSource db, boolean flag, Map<String, Object> values) {\n${body}\n}\n}`,
  );
const PUT = 'new SimpleJdbcCall(db).withCatalogName("API").withProcedureName("put")';
const IN = (name: string) => `new SqlParameter("${name}", 1)`;
const OUT = (name: string) => `new SqlOutParameter("${name}", 1)`;

describe("SimpleJdbcCall", () => {
  test("the routine's name and kind", () =>
    method(`
      ${PUT}.execute(values);
      new SimpleJdbcCall(db).withProcedureName("putt").withCatalogName("api").execute(values); // !unknown-member
      new SimpleJdbcCall(db).withCatalogName("api").withFunctionName("put").execute(values); // !routine-kind
      new SimpleJdbcCall(db).withCatalogName("api").withFunctionName("get").executeFunction(Long.class, "a");
      new SimpleJdbcCall(db).withSchemaName("far").withCatalogName("api").withProcedureName("putt");
      new SimpleJdbcCall(db).withCatalogName(packageName()).withProcedureName("putt");`));

  test("every IN parameter needs a value, defaults or not", () =>
    method(`
      ${PUT}.execute("a", 1, "note");
      ${PUT}.execute("a", 1); // !missing-argument
      ${PUT}.execute(Map.of("p_key", "a", "P_VALUE", 1, "p_note", "n", "spare", 2));
      ${PUT}.execute(Map.of("p_key", "a", "p_value", 1)); // !missing-argument
      ${PUT}.execute(new MapSqlParameterSource("pKey", "a").addValue("p_value", 1).addValue("p_note", null));
      new SimpleJdbcCall(db).withCatalogName("api").withProcedureName("take").execute("a");
      ${PUT}.useInParameterNames("p_key", "p_value").execute("a", 1);
      MapSqlParameterSource in = new MapSqlParameterSource().addValue("p_key", "a");
      if (flag) in.addValue("p_note", "n");
      in.addValue("p_valu", 1); // !unknown-parameter
      ${PUT}.execute(in);`));

  test("values that are not all in sight are not judged", () =>
    method(`
      Map<String, Object> a = new HashMap<>(); a.put("p_key", 1); fill(a); ${PUT}.execute(a);
      Map<String, Object> b = new HashMap<>(values); b.put("p_key", 1); ${PUT}.execute(b);
      Map<String, Object> c = new HashMap<>(); c.putAll(values); ${PUT}.execute(c);
      Map<String, Object> d = new HashMap<>(); for (String key : keys) d.put(key, 1); ${PUT}.execute(d);
      Map<String, Object> e = new HashMap<>() {{ put("p_key", 1); }}; ${PUT}.execute(e);
      ${PUT}.execute(new Object[] { "a", 1, "n" });
      ${PUT}.execute(new BeanPropertySqlParameterSource(this));
      SimpleJdbcCall f = ${PUT}; configure(f); f.execute("a", 1);`));

  test("a declared name that the routine lacks is a fault only if a parameter goes undeclared", () =>
    method(`
      ${PUT}.declareParameters(${IN("p_key")});
      ${PUT}.declareParameters(${["p_key", "p_value", "p_note", "p_gone"].map(IN).join()});
      ${PUT}.declareParameters(${IN("p_key")},
        ${IN("p_valu")}); // !unknown-parameter
      new SimpleJdbcCall(db).withCatalogName("api").withFunctionName("get").declareParameters(${OUT("result")});`));

  test("without metadata, what is declared is what is sent", () =>
    method(`
      ${PUT}.withoutProcedureColumnMetaDataAccess().declareParameters(${IN("a")}, ${IN("b")}).execute(values);
      ${PUT}.withoutProcedureColumnMetaDataAccess().declareParameters(${IN("a")}).execute(values); // !missing-argument
      ${PUT}.withoutProcedureColumnMetaDataAccess().withNamedBinding().declareParameters(${IN("p_key")}, ${IN("b")}).execute(values); // !unknown-parameter
      new SimpleJdbcCall(db).withCatalogName("api").withFunctionName("get").withoutProcedureColumnMetaDataAccess()
        .declareParameters(${OUT("r")}, ${IN("a")}).compile();
      new SimpleJdbcCall(db).withCatalogName("api").withProcedureName("list").withoutProcedureColumnMetaDataAccess()
        .declareParameters(${IN("a")}).returningResultSet("rows", mapper).execute(values);
      SimpleJdbcCall some = ${PUT}.withoutProcedureColumnMetaDataAccess();
      for (String name : names) some.addDeclaredParameter(new SqlParameter(name, 1));
      some.execute(values);`));

  test("a field is followed from where it is set up to where it runs", () =>
    verifyFile(
      "A.java",
      `class A {
        private final SimpleJdbcCall put;
        private SimpleJdbcCall reused;
        A(DataSource db) {
          this.put = new SimpleJdbcCall(db);
          put.withCatalogName("api");
          put.withProcedureName("put"); // !missing-argument
        }
        void a() { put.execute("a", 1); }
        void b() { reused = new SimpleJdbcCall(db).withCatalogName("api").withProcedureName("take"); reused.execute("a"); }
        void c() { reused = ${PUT}; reused.execute("a", 1, "n"); }
      }`,
    ));

  test("a call that is made out of sight may have a package of its own", () =>
    verifyFile("A.java", 'class A { void a() { newCall().withProcedureName("lone").execute(); } }', {
      "lone.prc": "create procedure lone(a number) as begin null; end;",
    }));
});

describe("constants of other files", () => {
  const NAMES = `public interface Names { String PACKAGE = "api"; String PUT = "put"; String KEY = "p_key";
    String VALUE = "p_value"; String WHOLE = "api.put"; class Inner { public static final String KEY = "p_other"; } }`;
  const CALLER = `import static a.Names.*;
    class Put extends BaseCall { Put(DataSource db) {
      withCatalogName(PACKAGE).withProcedureName(Names.PUT).withNamedBinding().declareParameters(
        new SqlParameter(KEY, 1),
        new SqlParameter(VALUE, 1));
    } }`;
  const files = { "Names.java": NAMES, "Put.java": CALLER };

  test("are filled in, by their class", async () => {
    await verifyFile("Put.java", CALLER, files);
    const stale = CALLER.replace("(KEY, 1),", "(Names.Inner.KEY, 1), // !unknown-parameter");
    await verifyFile("Put.java", stale, files);
  });

  test("in JDBC text too, where they stand for a name", () =>
    verifyFile(
      "A.java",
      `class A { void run() {
        db.prepareCall("{call " + Names.WHOLE + "(«p_key => »?, «p_value => »?)}").execute();
        db.prepareCall("{call " + Names.PACKAGE + ".put(?)}").execute(); // !missing-argument
        db.prepareCall("{call api.put(" + Names.ARGUMENTS + ")}").execute();
        db.prepareCall("{call " + Unseen.PACKAGE + ".put(?)}").execute();
      } }`,
      files,
    ));

  test("that two classes of one name disagree on are unknown", async () => {
    const rival = NAMES.replace('"put"', '"putt"');
    expect((await run({ "api.pks": API, ...files, "b/Names.java": rival })).findings).toEqual([]);
  });

  test("a change is traced to a file that mentions only constants", async () => {
    expect(await brokenBy("p_value number,", "p_amount number,", files)).toEqual(["Put.java:5 unknown-parameter"]);
    expect(await brokenBy("procedure put", "procedure store", files)).toEqual(["Put.java:3 unknown-member"]);
  });

  test("a changed constant is traced to its users", async () => {
    const { places } = await reviewOf(
      { "api.pks": API, ...files },
      { "Names.java": NAMES.replace("p_value", "p_valu") },
    );
    expect(places).toEqual(["Put.java:5 unknown-parameter"]);
  });
});

test("StoredProcedure goes by the order of its declarations", () =>
  verifyFile(
    "A.java",
    `class A extends StoredProcedure { A(DataSource db) {
      super(db, "api.put"); declareParameter(${IN("x")}); declareParameter(new SqlReturnResultSet("r", m)); declareParameter(${IN("y")});
    } }
    class B extends StoredProcedure { B() { setSql("api.put"); declareParameter(${IN("x")}); compile(); } } // !missing-argument
    class C extends StoredProcedure { C() { super(db, "api.get"); setFunction(true); declareParameter(${OUT("r")}); declareParameter(${IN("x")}); } }
    class D extends StoredProcedure { D() { super(db, "api.put"); declareParameter(${IN("x")}); declareRest(); compile(); } }
    class E extends StoredProcedure { E() { super(db, "api.put"); declareParameter(${IN("x")}); if (flag) declareParameter(${IN("y")}); } }
    class F extends StoredProcedure { F() { super(db, "api.putt"); } } // !unknown-member
    abstract class G extends StoredProcedure { G() { super(db, "api.put"); declareParameter(${IN("x")}); } }
    class H extends Exception { H() { super(db, "api.putt"); } }
    class I extends StoredProcedure { I() { super(db, "api.put"); setParameters(new SqlParameter[] { ${IN("x")} }); } } // !missing-argument`,
  ));

test("JPA is judged by the routine's name, and by the text of a native query", () =>
  verifyFile(
    "A.java",
    `@NamedStoredProcedureQuery(name = "api.gone", procedureName = "api.put", parameters = @StoredProcedureParameter(name = "x"))
    interface A {
      @Procedure("api.get") long a();
      @Procedure(name = "api.gone") void b();
      @Procedure(procedureName = "api.putt") void c(); // !unknown-member
      @Query(value = "call api.put(«p_key => »?1, «p_value => »?2)", nativeQuery = true) void d();
      @Query("select api.gett(a) from Entity a") void e();
      default void f() { em.createStoredProcedureQuery("api.putt"); } // !unknown-member
    }`,
  ));

test("SimpleJdbcCall demands no value for an IN OUT parameter", () =>
  verifyFile(
    "A.java",
    `class A { void f(JdbcTemplate db) {
      new SimpleJdbcCall(db).withProcedureName("rows_of").returningResultSet("p_rows", mapper).execute(Map.of("p_id", 1));
      new SimpleJdbcCall(db).withProcedureName("rows_of").returningResultSet("p_rows", mapper).execute(1);
      new SimpleJdbcCall(db).withProcedureName("rows_of").execute(new MapSqlParameterSource("p_id", 1).addValue("spare", 2));
      new SimpleJdbcCall(db).withProcedureName("rows_of").execute(Map.of("p_rows", 1)); // !missing-argument
    } }`,
    { "rows.sql": "create procedure rows_of(p_rows in out sys_refcursor, p_id number) is begin null; end;" },
  ));
