import type { Host } from "../host.js";
import { spellings } from "../program/spelling.js";

const SENDS_SQL = /Oracle(?:Command|DataAdapter)|Command(?:Text|Type)|Dapper/;

export const dotnet: Host = {
  name: "dotnet",
  languages: ["c-sharp"],
  platform: "dotnet",
  // ADO.NET looks the same for every database, so the file must name Oracle.
  screen: (text) =>
    text.includes("Oracle") && SENDS_SQL.test(text) ? { headings: [], searchable: spellings(text) } : undefined,
  reader: () => import("./read.js"),
  choosesAtRunTime: true,
};
