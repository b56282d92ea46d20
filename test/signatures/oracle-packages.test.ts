import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { isNearMiss } from "../../src/catalog/signatures/near-miss.js";
import { oraclePackage } from "../../src/catalog/signatures/oracle-packages.js";
import { verify } from "../support/engine.js";
import { inProject } from "../support/scratch.js";

test("Oracle's packages have their real names, and only a near miss is an error", () =>
  verify(`declare f utl_file.file_type; b bfile; c clob; begin
    sys.dbms_lob.loadfromfile(«dest_lob => »c, «src_lob => »b, «amount => »1);
    utl_file.put_line(«file => »f, «buffer => »'a');
    dbms_stats.gather_table_stats(user, 'T', from_a_later_release => null);
    dbms_lock.sleep(1, 2);
    dbms_session.something_new;
    dbms_output.put_line('an everyday call');
    :x := dbms_lob.lobmaxsize;
    other.dbms_lock.sleep(1);
    dbms_lock.sleep(secnds => 1); -- !unknown-parameter
    dbms_lock.slepe(1); -- !unknown-member
    utl_file.get_line(f, 'literal'); -- !out-argument
  end;`));

test("the strict preset names everyday calls too", () =>
  verify("exec dbms_output.put_line(«a => »'a')", { preset: "strict" }));

test("APEX's packages are known by their public names, with the same caution", () =>
  verify(`declare l_list apex_t_number; l_number number; begin
    apex_util.set_session_state(«p_name => »'P1_X', «p_value => »'a');
    apex_approval.claim_task(«p_task_id => »1);
    apex_string.push(«p_table => »l_list, «p_value => »l_list(1));
    owa_util.mime_header(«ccontent_type => »'text/plain', «bclose_header => »false);
    apex_util.added_in_a_later_release(1);
    l_number := apex_application.g_f01(1) + apex_application.g_page_alias + htf.para;
    apex_util.set_sesion_state('P1_X', 'a'); -- !unknown-member
    apex_collection.create_collection(p_colection_name => 'C'); -- !unknown-parameter
    apex_collection.create_collection; -- !missing-argument
  end;`));

test("everyday calls draw no suggestion, and a stored value is no flag", async () => {
  await verify("begin htp.p('a'); apex_debug.info('%s %s', 1, 2); :x := apex_string.format('%s %s', 1, 2); end;");
  await verify("declare o json_object_t; begin apex_json.write('ok', true); o.put('ok', false); end;", {});
});

test.each([
  ["GET_BLOB", "GET_CLOB"],
  ["GET_T_NUMBER", "GET_NUMBER"],
  ["GET_TIMESTAMPTZ", "GET_TIMESTAMP"],
  ["GET_TIMESTAMP_LTZ", "GET_TIMESTAMP_TZ"],
  ["P_MAX_COLUMNS", "P_MIN_COLUMNS"],
  ["P_ATTRIBUTE_02", "P_ATTRIBUTE_01"],
])("%s may be a sibling of %s in another release", (name, known) => {
  expect(isNearMiss(name, [known])).toBe(false);
});

test.each([
  ["P_NMAE", "P_NAME"],
  ["JOB_NAM", "JOB_NAME"],
  ["GETSTRING", "GET_STRING"],
  ["CRATE_COLECTION", "CREATE_COLLECTION"],
])("%s is a slip for %s", (name, known) => {
  expect(isNearMiss(name, [known])).toBe(true);
});

const FILES = ["oracle", "apex"].flatMap((folder) =>
  readdirSync(inProject(`data/${folder}`)).map((file) => [folder, file]),
);

test("every file names its release, and each of its lines is understood", () => {
  for (const [folder, file] of FILES) {
    expect(readFileSync(inProject(`data/${folder}/${file}`), "utf8")).toMatch(/^release \w.* \d/);
    const { declarations } = oraclePackage(file.replace(".txt", "").toUpperCase())[0].unit;
    const names = declarations.flatMap((member) => [member, ...(member.parameters ?? [])]).map(({ name }) => name);
    expect(names, file).not.toEqual([]);
    expect(names.filter((name) => !/^[A-Z][\w$#]*$/.test(name))).toEqual([]);
  }
});
