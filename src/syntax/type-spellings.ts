// The one name of a built-in type that can be spelt in several ways.
const NATIONAL = "(?:NATIONAL CHAR(?:ACTER)?|NCHAR)";

/** The types whose names take several words. Sizes and precisions never tell two types apart, so they are left out. */
const SPELLINGS = Object.entries({
  "TIMESTAMP WITH TIME ZONE": "TIMESTAMP WITH TIME ZONE",
  "TIMESTAMP WITH LOCAL TIME ZONE": "TIMESTAMP WITH LOCAL TIME ZONE",
  "TIME WITH TIME ZONE": "TIME WITH TIME ZONE",
  "INTERVAL YEAR TO MONTH": "INTERVAL YEAR",
  "INTERVAL DAY TO SECOND": "INTERVAL DAY",
  "DOUBLE PRECISION": "DOUBLE PRECISION",
  "LONG RAW": "LONG RAW",
  NVARCHAR2: `${NATIONAL} VARYING`,
  NCLOB: `${NATIONAL} LARGE OBJECT`,
  NCHAR: NATIONAL,
  VARCHAR2: "CHAR(?:ACTER)? VARYING",
  CLOB: "CHAR(?:ACTER)? LARGE OBJECT",
  BLOB: "BINARY LARGE OBJECT",
}).map(([name, words]) => ({ name, pattern: new RegExp(`^${words}(?: |$)`) }));

const IN_NATIONAL_SET: Record<string, string | undefined> = {
  VARCHAR2: "NVARCHAR2",
  VARCHAR: "NVARCHAR2",
  CHAR: "NCHAR",
  CLOB: "NCLOB",
};

/** `characterSet` is the first name after CHARACTER SET, or empty. */
export function spelledType(words: readonly string[], characterSet: string): string {
  const text = words.join(" ");
  const name =
    (words.length > 1 ? SPELLINGS.find(({ pattern }) => pattern.test(text))?.name : undefined) ?? words[0] ?? "";
  if (characterSet === "NCHAR_CS") return IN_NATIONAL_SET[name] ?? name;
  return characterSet === "" || characterSet === "CHAR_CS" ? name : `${name} CHARACTER SET ANY_CS`;
}
