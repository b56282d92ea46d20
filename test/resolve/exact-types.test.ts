import { expect, test } from "vitest";
import { run, verify } from "../support/engine.js";
import { verifyInShop } from "./shop.js";

test.each([
  [
    "a column's time zone and character set",
    `create table sp (a national character varying(3), b char varying(2), c timestamp(3) with local time zone default null, d as (1));
declare r sp%rowtype; z emp.seen%type; begin :x := o.s(«p_nv => »r.a) + o.s(«p_v => »r.b) + o.t(r.c) + o.g(r.d) + o.t(«p_tz => »z); end;`,
  ],
  [
    "a parameter's character set",
    `declare v nvarchar2(3); procedure p(a varchar2) is begin null; end; procedure p(b varchar2 character set nchar_cs) is begin null; end; begin p(«b => »v); p(«a => »'x'); end;`,
  ],
  [
    "what arithmetic does to a timestamp",
    `declare ts timestamp; begin
:x := o.t(«p_d => »ts + 1) + o.t(«p_ts => »ts + interval '1' day) + o.t(«p_ts => »ts + 2 * interval '1' day);
:x := o.t(«p_tz => »timestamp '2020-01-01 10:00:00 +02:00') + o.t(«p_ts => »timestamp '2020-01-01 10:00:00.5'); end;`,
  ],
  [
    "the kind of a number, which SQL does not",
    `begin :x := o.n(«p_i => »2000000000) + o.n(«p_n => »3000000000) + o.n(«p_n => »1.) + o.n(«p_i => »length('a'));
select o.n(1) into :x from dual; end;`,
  ],
  [
    "the doubt that a CLOB brings",
    `declare c clob; v varchar2(9); begin :x := o.s(v || c) + o.s(replace(v, 'a', c)) + o.s(«p_v => »lpad(v, 3)); end;`,
  ],
  [
    "the doubt whether CHAR stays CHAR",
    `declare c char(3); procedure p(a char) is begin null; end; procedure p(b varchar2) is begin null; end; begin p(«a => »c); p(c || c); p(nvl(c, 'a')); end;`,
  ],
  [
    "two local types of one name apart",
    `declare type t is record (a number); x t; begin
declare type t is record (b date); y t; procedure p(a t) is begin null; end; procedure p(b x%type) is begin null; end; begin p(«a => »y); p(«b => »x); end; end;`,
  ],
  [
    "a loop record apart from the table of its name",
    `declare procedure p(a emp%rowtype) is begin null; end; procedure p(b o.cur%rowtype) is begin null; end; begin
for emp in (select id, name from emp) loop p(emp); end loop; for r in o.cur loop p(«b => »r); end loop; end;`,
  ],
  [
    "a cursor's declared row",
    `declare cursor c return dept%rowtype is select 1 a, 'x' b, sysdate c from dual;
begin for r in c loop :x := o.g(«p_date => »r.opened); end loop; end;`,
  ],
  [
    "an anchor to an earlier parameter",
    `declare a number; function w(a date, b a%type) return number is begin return o.g(«p_date => »b); end; begin null; end;`,
  ],
  [
    "a package's own STRING",
    `create package st as subtype string is date; end;
/
create package body st as v string; n number := o.g(«p_date => »v); end;`,
  ],
  [
    "a macro's expansion apart from its text",
    `create function m return varchar2 sql_macro(scalar) is begin return 'sysdate'; end;
/
begin :x := o.g(«p_txt => »m()); select o.g(m()) into :x from dual; end;`,
  ],
  [
    "a guess about a schema from choosing",
    `declare r stranger.emp%rowtype; begin :x := o.g(r.hired); select o.g(hired) into :x from stranger.emp; end;`,
  ],
  [
    "the rows of a trigger, by any name",
    `create trigger t before update on emp referencing old as new new as old for each row
begin :x := o.g(«p_date => »:old.hired) + o.g(«p_txt => »:new.name) + o.g(:other.id); end;`,
  ],
  [
    "the doubt that $IF brings",
    `declare v date; begin declare
$if $$a $then v number; function f(q number) return number is begin return 1; end; $end
begin :x := o.g(v) + f(1) + f(p => 1); end; end;`,
  ],
])("types keep %s", (_, code) => verifyInShop(code));

test.each([
  [
    "one conversion makes them tie",
    `declare procedure p(a number, b varchar2) is begin null; end; procedure p(a number, b number) is begin null; end; begin
p(«a => »1, «b => »2);
p('1', 2); -- !ambiguous-call
end;`,
  ],
  [
    "names must not let a rival in",
    `declare u far.t%type; procedure p(a number, b number) is begin null; end; procedure p(a number, x boolean := false, b varchar2 := null) is begin null; end; 
begin p('1', 2); p(u, 2); p(«a => »1, «b => »2); end;`,
  ],
  [
    "a text literal suits CHAR and VARCHAR2 alike",
    `declare procedure p(a char) is begin null; end; procedure p(b varchar2) is begin null; end; begin
p('x'); -- !ambiguous-call
end;`,
  ],
  [
    "defaults tie whatever the type",
    `declare procedure p(a date) is begin null; end; procedure p(a date, b number := 0) is begin null; end; begin
p(a => :x); -- !ambiguous-call
end;`,
  ],
  [
    "parameters written alike cancel out",
    `declare procedure p(a number, k far.t%type) is begin null; end; procedure p(b date, k far.t%type) is begin null; end; begin p(«a => »1, «k => »:k); end;`,
  ],
  [
    "a result can choose",
    `declare function p(a number) return number is begin return 1; end; function p(a number) return boolean is begin return true; end;
begin if p(«a => »1) then null; end if; end;`,
  ],
  [
    "an instance can choose",
    `create type t as object (n number, static procedure v(a number), member procedure v(a number));
/
declare x t; begin x.v(«a => »1); end;`,
  ],
  [
    "brackets before a field may be an index",
    `declare function l(a number := 0) return o.recs is begin null; end; begin :x := l(1).a + l(«a => »1)(2).a + l(«a => »1).count; end;`,
  ],
])("overloads: %s", (_, code) => verifyInShop(code));

test("BOOLEAN converts in SQL, and where a script sets the parameter", async () => {
  const code = "create procedure p(a number) is begin null; end;\n/\nexec p(a => true)";
  const setting = "alter session set plsql_implicit_conversion_bool = true;\n";
  const faults = async (files: Record<string, string>) => (await run(files)).findings.map(({ rule }) => rule);
  expect(await faults({ "p.sql": code })).toEqual(["argument-type"]);
  expect(await faults({ "p.sql": setting + code })).toEqual([]);
  expect(await faults({ "p.sql": code, "install.sql": `${setting}@p.sql` })).toEqual([]);
  await verifyInShop("select f(«p => »true) from dual;");
});

test("an unread ALTER that only adds leaves the table's own columns as they are", () =>
  verify({
    "tables.sql": "create table t (a date, b date);",
    "upgrade.sql": `begin execute immediate 'alter table t add a date'; execute immediate 'alter table t modify b ' || :type; end;`,
    "use.sql": `declare r t%rowtype; procedure p(n number) is begin null; end; procedure p(d date) is begin null; end;  begin p(«d => »r.a); p(r.b); end;`,
  }));
