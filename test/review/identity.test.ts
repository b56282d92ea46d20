// Posted comments and baselines hold hashes of these values. They come from the first release, and must never change.
import { expect, test } from "vitest";
import { essenceOf, identityOf } from "../../src/review/diff/identity.js";

test.each([
  [
    "billing.Charge(p_a => 1.5, /* c */ 'it''s', n'x', q'[a'b]')",
    "BILLING . CHARGE ( 1 . 5 , 'it' 's' , N 'x' , q'[a'b]' )",
  ],
  ['k."Mixed"(:1, a||b, x:=2, 1..9) -- c', "K . Mixed ( : 1 , A | | B , X : = 2 , 1 . . 9 )"],
  ["&owner..p(${x}_y, &&z)", "&OWNER. . P ( ${X}_Y , &&Z )"],
  ["a\u200b.b\u2003(größe)\x1a", "A\u200b . B\u2003 ( GRÖßE ) \x1a"],
  ["log('open", "LOG ( 'open"],
  ["p(a /* open", "P ( A"],
  ["nq'{a}' || Q'!b!' || q' c'", "nq'{a}' | | Q'!b!' | | Q ' c'"],
  ['cs.setInt("p", 1);', "CS . SETINT ( p , 1 ) ;"],
])("the essence of %j stays as it was stored", (text, essence) => {
  expect(essenceOf(text, { start: 0, end: text.length })).toBe(essence);
});

test("an identity stays as it was stored", () => {
  expect(identityOf("a.pkb", "named-notation", "P ( 1 )")).toBe("7fc9931fa9e9c010");
});
