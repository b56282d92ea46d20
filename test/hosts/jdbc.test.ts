import { describe, expect, test } from "vitest";
import { run, verify } from "../support/engine.js";
import { API, brokenBy, verifyWithOffers } from "./support.js";

const java = (body: string, members = "") =>
  verifyWithOffers({
    "api.pks": API,
    "A.java": `class A {\n${members}\nvoid run(Connection db, boolean flag, String text) {\n${body}\n}\n}`,
  });

describe("JDBC", () => {
  test("escapes, blocks, concatenations and text blocks", () =>
    java(String.raw`
      db.prepareCall("{call api.put(«p_key => »?,\n\t«p_value => »?)}").execute();
      db.prepareCall("{ ? = call api.get(" + "«p_key => »'\u00e9\"')" + '}').execute();
      db.prepareCall("BEGIN api.odd(«\"Key\" => »?); END;").execute();
      jdbc.update("""
          begin
            api.put(«p_key => »?, \
                    «p_value => »?);
          end;""", "a", 1);
      db.prepareCall("{call api.get(?)}"); // !routine-kind`));

  test("labelled blocks, leading comments and queries", () =>
    java(String.raw`
      db.prepareCall("<<outer>> begin api.put(?); end;").execute(); // !missing-argument
      db.prepareCall("-- why\nbegin api.put(?); end;").execute(); // !missing-argument
      db.prepareStatement("select api.get(‹p_key => ›name) from t where a = ?");
      jdbc.queryForObject("select api.get(:a, :b) from dual", values); // !too-many-arguments
      db.prepareStatement("select api.get(?, ?) from t limit 1");`));

  test("a variable that is built from itself", () =>
    java(`String sql = "{call api.put(«p_key => »?"; sql = sql + ", «p_value => »?"; sql = sql + ")}";
      db.prepareCall(sql).execute();
      String head = "{call api.put"; String both = "(?, ?)}"; head = head + both;
      db.prepareCall(head).execute(); db.prepareCall("{call api.either" + both).execute();`));

  test("a callback may bind by name", () =>
    java('jdbc.execute("{call api.put(?, ?)}", (CallableStatement s) -> bind(s));'));

  test("text that doubles again and again is given up", () =>
    java(`String s0 = "${" ".repeat(5000)}"; ${Array.from({ length: 40 }, (_, at) => `String s${at + 1} = s${at} + s${at};`).join("")}
      db.prepareCall("{call api.put(?)}" + s10); db.prepareCall("{call api.put(?)}" + s40);`));

  test("a branch that leaves the method gives no text", () =>
    java(`String sql = "{call api.put(«p_key => »?, «p_value => »?)}";
      if (flag) { sql = "{call api.put(?)}"; return; }
      db.prepareCall(sql).execute();`));

  test("a file for another database draws no error", () =>
    java('connect("jdbc:postgresql:db").prepareCall("{call api.put(?)}").execute();'));

  test("a review knows which binds are registered as OUT", async () => {
    const change = (binds: string) =>
      brokenBy("p_value number,", "p_value in out number,", {
        "A.java": `class A { void f() { var s = db.prepareCall("{call api.put(?, ?)}"); s.setInt(2, 1); ${binds} s.execute(); close(s); } }`,
      });
    expect(await change("")).toEqual(["A.java:1 changed-mode"]);
    expect(await change("s.registerOutParameter(2, 4);")).toEqual([]);
    expect(await change("register(s);")).toEqual([]);
  });

  test("constants and local variables", () =>
    java(
      `db.prepareCall(A.PUT).execute();
      String sql = "{call " + PACKAGE + ".put(«p_key => »?";
      sql += ", «p_value => »?)}";
      log.debug(sql);
      try (CallableStatement call = db.prepareCall(sql)) { int at = 1; call.setString(at++, "a"); call.setInt(at, 1); }
      db.prepareCall("{? = call " + PACKAGE + ".get(«p_key => »?)}").execute();`,
      `static final String PACKAGE = "api"; private static final String PUT = "{call api.put(«p_key => »?, «p_value => »?)}";`,
    ));

  test("an optional last argument is checked both ways", () =>
    java(`
      StringBuffer a = new StringBuffer(64).append("{call api.put(«p_key => »?, «p_value => »?");
      if (flag) a.append(", «p_note => »?");
      a.append(")").append('}');
      db.prepareCall(a.toString()).execute();
      StringBuilder b = new StringBuilder("{call api.either(?, ?");
      if (flag) { b.append(", ?"); }
      db.prepareCall(b.append(")}").toString()).execute();
      StringBuilder c = new StringBuilder("{call api.put(?"); // !missing-argument
      if (flag) c.append(", ?");
      db.prepareCall(c + ")}").execute();`));

  test("code that binds by name is checked, and not rewritten", () =>
    java(
      `CallableStatement a = db.prepareCall("{call api.put(?, ?)}");
      a.setInt("P_VALUE", 1);
      a.setString(KEY, "a"); // !unknown-parameter
      CallableStatement b = db.prepareCall("{call api.put(?, ?)}");
      b.setString(text, "a");
      CallableStatement c = db.prepareCall("{call api.put(?, ?)}");
      bindElsewhere(c);
      keep(db.prepareCall("{call api.put(?, ?)}"));`,
      'private static final String KEY = "p_kee";',
    ));

  test("arguments that are bound by name may skip a default, but not be too few or too many", () =>
    verify({
      "p.prc": "create procedure p(a number, b number := 0, c number) as begin null; end;",
      "A.java": `class A { void run(Connection db) {
        db.prepareCall("{call p(?, ?)}").setInt("c", 1);
        db.prepareCall("{call p(?, ?)}").setInt(2, 1); // !missing-argument
        db.prepareCall("{call p(?)}").setInt("c", 1); // !missing-argument
        db.prepareCall("{call p(?, ?, ?, ?)}").setInt("c", 1); // !too-many-arguments
      } }`,
    }));

  test("a constant that other files send is checked, and not rewritten", () =>
    verify({
      "api.pks": API,
      "Calls.java": `class Calls {
        public static final String SOUND = "{call api.put(?, ?)}";
        static final String STALE = "{call " + "api.put(p_kee => ?, p_value => ?)}"; // !unknown-parameter
        public static final String START = "{call api.put(?";
        public static final String PROSE = "call api.put(1)";
        private static final String UNUSED = "{call api.put(?)}";
        public static String changing = "{call api.put(?)}";
        interface More { String SHORT = "{call api.put(?)}"; } // !missing-argument
      }`,
    }));

  test("a fragment that serves several calls is not edited", () =>
    java(
      'db.prepareCall("{call api.put" + TWO).execute(); db.prepareCall("{call api.either" + TWO).execute();',
      'private static final String TWO = "(?, ?)}";',
    ));

  test.each([
    ['db.prepareCall("{call api.put(" + text + ")}");'],
    ['String s = "{call api.put(?"; for (int i = 0; i < 2; i++) s += ", ?"; db.prepareCall(s + ")}");'],
    ['String s = "{call api.put(?"; while (flag) { db.prepareCall(s + ")}"); s += ", ?"; }'],
    ['StringBuilder s = new StringBuilder("{call api.put(?"); more(s); db.prepareCall(s + ")}");'],
    [
      'StringBuilder s = new StringBuilder("{call api.put(?"); if (flag) s.append(", ?"); if (!flag) s.append(", 1"); db.prepareCall(s + ")}");',
    ],
    ['String s = "{call api.put(?)}"; try { s = load(); } finally { db.prepareCall(s); }'],
    ["db.prepareCall(changing);"],
    ["db.prepareCall(text);"],
    ['log.info("{call api.put(?)}"); db.execute(other);'],
  ])("text that is not fully known is silent: %s", (body) =>
    java(body, 'String changing = "{call api.put(?)}"; final String text = "{call api.put(?)}";'),
  );

  test("a file with no such call is not even parsed", async () => {
    const { unread, stats } = await run({
      "A.java": "class {{{ not Java",
      "B.java": 'class B { void f() { db.prepareCall("{call p}"); ]] } }',
    });
    expect([unread.map(({ path }) => path), stats.files]).toEqual([["B.java"], 1]);
  });
});
