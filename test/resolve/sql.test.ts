import { test } from "vitest";
import { verify } from "../support/engine.js";
import { verifyInShop } from "./shop.js";

test.each([
  [
    "a column before a variable",
    `declare hired number; begin update emp set id = o.g(«p_date => »hired); delete emp where o.g(«p_date => »hired) = 1; end;`,
  ],
  [
    "a variable where no table has it",
    `declare d date; begin insert into far (a) values (o.g(«p_date => »d)); select o.g(«p_date => »d) into :x from emp, dept; end;`,
  ],
  [
    "unknown beside a table that we cannot see",
    `declare d date; begin select o.g(d) into :x from emp, far; select o.g(d) into :x from (select 1 d from dual); end;`,
  ],
  [
    "unknown where an outer query has it",
    `declare hired number; begin select (select o.g(hired) from dept) into :x from emp; end;`,
  ],
  ["an alias in ORDER BY", `select hired id from emp order by o.g(id);`],
  ["no column of a table that WITH hides", `with emp as (select 'a' id from dual) select o.g(id) from emp;`],
  ["the select list's in INSERT ALL", `insert all into dept (id) values (o.g(hired)) select 1 hired from emp;`],
  [
    "of no known type in a union",
    `begin for r in (select 1 a from dual union all select 1.5d from dual) loop :x := o.n(r.a); end loop; end;`,
  ],
  [
    "SQL's own function before a variable",
    `declare systimestamp number; begin select o.t(«p_tz => »systimestamp) into :x from dual; end;`,
  ],
  [
    "typed by a cast or a literal",
    `select o.t(«p_tz => »cast(hired as timestamp(3) with time zone)), o.g(«p_date => »date '2020-01-01'), o.t(«p_iv => »interval '1' day) from emp;`,
  ],
  [
    "a function without brackets",
    `select 1, f from dual; -- !missing-argument
select f from far;
select 1, o.g from far; -- !no-matching-overload`,
  ],
  [
    "a keyword in some built-ins",
    `select xmlelement(f), json_object(f value 1) from emp;
exec :x := vector_distance(:a, :b, f)`,
  ],
])("a word in SQL is %s", (_, code) => verifyInShop(code));

test.each([
  [
    "ORDER BY after a query in brackets",
    `declare function n return number is begin return 1; end; begin for r in ((select id n from emp) order by n) loop null; end loop; end;`,
  ],
  [
    "ORDER BY after a union in brackets",
    `declare function n return number is begin return 1; end; begin for r in ((select id n from emp) union (select id from dept) order by n) loop null; end loop; end;`,
  ],
  [
    "ORDER BY after a column in brackets",
    `declare function n return number is begin return 1; end; begin for r in (with q as (select 1 from dual) select (id) n from emp order by n) loop null; end loop; end;`,
  ],
  ["a subquery of ORDER BY", `select id f from emp order by (select f from dual);`],
  ["the tables of FROM", `select 1 from emp, o.things, (o.a join o.b on 1 = 1);`],
  [
    "an alias with columns",
    `insert into far o (o.id) values (1);
select o.a from (values (1, 2)) o (a, b);`,
  ],
  ["a named subquery", `with a as (select 1 x from dual), f (x, y) as ((select 1, 2 from dual)) select * from f;`],
  [
    "an aggregate that a stored function is named after",
    `create function checksum(a number) return number is begin return 1; end;
/
begin :x := checksum(«a => »1); select checksum(id) into :x from emp; end;`,
  ],
])("no call is seen in %s", (_, code) => verifyInShop(code));

test.each([
  "select 1 from emp offset f(«p => »1) rows fetch next f(«p => »1) rows only;",
  "select connect_by_root f(«p => »id) from emp connect by nocycle f(«p => »id) = prior dept;",
  "select json_object('a' is f(«p => »1)), xmlelement(evalname f(«p => »1)), sum(id) over (order by id rows f(«p => »1) preceding) from emp;",
  "select 1 from emp as of scn f(«p => »1), table(f(«p => »2));",
])("finds the calls of %s", verifyInShop);

test("a call that GROUP BY repeats stays like its twin", () =>
  verifyInShop(`select f(id), count(*) from emp group by rollup (f(id));
    select distinct f(id) from emp order by f(id);
    select max(f(«p => »id)) from emp group by dept;`));

test("CALL is SQL, which reserves more names, and takes OUT parameters all the same", () =>
  verifyInShop(`create function note(comment varchar2) return number is begin return 1; end;
    /
    create function take(a out number) return number is begin return 1; end;
    /
    call note('a') into :x;
    call take(«a => »:a) into :x;
    exec :x := note(«comment => »'a')`));

test("a bare word is a call wherever it names a function, though the same word is a column or a variable nearby", () =>
  verify({
    "rate.fnc": "create function rate(a number) return number is begin return 1; end;\n/\n",
    "job.pks": "create package job as function fee(a number) return number; procedure run; end;\n/\n",
    "job.pkb": `create package body job as
      function fee(a number) return number is begin return 1; end;
      procedure run is n number;
      begin
        declare rate number; begin select rate into n from dual; end;
        select rate into n from far_table;
        select rate into n from dual; -- !missing-argument
        select fee into n from dual; -- !missing-argument
      end;
    end;\n/\n`,
  }));
