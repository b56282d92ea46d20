// The views of the diff of items give one answer to what has changed.
import { afterEach, describe, expect, test, vi } from "vitest";
import { Workspace } from "../../src/engine/workspace.js";
import { block, type Changes, fixed, reviewed, spec } from "./pull-request.js";

afterEach(() => vi.restoreAllMocks());

describe("the API table and the mender agree on what is a rename", () => {
  const CALL = { "use.sql": block("api.purge(p_keep => null);") };
  const api = (parameters: string) => spec(`subtype flag is boolean;\nprocedure purge(${parameters});`);
  const LAYOUTS: Record<string, (old: string, current: string) => [Record<string, string>, Changes]> = {
    "in one file": (old, current) => [{ ...CALL, "api.pks": api(old) }, { "api.pks": api(current) }],
    "from one migration to the next": (old, current) => [
      { ...CALL, "V1__api.sql": api(old) },
      { "V2__api.sql": api(current) },
    ],
  };
  describe.each(Object.entries(LAYOUTS))("%s", (_, layout) => {
    test.each([
      ["p_keep boolean := true", "p_hold boolean := true", true],
      ["p_keep boolean := true", "p_drop boolean := false", false],
      ["p_keep boolean := k.yes", "p_hold boolean default K.YES", true],
      ["p_keep boolean := k.yes", "p_drop boolean := k.no", false],
      ["p_keep varchar2 := 'y'", "p_drop varchar2 := 'Y'", false],
      ["p_keep api.flag", "p_hold flag", true],
      ["p_keep boolean := k.yes", "p_hold boolean := k.yes, p_log boolean := k.no", true],
      ["p_keep boolean := k.yes", "p_hold boolean := k.yes, p_log boolean := k.yes", false],
    ])("%s to %s: %s", async (old, current, isRename) => {
      const [base, changes] = layout(old, current);
      const { apiChanges } = await reviewed(base, changes);
      const { files } = await fixed("callers", base, changes);
      expect(apiChanges.map(({ breaks }) => breaks)).toEqual([isRename ? "named" : "all"]);
      expect(files.map(({ bytes }) => bytes.toString())).toEqual(isRename ? [block("api.purge(p_hold => null);")] : []);
    });

    test.each([
      ["p_hold boolean := k.no, p_keep boolean := k.yes", true],
      ["p_hold boolean := k.yes, p_keep boolean := k.no", false],
    ])(
      "to %s, where defaults that stay put may mean that the names were swapped: mended %s",
      async (current, isMoved) => {
        const [base, changes] = layout("p_keep boolean := k.yes, p_hold boolean := k.no", current);
        const { files } = await fixed("callers", { ...base, "use.sql": block("api.purge(true, false);") }, changes);
        expect(files.map(({ bytes }) => bytes.toString())).toEqual(
          isMoved ? [block("api.purge(p_keep => true, p_hold => false);")] : [],
        );
      },
    );
  });
});

describe("the files that a review examines", () => {
  const members = (gap: string, type = "number") =>
    spec(
      [
        `c_rate constant number ${gap} := 2;`,
        `type line is record (id number, ${gap} total orders.total%type);`,
        "type lines is table of line index by pls_integer;",
        `cursor open_orders is select id, ${gap} total from orders;`,
        `procedure pay(p_id ${type}, ${gap} p_rate number := c_rate * ${gap} 2, p_on date := sysdate);`,
      ].join(`\n${gap}\n`),
    );
  const BASE = {
    "api.pks": members(""),
    "pays.sql": block("api.pay(1);"),
    "reads.sql": block("for r in api.open_orders loop l(1).id := api.c_rate; end loop;", "l api.lines;"),
  };
  async function examined(changes: Changes) {
    const examine = vi.spyOn(Workspace.prototype, "examine");
    await reviewed(BASE, changes);
    return [...new Set(examine.mock.calls.map(([{ path }]) => path))].sort();
  }

  test("comments added to a specification have no caller examined again", async () => {
    expect(await examined({ "api.pks": `-- Payments.\n${members("/* Why. */ -- And how.\n")}` })).toEqual(["api.pks"]);
  });

  test("a changed member has its own callers examined, and no others", async () => {
    expect(await examined({ "api.pks": members("", "date") })).toEqual(["api.pks", "pays.sql"]);
  });
});
