// Signs that a whole file is meant for another database than Oracle.

/** What drivers, connection strings and folders call other databases. */
export const OTHER_DATABASES =
  "postgres(?:ql)?|pgsql|mysql|mariadb|sqlite3?|mssql|sqlserver|hsqldb|h2|db2|derby|sybase|snowflake";

const ORACLE = /oracle|\bojdbc\b/i;
/** `h2` may be half a year and `db2` a second server, so these count only as a folder's name or the end of a file's. */
const NAMES_OTHER_DATABASE =
  /(?:^|[-_.])(?:postgres(?:ql)?|pgsql|mysql|mariadb|sqlite|mssql|sqlserver|hsqldb|sybase)\d*(?:$|[-_.])|(?:^|(?<!\d)[-_.](?=\w+\.))(?:pg|psql|h2|db2|derby)(?:$|\.)/i;
/** Spares nearly every path the split. */
const MAY_NAME_OTHER_DATABASE = new RegExp(`${OTHER_DATABASES}|pg|psql`, "i");

/** Whether the last part of the path that names a database names another than Oracle, as `db/postgres/data.sql` does. */
export function isPathForAnotherDatabase(path: string): boolean {
  if (!MAY_NAME_OTHER_DATABASE.test(path)) return false;
  const part = path.split("/").findLast((one) => ORACLE.test(one) || NAMES_OTHER_DATABASE.test(one));
  return part !== undefined && !ORACLE.test(part);
}

/** Whether the file names another database's driver, and nowhere Oracle. */
export function usesOnly(otherDrivers: RegExp, text: string): boolean {
  return otherDrivers.test(text) && !ORACLE.test(text);
}
