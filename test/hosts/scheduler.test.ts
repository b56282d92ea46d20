import { expect, test } from "vitest";
import { run, verify } from "../support/engine.js";
import { API, besideApi, factsOf } from "./in-plsql-samples.js";

const ERRORS_ONLY = { rules: { "named-notation": "off" as const } };
const job = (type: string, action: string, more = "") =>
  `dbms_scheduler.create_job(job_name => 'J', job_type => ${type}, job_action => ${action}${more});`;

test("a block is checked and rewritten, with or without its BEGIN", () =>
  besideApi(`begin
    ${job("'PLSQL_BLOCK'", "'shop.ship(«p_order => »1, «p_note => »''a'');'")}
    ${job("'plsql_block'", "'begin shop.ship(1); end;'")} -- !missing-argument
    dbms_job.submit(job => :j, what => 'shop.ship(«p_order => »job, «p_note => »next_date);');
  end;`));

test("finds the action by position, in each overload", () =>
  besideApi(
    `begin
    dbms_scheduler.create_job('J', 'PLSQL_BLOCK', 'shop.ship(1);'); -- !missing-argument
    sys.dbms_scheduler.create_job('J', 'NIGHTLY', 'PLSQL_BLOCK', 'shop.ship(1);'); -- !missing-argument
    dbms_scheduler.create_job('J', 'PROGRAM', 'SCHEDULE');
    dbms_scheduler.create_program('P', 'STORED_PROCEDURE', 'shop.ship', 1); -- !missing-argument
    dbms_scheduler.set_attribute('J', 'job_action', 'shop.ship(1);'); -- !missing-argument
    dbms_scheduler.set_attribute('J', 'comments', 'shop.ship(1);');
    dbms_job.what(7, 'shop.tidy(1);'); -- !too-many-arguments
  end;
/
exec dbms_job.submit(:j, 'shop.tdy;') -- !unknown-member`,
    ERRORS_ONLY,
  ));

test("a stored procedure is a name, and its arguments count only where their number is settled", () =>
  besideApi(`begin
    ${job("'STORED_PROCEDURE'", "'shop.ship'")}
    ${job("'STORED_PROCEDURE'", `'"SHOP"."SHIP"'`, ", number_of_arguments => 2")}
    ${job("'STORED_PROCEDURE'", "'shop.ship'", ", number_of_arguments => l_count")}
    ${job("'STORED_PROCEDURE'", "'shop.tidy'", ", enabled => true")}
    ${job("'STORED_PROCEDURE'", "'shop.ship'", ", enabled => true")} -- !missing-argument
    ${job("'STORED_PROCEDURE'", "'shop.send'")} -- !unknown-member
    ${job("'EXECUTABLE'", "'shop.sh'")}
  end;`));

test("an action in a variable is read where nothing else can change it", () =>
  besideApi(`declare
    c_first constant varchar2(99 char) := 'shop.ship(1);'; -- !missing-argument
    l_second clob;
    l_third varchar2(99) := 'shop.ship(1';
  begin
    l_second := 'shop.ship(«p_order => »1, «p_note => »2);';
    l_third := l_third || ', 2';
    ${job("'PLSQL_BLOCK'", "c_first")}
    ${job("'PLSQL_BLOCK'", "'begin ' || l_second || ' end;'")}
    ${job("'PLSQL_BLOCK'", "l_third || ');'")}
  end;`));

test("a job in a branch that is always off is not judged", () =>
  besideApi(`begin null; $if false $then ${job("'PLSQL_BLOCK'", "'shop.ship(1);'")} $end end;`));

test("names resolve in the schema of the unit that creates the job, and not among its locals", () =>
  verify({
    "a/tidy.sql": "create procedure a.tidy(p_days number) is begin null; end;",
    "b/tidy.sql": "create procedure b.tidy is begin null; end;",
    "a/plan.sql": `create procedure b.plan is procedure tidy(p_x number) is begin null; end;
      begin
        ${job("'PLSQL_BLOCK'", "'tidy;'")}
        ${job("'PLSQL_BLOCK'", "'tidy(1);'")} -- !too-many-arguments
      end;`,
  }));

test("an action or a type that is not known is counted", async () => {
  const { references, unknownTexts } = await factsOf(`begin
    ${job("'PLSQL_BLOCK'", "'shop.ship(' || p_id || ');'")} ${job("l_type", "'shop.ship(1);'")} ${job("'EXECUTABLE'", "l_path")}
  end;`);
  expect([references.filter(({ host }) => host), unknownTexts]).toEqual([[], { scheduler: 2 }]);
});

test("the setting switches the host off", async () => {
  const files = { "shop.pks": API, "job.sql": `begin ${job("'PLSQL_BLOCK'", "'shop.ship(1);'")} end;` };
  expect((await run(files, { hosts: { scheduler: "off" } })).findings).toEqual([]);
});

const SHIP = "shop.ship(«p_order => »1, «p_note => »2);";
const PLAIN = "shop.ship(1, 2);";
const submit = (what: string) => `dbms_job.submit(job => :j, what => ${what});`;

test.each([
  ["varchar2(20)", PLAIN],
  ["varchar2(30 char)", PLAIN],
  ["varchar2(c_size)", PLAIN],
  ["varchar2(40)", SHIP],
  ["varchar2(40)", `${PLAIN} ${PLAIN}`],
  ["varchar2(60)", `${PLAIN} -- &reason`],
  ["clob", SHIP],
])("an action in a %s reads %s", (type, action) =>
  besideApi(`declare l_what ${type} := '${action}'; begin ${submit("l_what")} end;`),
);

test("an action must stay within 4,000 bytes, and dynamic SQL within a literal's length", () =>
  besideApi(`begin
    ${submit(`'${SHIP} /* ${"x".repeat(3900)} */'`)}
    ${submit(`'${PLAIN} /* ${"x".repeat(3970)} */'`)}
    ${job("'PLSQL_BLOCK'", `'${PLAIN} /* ${"é".repeat(1985)} */'`)}
    execute immediate 'begin ${SHIP} /* ${"x".repeat(32_000)} */ end;';
    execute immediate 'begin ${PLAIN} /* ${"x".repeat(32_730)} */ end;';
  end;`));

test("an action in a public constant is left alone", async () => {
  const declared = (action: string) => `c_what constant varchar2(99) := '${action}';`;
  await besideApi(
    `create package k as ${declared(PLAIN)} end;\n/\ncreate package body k as begin ${submit("c_what")} end;`,
  );
  await besideApi(`create package body k as ${declared(SHIP)} begin ${submit("c_what")} end;`);
});

const besideLookUp = (action: string, path: string, lookUp: string) =>
  verify({ "shop.pks": API, "submit.sql": `begin ${submit(`'${action}'`)} end;`, [path]: lookUp });

test.each([
  `select job from user_jobs where what = '${PLAIN}';`,
  "select job from sys.dba_jobs j where upper(trim(j.what)) like upper('%ship(1,%');",
  "select 1 from all_scheduler_jobs where job_action = 'shop.' || :rest;",
  "select 1 from user_scheduler_programs where instr(program_action, 'ship(1') > 0;",
  `select 1 from user_jobs where '${PLAIN}' = what;`,
  "select 1 from dual where :a in (select what from user_jobs);",
  "begin for r in (select * from user_jobs) loop if r.what = :a then null; end if; end loop; end;",
  "begin select what into :a from user_jobs; end;",
  "begin execute immediate 'select 1 from user_jobs where what = :1' using :a; end;",
  "exec dbms_scheduler.get_attribute(name => 'J', attribute => 'job_action', value => :a)",
])("a job is left alone where another file has %s", (lookUp) => besideLookUp(PLAIN, "find.sql", lookUp));

test("a program may look a job up too", () =>
  besideLookUp(PLAIN, "find.py", 'cursor.execute("select job from user_jobs where what = :1", [text])'));

test.each([
  "select job from user_jobs where what = 'shop.tidy;';",
  "select job from user_jobs j where lower(j.what) like '%tidy%';",
  "select job, what from user_jobs order by what;",
  "select 1 from user_scheduler_jobs where job_name = 'J'; -- not by job_action",
])("a job is rewritten where another file has %s", (lookUp) => besideLookUp(SHIP, "find.sql", lookUp));
