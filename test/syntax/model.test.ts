import { expect, test } from "vitest";
import { readPlsql } from "../../src/model/bind/bind-file.js";
import { modelOf } from "../../src/model/model.js";

const TEXT = `create package body k as
  total number;
  procedure add(amount number, result out number) is
    total number := k.total;
    copy total%type;
    cursor rows is select amount from t;
    failed exception;
  begin
    total := total + amount;
    <<inner>> declare total date; begin add.total := 1; inner.total := sysdate; end;
    open rows; fetch rows into result;
    add(total, result);
    raise failed;
  end;
end;`;

const model = modelOf(readPlsql(TEXT));
const lineOf = (offset: number) => TEXT.slice(0, offset).split("\n").length;

test("each declaration is a symbol that lists its uses, with their roles", () => {
  const described = model.symbols.map((symbol) => {
    const uses = model
      .usesOf(symbol)
      .map(({ start, role, inSql }) => `${lineOf(start)} ${role}${inSql ? " in SQL" : ""}`);
    return `${symbol.declaration.text} ${lineOf(symbol.id)}: ${uses.join(", ")}`;
  });
  expect(described).toEqual([
    "total 2: 4 read",
    "add 3: 12 call",
    "amount 3: 6 read in SQL, 9 read",
    "result 3: 11 write, 12 passed",
    "total 4: 5 type, 9 write, 9 read, 10 write, 12 passed",
    "copy 5: ",
    "rows 6: 11 cursor, 11 cursor",
    "failed 7: 13 exception",
    "total 10: 10 write",
  ]);
});

test.each([
  ["total number;", 2],
  ["k.total", 2],
  ["total + amount", 4],
  ["total := sysdate", 10],
  ["total date", 10],
  ["sysdate", undefined],
  ["begin", undefined],
])("the symbol at %j is declared on line %j", (code, line) => {
  const symbol = model.symbolAt(TEXT.indexOf(code));
  expect(symbol && lineOf(symbol.id)).toBe(line);
});
