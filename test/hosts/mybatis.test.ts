import { describe, expect, test } from "vitest";
import { run } from "../support/engine.js";
import { API, brokenBy, unknownTextsOf, verifyFile } from "./support.js";

const mapperOf = (body: string) => `<?xml version="1.0"?>\r\n<!-- 😀 <a> -->
<!DOCTYPE mapper PUBLIC "-//mybatis.org//DTD Mapper 3.0//EN" "mybatis-3-mapper.dtd">
<mapper namespace="a.M">\n${body}\n</mapper>`;
const mapper = (body: string) => verifyFile("M.xml", mapperOf(body));
const sqlMap = (body: string) => verifyFile("M.xml", `<sqlMap namespace="M">\n${body}\n</sqlMap>`);

describe("MyBatis", () => {
  test("escapes, blocks and queries, through entities, CDATA and comments", () =>
    mapper(`
      <update id="a">{call api.put(«p_key => »#{key, jdbcType=VARCHAR}, <!-- ) --> «p_value => »#{value})}</update>
      <update id="b">{#{r, mode=OUT} = call api.get(«p_key => »&apos;a&#39;)}</update>
      <update id="c"><![CDATA[ begin if 1 < 2 then api.odd(«"Key" => »#{k}); end if; end; ]]></update>
      <select id="d">(select api.get(‹p_key => ›name) from t where a &lt; 1 <![CDATA[and b < api.get(‹p_key => ›'&')]]>)</select>
      <update id="e">begin api.put(p_key =&gt; #{key}); end;</update> <!-- !missing-argument -->
      <insert id="f">
        <selectKey>select api.gett('a') from dual</selectKey> <!-- !unknown-member -->
        insert into t values (api.get(‹p_key => ›#{key}))
      </insert>`));

  test("a call inside a dynamic tag is checked, whichever branch holds it", () =>
    mapper(`
      <select id="a">select 1 from t
        <where>
          <if test="a">and a = api.get(‹p_key => ›#{a})</if>
          <choose>
            <when test="b">and b = api.get(‹p_key => ›#{b})</when>
            <when test="c"><if test="d">and c = api.get(#{c}, 1)</if></when> <!-- !too-many-arguments -->
            <otherwise>and d = api.get()</otherwise> <!-- !missing-argument -->
          </choose>
        </where>
      </select>
      <update id="b">
        <foreach collection="all" item="x" open="begin" separator=";" close="; end;">
          api.put(«p_key => »#{x.key}, «p_value => »#{x.value})
        </foreach>
      </update>
      <update id="c">update t <set><if test="a">a = api.get(‹p_key => ›#{a}),</if></set> where b = 1</update>`));

  test("a call that a tag cuts through is judged by its names alone", () =>
    mapper(`
      <update id="a">{call api.put(#{a} <if test="b">, #{b}</if>)}</update>
      <update id="b">{call api.put(<foreach collection="c" item="x" separator=",">#{x}</foreach>)}</update>
      <update id="c">{call api.put<foreach collection="c" item="x" open="(" close=")" separator=",">#{x}</foreach>}</update>
      <update id="d">{call api.putt(#{a} <if test="b">, #{b}</if>)}</update> <!-- !unknown-member -->
      <update id="e">{call api.put(<trim suffixOverrides=",">
        <if test="a">p_key => #{a},</if>
        <if test="b">p_valu => #{b},</if> <!-- !unknown-parameter -->
      </trim>)}</update>
      <update id="f">{call api.either(1, 2 <if test="a">, 3</if><if test="!a">, 4</if>)}</update>
      <update id="g">{call api.<choose><when test="a">put</when><otherwise>odd</otherwise></choose>(1)}</update>`));

  test("unknown text silences the calls that it touches, and is counted", async () => {
    const body = `
      <update id="a">{call api.put(\${arguments})}</update>
      <update id="b">{call \${schema}.api.put(1)}</update>
      <update id="c">{call api.put_\${kind}(1)}</update>
      <update id="d">{call \${prefix}api.put(1)}</update>
      <update id="e">{call api.put(<include refid="other.Mapper.arguments"/>)}</update>
      <update id="f">{call api.put\${arguments}}</update>
      <select id="g">select api.get(1), api.gett(1) from t order by \${column}</select> <!-- !unknown-member -->`;
    await mapper(body);
    expect(await unknownTextsOf("M.xml", mapperOf(body))).toEqual({ mybatis: 7 });
  });

  test("a name that unseen text may declare is not taken for a package", () =>
    mapper(`
      <select id="a">select api.name from \${table}</select>
      <select id="b">select api.name from <include refid="other.tables"/></select>
      <update id="c">declare <include refid="other.variables"/> begin api.extend(1); end;</update>
      <select id="d">select <choose><when test="a">1</when><otherwise>api.name</otherwise></choose> from t
        <if test="!a">, things api</if></select>
      <select id="e">select 1 from table(api.gone) order by \${column}</select> <!-- !unknown-member -->`));

  test("fragments are included, and edited only where they hold a whole call", () =>
    mapper(`
      <sql id="two">#{a}, #{b}</sql>
      <sql id="column">api.get(‹p_key => ›name) as n</sql>
      <sql id="loop"><include refid="loop"/></sql>
      <sql id="forOthers">api.name, api.get(1, 2)</sql> <!-- !too-many-arguments -->
      <update id="a">{call api.put(<include refid="two"/>)}</update>
      <update id="b">{call api.either(<include refid="a.M.two"/>, 3, 4)}</update> <!-- !too-many-arguments -->
      <select id="c">select <include refid="column"/> from t</select>
      <select id="d">select <include refid="column"/> from u</select>
      <select id="e">select 1 from u <include refid="loop"/></select>`));

  test("statements for other databases are passed over", () =>
    mapper(`
      <update id="a" databaseId="postgresql">{call api.put(1)}</update>
      <update id="b">{call api.put(1)}</update>
      <update id="b" databaseId="oracle">{call api.put(«p_key => »1, «p_value => »2)}</update>
      <select id="c">select <if test="_databaseId == 'mysql'">api.get(1, 2),</if> 1 from t</select>
      <select id="d">select api.get(1, 2) from t limit 1</select>
      <select id="e">select api.get(a::text, 2) from t</select>`));

  test("annotations, with lists, constants and scripts", () =>
    verifyFile(
      "M.java",
      String.raw`interface M {
        String PACKAGE = "api";
        @Select("{call " + PACKAGE + ".odd(«\"Key\" => »#{k})}") void a();
        @Update({"begin", "api.put(«p_key => »#{a},", "«p_value => »#{b});", "end;"}) void b();
        @Select(value = "<script>select 1 from t <if test='a'>where 1 &lt; api.get(‹p_key => ›#{a})</if></script>") void c();
        @Select("select api.get(#{a}, #{b}) from t where a < 1") void d(); // !too-many-arguments
        @Select(value = "select api.get() from t", databaseId = "other") void e();
      }`,
    ));

  test("a malformed mapper is listed, and draws no error", async () => {
    const { findings, unread } = await run({
      "api.pks": API,
      "M.xml": '<mapper>\n<update id="a">{call api.put(1)}\n</mapper>',
    });
    expect([findings, unread]).toMatchObject([[], [{ path: "M.xml", line: 3, reason: "XML syntax not understood" }]]);
  });

  test("no entity of a DTD is expanded", () =>
    verifyFile(
      "M.xml",
      `<!DOCTYPE mapper [<!-- <x> --><!ENTITY one "1"><!ENTITY file SYSTEM "api.pks">]>
      <mapper><update id="a">{call api.put(&one;)}</update><update id="b">{call api.put(&file;)}</update></mapper>`,
    ));

  test("a comment switches a rule off", () =>
    mapper(`<update id="a">
      <!-- plsql-review-disable-next-line missing-argument -->
      {call api.put(1)}</update>`));

  test("a change is traced into a mapper", async () => {
    const files = {
      "M.xml": '<mapper>\n<update id="a">{call api.put(p_key => #{a}, p_value => #{b})}</update></mapper>',
    };
    expect(await brokenBy("p_value number,", "p_amount number,", files)).toEqual(["M.xml:2 unknown-parameter"]);
    expect(await brokenBy("procedure put", "procedure store", files)).toEqual(["M.xml:2 unknown-member"]);
    expect(await brokenBy("p_value number,", "p_value out number,", files)).toEqual(["M.xml:2 changed-mode"]);
  });
});

describe("iBATIS", () => {
  test("binds, substitutions and dynamic tags", () =>
    sqlMap(`
      <procedure id="a">{call api.put(«p_key => »#key:VARCHAR#, «p_value => »#items[].value#)}</procedure>
      <procedure id="b" parameterMap="m">{call api.take(?)}</procedure> <!-- !missing-argument -->
      <procedure id="c">{call api.put($arguments$)}</procedure>
      <select id="d">select serial##, api.get(‹p_key => ›#a#) from v$$session
        <dynamic prepend="where">
          <isNotNull property="a" prepend="and">a = api.get(#a#, 1)</isNotNull> <!-- !too-many-arguments -->
          <iterate property="b" prepend="and" open="(" close=")" conjunction="or">b = api.get(‹p_key => ›#b[]#)</iterate>
        </dynamic>
      </select>`));

  test("a parameter map says which binds are OUT", async () => {
    const files = (mode: string) => ({
      "M.xml": `<sqlMap><parameterMap id="m"><parameter property="a"/><parameter property="b" mode="${mode}"/></parameterMap>
        <procedure id="a" parameterMap="m">{call api.put(?, ?)}</procedure></sqlMap>`,
    });
    expect(await brokenBy("p_value number,", "p_value in out number,", files("IN"))).toEqual(["M.xml:2 changed-mode"]);
    expect(await brokenBy("p_value number,", "p_value in out number,", files("INOUT"))).toEqual([]);
  });
});
