// Finds the table in a CSV file as SQLcl, SQL Developer, SQL*Plus or a spreadsheet saved it.
import { parse } from "csv-parse";
import { setImmediate } from "node:timers/promises";
import { messageOf, UserError } from "../../base/errors.js";
import { listed } from "../../base/wording.js";

export interface Row {
  line: number;
  /** The cell under this upper-case header, or "" where it is empty or the column is absent. */
  get(column: string): string;
}

const LINES_BEFORE_HEADER = 50;
const CHUNK = 256 * 1024;
// What the tools write under the rows: a count in any language, the elapsed time, a prompt, a rule of dashes.
const TRAILER = /^(?:[\d.,'\s]+\s\p{L}|elapsed\b|SQL>|-+$|no rows|(?:grand )?total\b)/iu;

const headerName = (cell: string): string =>
  cell
    .trim()
    .toUpperCase()
    .replace(/[\s-]+/g, "_");

function findHeader(text: string, key: string): { skipped: number; offset: number; delimiter: string } | undefined {
  const beside = new RegExp(`(?:^|([^\\w"' ])[ "']*|^[ "']+)${key.replace("_", "[_ -]")}[ "']*([^\\w"' ])?`, "i");
  let offset = 0;
  for (const [skipped, line] of text.split("\n", LINES_BEFORE_HEADER).entries()) {
    const [, before, after] = /^\s*(?:SQL>|select\b|--|\d+\s)/i.test(line) ? [] : (beside.exec(line) ?? []);
    const delimiter = after ?? before;
    if (delimiter && line.split(delimiter).length > 3) return { skipped, offset, delimiter };
    offset += line.length + 1;
  }
  return undefined;
}

/** Gives the event loop a turn between chunks, since an export can be large. */
async function parseRecords(text: string, delimiter: string): Promise<string[][]> {
  const records: string[][] = [];
  const parser = parse({
    delimiter,
    record_delimiter: "\n",
    relax_column_count: true,
    relax_quotes: true,
    trim: delimiter !== "\t",
  });
  const done = new Promise((resolve, reject) =>
    parser
      .on("data", (record: string[]) => records.push(record))
      .on("end", resolve)
      .on("error", reject),
  );
  done.catch(() => undefined);
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length && !parser.destroyed; at += CHUNK) {
    parser.write(bytes.subarray(at, at + CHUNK));
    await setImmediate();
  }
  parser.end();
  await done;
  return records;
}

export async function readTable(
  source: string,
  path: string,
  required: readonly [string, ...string[]],
): Promise<{ rows: Row[]; columns: string[] }> {
  const text = source.replace(/\r\n?/g, "\n").replaceAll("\x1a", "").replaceAll("\u00a0", " ");
  const start = findHeader(text, required[0]);
  if (!start)
    throw new UserError(`${path}: no header row with ${required[0]} was found. Export as CSV, with column headings.`);
  const [header = [], ...records] = await parseRecords(text.slice(start.offset), start.delimiter).catch(
    (error: unknown) => {
      throw new UserError(`${path}: not valid CSV: ${messageOf(error)}`);
    },
  );
  const columns = header.map(headerName);
  const missing = required.filter((column) => !columns.includes(column));
  if (missing.length > 0) throw new UserError(`${path}:${start.skipped + 1}: the header lacks ${listed(missing)}.`);
  const doubled = columns.find((column, at) => column !== "" && columns.indexOf(column) !== at);
  if (doubled) throw new UserError(`${path}:${start.skipped + 1}: the header has ${doubled} twice.`);

  const lastRequired = Math.max(...required.map((column) => columns.indexOf(column)));
  const rows = records.flatMap((cells, index): Row[] => {
    const line = start.skipped + index + 2;
    const filled = cells.filter((cell) => cell.trim() !== "");
    const isRepeatedHeader =
      headerName(cells[columns.indexOf(required[0])] ?? "") === required[0] &&
      cells.every((cell, at) => headerName(cell) === (columns[at] ?? ""));
    if (
      isRepeatedHeader ||
      filled.every((cell) => /^-+$/.test(cell)) ||
      (filled.length <= 2 && TRAILER.test(filled.join(" ")))
    )
      return [];
    if (cells.length <= lastRequired || cells.slice(columns.length).some((cell) => cell.trim() !== "")) {
      throw new UserError(
        `${path}:${line}: this row has ${cells.length} cells and the header ${columns.length}. Is the file cut short, or are its lines wrapped?`,
      );
    }
    const get = (column: string): string => (cells[columns.indexOf(column)] ?? "").trim().replace(/^\(null\)$/i, "");
    return [{ line, get }];
  });
  return { rows, columns };
}
