import { describe, expect, test } from "vitest";
import { readExport } from "../../src/catalog/signatures/all-arguments.js";
import { verify } from "../support/engine.js";

const ROWS = [
  [
    "OWNER",
    "PACKAGE_NAME",
    "OBJECT_NAME",
    "OVERLOAD",
    "POSITION",
    "ARGUMENT_NAME",
    "DATA_LEVEL",
    "IN_OUT",
    "DATA_TYPE",
    "DEFAULTED",
  ],
  ["HR", "PAY", "RAISE_BY", "1", "1", "P_AMOUNT", "0", "IN", "NUMBER", "N"],
  ["HR", "PAY", "RAISE_BY", "2", "2", "Quoted", "0", "IN/OUT", "PL/SQL RECORD", "Y"],
  ["HR", "PAY", "RAISE_BY", "2", "1", "FIELD", "1", "IN", "DATE", "N"],
  ["HR", "PAY", "RAISE_BY", "2", "1", "P_DOUBLE", "0", "IN", "PL/SQL BOOLEAN", "N"],
  ["HR", "PAY", "RESET", "", "1", "", "0", "IN", "", "N"],
  ["HR", "", "SALARY", "", "0", "", "0", "OUT", "NUMBER", "N"],
  ["HR", "", "SALARY", "", "1", "P_WHO", "0", "IN", "VARCHAR2", "N"],
];
const csv = (rows = ROWS, separator = ",") => `${rows.map((row) => row.join(separator)).join("\n")}\n`;
const without = (column: string) => csv(ROWS.map((row) => row.filter((_, at) => ROWS[0][at] !== column)));

test("an export gives overloads, results and routines without parameters", () =>
  verify(
    {
      "hr.csv": csv(),
      "use.sql": `begin
        pay.raise_by(«p_amount => »salary(«p_who => »'a'));
        hr.pay.raise_by(«p_double => »true, «"Quoted" => »:r);
        :x := hr.salary(«p_who => »pay.c_constant) + pay.list(1);
        other.pay.reset(1);
        pay.reset;
        pay.reset(1); -- !too-many-arguments
        pay.omitted_by_the_view;
        pay.rest(1); -- !unknown-member
        salary('a'); -- !routine-kind
      end;`,
    },
    { preset: "strict", signatures: ["hr.csv"] },
  ));

describe("the same export", () => {
  test.each([
    [
      "from SQLcl",
      `SQL> @all-arguments\n\n${csv(ROWS.map((row) => row.map((cell) => (/^\d*$/.test(cell) ? cell : `"${cell}"`))))}\n7 rows selected. \n\n`,
    ],
    ["from Excel", `sep=;\r\n${csv(ROWS, ";").replaceAll("\n", "\r\n")};;;;;;;;;\r\n\x1a`],
    [
      "with tabs, and (null)",
      csv(
        ROWS.map((row) => row.map((cell) => cell || "(null)")),
        "\t",
      ),
    ],
    [
      "with pipes and padding",
      `${csv(
        ROWS.map((row) => row.map((cell) => cell.padEnd(16))),
        "|",
      )}7 Zeilen ausgewählt.`,
    ],
    [
      "with other headings, in another order",
      csv([ROWS[0].map((cell) => cell.toLowerCase()), ...ROWS.slice(1)].map((row) => row.toReversed())),
    ],
    ["with a title, repeated headings and repeated rows", `Arguments of HR\n${csv()}\n${csv()}`],
  ])("%s reads alike", async (_, text) => {
    expect(await readExport(text, "hr.csv")).toEqual(await readExport(csv(), "hr.csv"));
  });
});

test.each([
  [without("OVERLOAD"), "RAISE_BY has two arguments at position 1. Add OVERLOAD"],
  [without("DATA_LEVEL"), "Add DATA_LEVEL"],
  [without("DEFAULTED"), "hr.csv:1: the header lacks DEFAULTED."],
  [csv(ROWS.slice(0, 1)), "hr.csv: there are no rows"],
  [csv(ROWS.slice(1)), "hr.csv: no header row"],
  [csv(ROWS.toSpliced(4, 1)), "hr.csv:3: RAISE_BY has no row for position 1."],
  [csv().replace("IN/OUT", "BOTH"), 'hr.csv:3: IN_OUT is "BOTH"'],
  [csv().slice(0, -16), "hr.csv:8: this row has 7 cells"],
  [csv().replace("P_WHO", '"P_WHO'), "hr.csv: not valid CSV"],
])("an ambiguous export is refused with its cause: %#", async (text, message) => {
  await expect(readExport(text, "hr.csv")).rejects.toThrow(message);
});
