// Turns an export of ALL_ARGUMENTS into packages and standalone routines.
import { distinctBy, groupBy } from "../../base/collections.js";
import { UserError } from "../../base/errors.js";
import { type Parameter, type Routine, type TypeName, type Unit, UNKNOWN_EXPRESSION } from "../../model/facts.js";
import { spell } from "../../syntax/names.js";
import type { Definition } from "../catalog.js";
import { readTable, type Row } from "./csv-table.js";

const REQUIRED = ["OBJECT_NAME", "PACKAGE_NAME", "ARGUMENT_NAME", "POSITION", "IN_OUT", "DEFAULTED"] as const;
const MODES: Record<string, Parameter["mode"] | undefined> = {
  IN: "in",
  OUT: "out",
  "IN/OUT": "in out",
  "IN OUT": "in out",
};
const TYPE_NAMES: Record<string, string | undefined> = {
  "PL/SQL BOOLEAN": "BOOLEAN",
  "REF CURSOR": "SYS_REFCURSOR",
  "LONG RAW": "RAW",
  "TIMESTAMP WITH TIME ZONE": "TIMESTAMP_TZ_UNCONSTRAINED",
  "TIMESTAMP WITH LOCAL TIME ZONE": "TIMESTAMP_LTZ_UNCONSTRAINED",
  "INTERVAL YEAR TO MONTH": "YMINTERVAL_UNCONSTRAINED",
  "INTERVAL DAY TO SECOND": "DSINTERVAL_UNCONSTRAINED",
};
const COMPOSITE = /^(?:PL\/SQL (?:RECORD|TABLE)|TABLE|VARRAY|OBJECT|REF|UNDEFINED|OPAQUE\b.*|)$/;

/** Records, collections and objects stay of unknown type, which rules no overload out. */
function typeOf(row: Row): TypeName | undefined {
  const type = row.get("DATA_TYPE").toUpperCase();
  return COMPOSITE.test(type) ? undefined : { path: [TYPE_NAMES[type] ?? type] };
}

class ExportReader {
  constructor(
    private readonly path: string,
    private readonly columns: string[],
  ) {}

  fail(row: Row, cause: string): never {
    throw new UserError(`${this.path}:${row.line}: ${cause}`);
  }

  number(row: Row, column: string): number {
    const [, digits] = /^(\d*)(?:[.,]0+)?$/.exec(row.get(column)) ?? [];
    return digits === undefined
      ? this.fail(row, `${column} is "${row.get(column)}", which is not a whole number.`)
      : Number(digits);
  }

  parameter(row: Row): Parameter {
    const name = row.get("ARGUMENT_NAME");
    const mode =
      MODES[row.get("IN_OUT").toUpperCase()] ??
      this.fail(row, `IN_OUT is "${row.get("IN_OUT")}"; expected IN, OUT or IN/OUT.`);
    const defaulted = row.get("DEFAULTED").toUpperCase();
    if (defaulted !== "Y" && defaulted !== "N") this.fail(row, `DEFAULTED is "${defaulted}"; expected Y or N.`);
    return {
      name,
      text: spell(name),
      start: 0,
      mode,
      type: typeOf(row),
      default: defaulted === "Y" ? UNKNOWN_EXPRESSION : undefined,
    };
  }

  /** Position 0 is a function's result. A procedure without parameters has one row with no name. */
  routine(all: Row[]): Routine {
    const rows = distinctBy(all, (row) => [...REQUIRED, "DATA_TYPE"].map((column) => row.get(column)).join("\0"));
    const byPosition = rows
      .map((row) => ({ row, position: this.number(row, "POSITION") }))
      .sort((a, b) => a.position - b.position);
    const result = byPosition.find(({ position }) => position === 0)?.row;
    const named = byPosition.filter(
      ({ row, position }) => position > 0 && (row.get("ARGUMENT_NAME") !== "" || byPosition.length > 1),
    );
    const name = rows[0]?.get("OBJECT_NAME") ?? "";
    for (const [at, { row, position }] of named.entries()) {
      if (position === at + 1 && row.get("ARGUMENT_NAME") !== "") continue;
      if (position > at + 1)
        this.fail(row, `${name} has no row for position ${at + 1}. Export all rows of each routine.`);
      const absent = ["OWNER", "OVERLOAD", "DATA_LEVEL"].filter((column) => !this.columns.includes(column));
      this.fail(
        row,
        `${name} has two arguments at position ${position}. ${absent.length > 0 ? `Add ${absent.join(", ")} to the export, to tell them apart.` : "Were two exports joined?"}`,
      );
    }
    const parameters = named.map(({ row }) => this.parameter(row));
    const routine: Routine = {
      kind: result ? "function" : "procedure",
      name,
      text: spell(name),
      start: 0,
      line: 0,
      endLine: 0,
      parameters,
      returns: result && typeOf(result),
      defined: true,
    };
    // The view lists the methods of object types like packaged routines, and their attributes not at all.
    return parameters[0]?.name === "SELF" ? { ...routine, irregular: true } : routine;
  }
}

export async function readExport(text: string, path: string): Promise<Definition[]> {
  const { rows, columns } = await readTable(text, path, REQUIRED);
  if (rows.length === 0) throw new UserError(`${path}: there are no rows under the header. Did the export fail?`);
  const reader = new ExportReader(path, columns);
  // Before 18c, the fields of a record and the elements of a collection have rows of their own.
  const topLevel = rows.filter((row) => reader.number(row, "DATA_LEVEL") === 0);
  const nameless = topLevel.find((row) => row.get("OBJECT_NAME") === "" || row.get("POSITION") === "");
  if (nameless) reader.fail(nameless, "OBJECT_NAME or POSITION is empty.");
  const unitOf = (row: Row): string =>
    [row.get("OWNER"), row.get("PACKAGE_NAME"), row.get("PACKAGE_NAME") ? "" : row.get("OBJECT_NAME")].join("\0");
  return [...groupBy(topLevel, unitOf)].map(([key, members]): Definition => {
    const [owner, packageName, routineName = ""] = key.split("\0");
    const overloads = groupBy(members, (row) =>
      [row.get("OBJECT_NAME"), reader.number(row, "OVERLOAD"), row.get("SUBPROGRAM_ID")].join("\0"),
    );
    const name = packageName ? packageName : routineName;
    const declarations = [...overloads.values()].map((overload) => reader.routine(overload));
    const unit: Unit = {
      kind: packageName ? "package" : "standalone",
      group: "object",
      name,
      text: spell(name),
      schema: owner === "" ? undefined : owner,
      start: 0,
      line: 0,
      declarations,
    };
    return { unit, path, origin: "export" };
  });
}
