// The SQL behind those of Liquibase's change types that drop or alter what a script may have created.
import type { Entry } from "../../migrations/liquibase/entries.js";
import { MappedText } from "../../syntax/mapped-text.js";
import { namesIn } from "../sql/references.js";

/** Liquibase's type names are not Oracle's, so a column gets a type that resolves to nothing. */
const UNKNOWN_TYPE = '"?"';

/** A word in braces stands for the value of that attribute. */
const TEMPLATES = new Map(
  Object.entries({
    dropProcedure: "drop procedure {procedureName}",
    dropFunction: "drop function {functionName}",
    dropPackage: "drop package {packageName}",
    dropPackageBody: "drop package body {packageBodyName}",
    dropSynonym: "drop synonym {synonymName}",
    dropView: "drop view {viewName}",
    dropTable: "drop table {tableName}",
    renameTable: "alter table {oldTableName} rename to {newTableName}",
    renameView: "rename {oldViewName} to {newViewName}",
    renameColumn: "alter table {tableName} rename column {oldColumnName} to {newColumnName}",
    dropColumn: "alter table {tableName} drop column {columnName}",
    modifyDataType: `alter table {tableName} modify ({columnName} ${UNKNOWN_TYPE})`,
    addColumn: "alter table {tableName} add ({columns})",
    createTable: "create table {tableName} ({columns})",
  }),
);

const asName = (text = ""): string | undefined => (namesIn(text)?.length === 1 ? text : undefined);

function valueOf(change: Entry, key: string): string | undefined {
  if (key !== "columns") return asName(change.attributes[key]);
  const names = change.children
    .filter(({ name }) => name === "column")
    .map(({ attributes }) => asName(attributes.name));
  return names.length === 0 || names.includes(undefined)
    ? undefined
    : names.map((name = "") => `${name} ${UNKNOWN_TYPE}`).join(", ");
}

export function impliedSql(change: Entry): MappedText | undefined {
  const parts = TEMPLATES.get(change.name)
    ?.split(/[{}]/)
    .map((part, at) => (at % 2 === 0 ? part : valueOf(change, part)));
  return parts && !parts.includes(undefined)
    ? new MappedText().add(`${parts.join("")};`, { start: change.start, end: change.start + 1 })
    : undefined;
}
