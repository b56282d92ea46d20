import { describe, expect, test } from "vitest";
import { parseScript } from "../../src/syntax/plsql/parse.js";
import { KindSet, type Node, type SyntaxTree } from "../../src/syntax/plsql/syntax-tree.js";
import { verify } from "../support/engine.js";

function printed(tree: SyntaxTree, node: Node): string {
  const parts = tree.children(node).map((child) => printed(tree, child));
  const own = parts.length === 0 ? tree.textOf(node) : `(${tree.kindOf(node)} ${parts.join(" ")})`;
  return tree.fieldOf(node) === "" ? own : `${tree.fieldOf(node)}:${own}`;
}

function parsed(text: string) {
  const [{ tree, faults }] = parseScript(text);
  expect(faults).toEqual([]);
  const opaque = tree.findAll(tree.root, new KindSet("opaque")).map((node) => tree.textOf(node));
  return { outline: printed(tree, tree.first(tree.root)), opaque };
}

describe("the tree tells apart", () => {
  test.each([
    ["if a then x; else y; end if;", "if a then x; y; end if;"],
    ["x := a is null;", "x := a is not null;"],
    ["null;", "return;"],
    ["return;", "raise;"],
    ["x := a and b;", "x := a or b;"],
    ["exit when a;", "continue when a;"],
    ["delete t where a in (1);", "delete t where a not in (1);"],
  ])("%j and %j", (one, other) => {
    const kindsOf = (statement: string) => {
      const [{ tree }] = parseScript(`begin ${statement} end;`);
      const shape = (node: Node): string =>
        `${tree.kindOf(node)}${tree.is(node, "operator") ? tree.keyOf(node) : ""}(${tree.children(node).map(shape)})`;
      return shape(tree.root);
    };
    expect(kindsOf(one)).not.toBe(kindsOf(other));
  });
});

test.each([
  [
    "select a.x y, f(p => 1) from s.t a left join u on a.x = u.x where not b or c > = 1 order by 1 desc",
    "(query body:(select_block column:(select_item value:(reference a x) alias:y) " +
      "column:(select_item value:(reference f (arguments (named_argument name:p value:1)))) " +
      "source:(table_source name:(qualified_name s t) alias:a) " +
      "source:(join word:left source:(table_source name:(qualified_name u)) " +
      "on:(comparison left:(reference a x) operator:= right:(reference u x))) " +
      "where:(logical left:(negation operand:b) operator:or right:(comparison left:c operator:> = right:1))) " +
      "order:(order_by item:(sort_item value:1 word:desc)))",
  ],
  [
    "update t set a = 1 + 2 * b returning a into :x",
    "(update_statement target:(table_source name:(qualified_name t)) set:(column_assignment target:a " +
      "value:(arithmetic left:1 operator:+ right:(arithmetic left:2 operator:* right:b))) " +
      "returning:(returning_clause value:a into:(into_clause target::x)))",
  ],
  [
    "create table t (a number(3) default 0 not null, primary key (a)) tablespace big",
    "(create_statement object:(table name:(qualified_name t) elements:(elements column:(column_definition name:a " +
      "type:(type_name name:number size:(arguments 3)) default:0 constraint:(constraint kind:not)) " +
      "constraint:(constraint kind:primary columns:(column_list name:a))) options:(options tablespace big)))",
  ],
])("%j has its clauses", (statement, outline) => {
  expect(parsed(statement)).toEqual({ outline, opaque: [] });
});

test.each([
  "with a (n) as (select 1 from dual union all select n + 1 from a) cycle n set c to 'Y' default 'N' select * from a",
  "select distinct(a), count(*) over (partition by b, c order by d rows between 1 preceding and current row) from t",
  "select listagg(a, ',' on overflow truncate) within group (order by a), max(b) keep (dense_rank last order by c) from t",
  "select a from t start with b is null connect by nocycle prior a = b order siblings by a",
  "select a from t group by grouping sets ((a, b), ()), rollup (c) having sum(d) between 1 and 2",
  "select * from t partition (p1) sample (5) x, table(f(x.a)) (+) y, lateral (select 1 from dual) z for update of a nowait",
  "select * from t as of timestamp sysdate - 1 x natural join (u cross join v) offset 1 row fetch next 5 rows with ties",
  "select * from t pivot (sum(a) total for b in (1 as one, 2 two)) unpivot include nulls (c for d in (one as 'x'))",
  "select x.* from t, xmltable('/a' passing t.doc columns n for ordinality, b varchar2(9) path 'b') x",
  "select j.* from json_table(:d, '$' columns (a number path '$.a', nested path '$.b[*]' columns (c path '$'))) j",
  "select json_object('a' value b, key 'c' is d absent on null returning clob), xmlelement(name \"a\", xmlforest(b c)) from t",
  "select trim(leading '0' from a), extract(day from (b - c) day to second), cast(d as timestamp(3) with time zone) from t",
  "select case when a like 'x' escape '\\' then date '2020-01-01' else b at time zone 'UTC' end from t@far where a(+) <> any (1, 2)",
  "select value, key, name, type, partition, left, model, log, offset from t left where left.a is of (only b)",
  "insert all when a > 1 then into t (a) values (a) else into u select a from v",
  "insert into t (a, b) (select 1, 2 from dual) log errors into e ('tag') reject limit unlimited",
  "update (select a from t) x set (a, b) = (select 1, 2 from dual), row = r where current of c",
  "delete t x where not exists (select 1 from u) return x.a bulk collect into l",
  "merge into t using (select 1 a from dual) s on (t.a = s.a) when matched then update set b = 1 delete where b = 1 when not matched then insert (a) values (s.a) where a > 0",
  "create table t (a number generated by default on null as identity, b as (a + 1), c references u (c) on delete set null)",
  "create view v (a, b) bequeath definer as select 1, 2 from dual with check option",
  "create unique index i on t (upper(a) desc, b) online",
  "alter table t add (a date, constraint c check (a > sysdate)) modify b not null drop column c",
])("%j has no opaque part", (statement) => {
  expect(parsed(statement).opaque).toEqual([]);
});

describe("a clause that is not known", () => {
  test.each([
    ["select a, b frob c d, e from t where f = 1", "b frob c d"],
    ["select a from t where b frobs c order by a", "b frobs c"],
    ["select f(a on error ()) from t", "a on error ()"],
    ["select f(1, a frob b) from t", "a frob b"],
    ["select a from t model dimension by (a) measures (b) order by a", "model dimension by (a) measures (b)"],
  ])("in %j is one opaque node", (statement, text) => {
    expect(parsed(statement).opaque[0]).toBe(text);
  });

  test("costs none of the calls around it or in it, and any word in it may be an alias", () =>
    verify(`create package k as function f(p_n number) return number; end;
/
select k.f(«p_n => »1) from t where k.f(«p_n => »2) frobs k.f(«p_n => »3) order by k.f(«p_n => »4);
select k.anything from t frobbed as k;
select k.anything from t; -- !unknown-member`));
});
