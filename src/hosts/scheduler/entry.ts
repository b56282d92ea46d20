// The actions of DBMS_SCHEDULER's jobs and programs, and of DBMS_JOB.
import { LIMITS } from "../../base/limits.js";
import { wordSet } from "../../syntax/names.js";
import { memberSearch } from "../../syntax/scan/possible-calls.js";
import type { PackageCall, PackageHost } from "../in-plsql/package-host.js";
import { isDottedName, settingOf, type Snippet } from "../in-plsql/snippet.js";
import { implied } from "../in-plsql/text-pieces.js";
import type { Value } from "../in-plsql/values.js";

const LONGEST_ACTION = 4000;
const TYPES = /^(?:PLSQL_BLOCK|STORED_PROCEDURE|EXECUTABLE|CHAIN|(?:EXTERNAL|SQL|BACKUP)_SCRIPT)$/;

/** Until a job is enabled, SET_ATTRIBUTE may still give it the arguments that its call does not mention. */
function argumentCount(count: Value | undefined, enabled: Value | undefined): number | undefined {
  if (!count) return enabled?.word === "TRUE" ? 0 : undefined;
  return /^\d+$/.test(count.word ?? "") && Number(count.word) <= LIMITS.parameters ? Number(count.word) : undefined;
}

/** The scheduler passes its arguments by position. */
function storedProcedure(file: string, action: Value, count: number | undefined): Snippet {
  const { pieces, end } = action;
  if (!pieces || !isDottedName(settingOf(file, action) ?? "")) return { form: "name", pieces: undefined };
  if (count === undefined) return { form: "name", pieces };
  const binds = Array.from({ length: count }, (_, at) => `:${at + 1}`).join(", ");
  return { form: "statements", pieces: count > 0 ? [...pieces, implied(`(${binds})`, end - 1)] : pieces, frozen: true };
}

function created(file: string, kind: "JOB" | "PROGRAM", { named, positional }: PackageCall): Snippet[] {
  // Two overloads of CREATE_JOB take a type, as their second or their third argument. The action follows it.
  const at = [1, 2].find((index) => TYPES.test(settingOf(file, positional[index]) ?? "")) ?? Infinity;
  const action = named.get(`${kind}_ACTION`) ?? positional[at + 1];
  if (!action) return [];
  const type = settingOf(file, named.get(`${kind}_TYPE`) ?? positional[at]);
  if (type === undefined) return [{ form: "statements", pieces: undefined }];
  if (type === "PLSQL_BLOCK") return [{ form: "statements", pieces: action.pieces }];
  const count = argumentCount(named.get("NUMBER_OF_ARGUMENTS") ?? positional[at + 2], named.get("ENABLED"));
  return type === "STORED_PROCEDURE" ? [storedProcedure(file, action, count)] : [];
}

/** SET_ATTRIBUTE does not tell the type of the job, so the text must: a block ends in a semicolon. */
function changed(file: string, { named, positional }: PackageCall): Snippet[] {
  const value = named.get("VALUE") ?? positional[2];
  if (!value || !/^(?:JOB|PROGRAM)_ACTION$/.test(settingOf(file, named.get("ATTRIBUTE") ?? positional[1]) ?? ""))
    return [];
  const action = settingOf(file, value);
  if (action === undefined || action.endsWith(";")) return [{ form: "statements", pieces: value.pieces }];
  return isDottedName(action) ? [{ form: "name", pieces: value.pieces }] : [];
}

function actionsOf(file: string, call: PackageCall): Snippet[] {
  const { owner, routine } = call;
  if (owner === "DBMS_JOB") {
    const what = call.named.get("WHAT") ?? call.positional[1];
    return what ? [{ form: "job", pieces: what.pieces }] : [];
  }
  if (routine === "SET_ATTRIBUTE") return changed(file, call);
  return created(file, routine === "CREATE_JOB" ? "JOB" : "PROGRAM", call);
}

export const scheduler: PackageHost = {
  name: "scheduler",
  mentionsIn: memberSearch({
    DBMS_SCHEDULER: wordSet("CREATE_JOB CREATE_PROGRAM SET_ATTRIBUTE"),
    DBMS_JOB: wordSet("SUBMIT ISUBMIT CHANGE WHAT"),
  }),
  snippetsOf: (file, call) => actionsOf(file, call).map((action) => ({ ...action, longest: LONGEST_ACTION })),
};
