import { expect, test } from "vitest";
import { brokenBy, verifyFile } from "./support.js";

const classOf = (body: string) =>
  `class A {\nconst string Package = "api";\nvoid Run(OracleConnection db, bool flag) {\n${body}\n}\n}`;
const csharp = (body: string) => verifyFile("A.cs", classOf(body));
const command = (name: string, more = "") =>
  `using var c = new OracleCommand("${name}", db) { CommandType = CommandType.StoredProcedure${more} };`;
const add = (...names: string[]) =>
  names.map((name) => `c.Parameters.Add("${name}", OracleDbType.Int32).Value = 1;`).join(" ");
const RUN = "c.ExecuteNonQuery();";

test("every kind of string", () =>
  csharp(String.raw`
    new OracleCommand("begin api.odd(«\"Key\" => »:k); end;", db).ExecuteNonQuery();
    new OracleCommand(@"begin api.odd(«""Key"" => »:k); end;", db).ExecuteNonQuery();
    new OracleDataAdapter($"select {Package}.get(‹p_key => ›'{{a}}') from dual", db);
    OracleCommand raw = new("""
      begin api.odd(«"Key" => »:k); end;
      """, db);
    var text = new StringBuilder();
    text.AppendLine("begin").Append("api.put(«p_key => »:a, «p_value => »:b);");
    text.AppendLine("end;");
    using (var c = db.CreateCommand()) {
      c.CommandText = text.ToString();
      c.ExecuteNonQuery();
      c.CommandText = "begin api.put(:a); end;"; // !missing-argument
      c.ExecuteNonQuery();
      c.CommandText = "begin api.put(:a";
      c.CommandText += ", :b); end;";
      c.CommandText = $"begin api.put({flag}); end;";
    }`));

test("only what fails both by position and by name is a fault", () =>
  csharp(`
    { ${command("api.put")} ${add("x", "y")} ${RUN} }
    { ${command("api.put")} ${add("p_key")} ${RUN} } // !missing-argument
    { ${command("api.put")} ${add("a", "b", "c", "d")} ${RUN} } // !too-many-arguments
    { ${command("api.get")} ${add("a")} ${RUN} } // !routine-kind
    { ${command("api.put", ", BindByName = true")} ${add("p_value", "p_key")} ${RUN} }
    { ${command("api.put")} c.BindByName = true; ${add("p_key", "p_valu")} ${RUN} } // !unknown-parameter
    { ${command("api.list")} ${add("a")} c.ExecuteReader(); }
    { ${command("api.list")} ${add("a")} ${RUN} } // !missing-argument`));

test("a function's result, however it is marked", () =>
  csharp(`
    { ${command("api.get")} c.Parameters.Add("r", OracleDbType.Int32, ParameterDirection.ReturnValue); ${add("a")} ${RUN} }
    { ${command("api.get")} c.Parameters.Add("r", OracleDbType.Int32).Direction = ParameterDirection.ReturnValue; ${add("a")} ${RUN} }
    { ${command("api.get")} var r = c.Parameters.Add("r", 1); r.Direction = ParameterDirection.ReturnValue; ${add("a")} ${RUN} }
    { ${command("api.get")} ${add("r", "a")} c.Parameters["r"].Direction = ParameterDirection.ReturnValue; ${RUN} }
    { ${command("api.get")} c.Parameters.Add(new OracleParameter { Direction = ParameterDirection.ReturnValue }); ${RUN} } // !missing-argument
    { ${command("api.get", ', Parameters = { new("r", 1, ParameterDirection.ReturnValue) }')} ${RUN} } // !missing-argument
    { ${command("api.get")} c.Parameters.Add("r", OracleDbType.Int32, way); ${add("a")} ${RUN} }
    { ${command("api.get")} var r = new OracleParameter(); AsResult(r); c.Parameters.Add(r); ${add("a")} ${RUN} }`));

test("a command that is used again keeps its parameters until they are cleared", () =>
  csharp(`${command("api.put")} ${add("a", "b")} ${RUN}
    c.CommandText = "api.take"; ${RUN}
    c.Parameters.Clear();
    c.CommandText = "api.odd"; ${add("a")} ${RUN}
    c.CommandText = "api.put"; ${RUN} // !missing-argument`));

test.each([
  [`${add("a")} AddMore(c);`],
  [`${add("a")} AddMore(c.Parameters);`],
  [`${add("a")} c.AddMore("b");`],
  [`${add("a")} if (flag) ${add("b")}`],
  [`foreach (var x in all) ${add("a")}`],
  ["c.Parameters.AddRange(all);"],
  ["c.Parameters.Add(Make());"],
  ["OracleCommandBuilder.DeriveParameters(c);"],
  [`if (flag) c.CommandText = "api.odd"; ${add("a")}`],
])("parameters that are not all in sight leave the name to be judged: %s", async (body) => {
  await csharp(`${command("api.put")} ${body} ${RUN}`);
  await csharp(`${command("api.putt")} ${body} ${RUN} // !unknown-member`);
});

test("Dapper", () =>
  verifyFile(
    "A.cs",
    `using Dapper;\n${classOf(`
      db.Query<int>("select api.get(‹p_key => ›:a) from dual", values);
      db.ExecuteAsync("api.putt", values, commandType: CommandType.StoredProcedure); // !unknown-member`)}`,
  ));

test("other providers draw no error", () =>
  csharp(`
    new SqlCommand("api.putt", other) { CommandType = CommandType.StoredProcedure }.ExecuteNonQuery();
    var c = other.CreateCommand(); c.CommandText = "begin api.putt; end;";
    new OracleCommand("api.putt", db) { CommandType = CommandType.TableDirect }.ExecuteReader();`));

test("a change is traced into C#", async () => {
  const files = { "A.cs": classOf(`${command("api.put")} ${add("a", "b")} ${RUN}`) };
  expect(await brokenBy(" := null", "", files)).toEqual(["A.cs:4 missing-argument"]);
  expect(await brokenBy("p_value number,", "p_amount number,", files)).toEqual([]);
});
