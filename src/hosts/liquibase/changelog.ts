// What a Liquibase changelog runs on Oracle: scripts of its own, and other files.
import { admitsOracle } from "../../migrations/changesets.js";
import { type Include, type Property, PROPERTY } from "../../migrations/includes.js";
import { type Entry, isTrue } from "../../migrations/liquibase/entries.js";
import type { HostTraits } from "../../model/facts.js";
import { qualifierPattern } from "../../syntax/fragments.js";
import { Lexer } from "../../syntax/lexer.js";
import type { MappedText } from "../../syntax/mapped-text.js";
import { otherDialect } from "../../syntax/plsql/dialect.js";
import { namesIn } from "../sql/references.js";
import { impliedSql } from "./implied-sql.js";

export interface Script {
  code: MappedText;
  /** Its changeset has `runOnChange`. */
  rerun: boolean;
  traits: HostTraits;
  /** As written; empty for the default. */
  endDelimiter: string;
}

const HOLDS_SQL = /^(?:sql|create(?:Procedure|Function|Package|PackageBody|Trigger|View))$/;
/** SQLcl writes this for the schema of whoever runs the changelog. */
const CURRENT_SCHEMA = qualifierPattern(/%USER_NAME%/);
const FILTERS = ["filter", "resourceFilter", "endsWithFilter", "maxDepth", "minDepth"];
const CONDITIONS = ["context", "contextFilter", "labels"];
const LONGEST_PATH = 4096;

const childrenNamed = ({ children }: Entry, wanted: string): Entry[] => children.filter(({ name }) => name === wanted);

/** Each list of databases that it is kept to. */
function databasesOf(entry: Entry): string[] {
  const conditions = childrenNamed(entry, "preConditions").flatMap((all) => childrenNamed(all, "dbms"));
  return [entry.attributes.dbms, ...conditions.map(({ attributes }) => attributes.type)].flatMap((list) => list ?? []);
}

function codeOf(change: Entry): MappedText | undefined {
  const { name, attributes } = change;
  const [own] = childrenNamed(change, "source");
  // These two hold a description in XML, and an APEX export.
  if (own)
    return /^(?:createSxmlObject|runApexScript)$/.test(name) ? undefined : own.text().replace(CURRENT_SCHEMA, () => "");
  if (!HOLDS_SQL.test(name)) return impliedSql(change);
  const code = change.text();
  if (name !== "createView" || new Lexer(code.text).is("CREATE")) return code;
  return code.wrap(`create or replace view ${attributes.viewName ?? ""} as `, 0, code.text.length, "");
}

/** The file that a change runs, if it has no text of its own. */
function fileOf(change: Entry): string | undefined {
  const { name, attributes } = change;
  if (name === "sqlFile" || HOLDS_SQL.test(name)) return attributes.path;
  const [own] = childrenNamed(change, "source");
  return own && /^(?:FILE|URL)$/i.test(attributes.sourceType ?? "") ? own.text().text.trim() : undefined;
}

/** A schema that is a property, such as `${schema}`, is not known. */
function inSchema(code: MappedText, schema = ""): MappedText {
  return namesIn(schema)?.length === 1
    ? code.wrap(`alter session set current_schema = ${schema};\n`, 0, code.text.length, "")
    : code;
}

export class Changelog {
  readonly scripts: Script[] = [];
  readonly includes: Include[] = [];
  readonly properties: Property[] = [];
  /** What each property is on Oracle. Nothing where that depends on how Liquibase is started. */
  private readonly values = new Map<string, string | undefined>();

  constructor(root: Entry | undefined) {
    if (root?.name === "databaseChangeLog") this.addAllIn(root, databasesOf(root));
  }

  private addAllIn({ children }: Entry, outer: string[]): void {
    for (const entry of children) {
      const { file, path } = entry.attributes;
      const databases = [...outer, ...databasesOf(entry)];
      if (entry.name === "changeSet") this.addChangeSet(entry, databases);
      else if (entry.name === "property") this.addProperty(entry, databases);
      else if (entry.name === "modifyChangeSets") this.addAllIn(entry, databases);
      else if (entry.name === "include" && file) this.addInclude(entry, { path: file, kind: "changelog" }, databases);
      else if (entry.name === "includeAll" && path) this.addInclude(entry, { path, kind: "folder" }, databases);
    }
  }

  /** The first value that a property gets is the one that it keeps. */
  private addProperty({ attributes }: Entry, databases: string[]): void {
    const { name, value } = attributes;
    if (name === undefined || value === undefined || value.length > LONGEST_PATH) return;
    this.properties.push({ name, value });
    if (this.values.has(name) || !databases.every(admitsOracle)) return;
    this.values.set(name, CONDITIONS.some((key) => attributes[key]) ? undefined : this.filledIn(value));
  }

  private filledIn(text: string): string | undefined {
    const filled = text.replace(PROPERTY, (written, name: string) => this.values.get(name) ?? written);
    return filled.includes("${") || filled.length > LONGEST_PATH ? undefined : filled;
  }

  private addInclude(
    { start, attributes }: Entry,
    written: Pick<Include, "path" | "kind" | "rerun" | "unsure">,
    databases: string[],
  ): void {
    if (written.path.length > LONGEST_PATH) return;
    const include: Include = {
      ...written,
      at: start,
      relative: isTrue(attributes.relativeToChangelogFile),
      filtered: FILTERS.some((key) => attributes[key]) || undefined,
    };
    const path = databases.every(admitsOracle) ? this.filledIn(written.path) : undefined;
    if (path !== undefined) this.includes.push({ ...include, path });
    // Another database, or a changelog that sets the property first, keeps checksums too.
    if (path !== written.path) this.includes.push({ ...include, unsure: true });
  }

  private addChangeSet(changeSet: Entry, outer: string[]): void {
    const rerun = isTrue(changeSet.attributes.runOnChange);
    // It looks for a text in the SQL, to replace it.
    const isModified = childrenNamed(changeSet, "modifySql").length > 0;
    for (const change of changeSet.children) {
      const databases = [...outer, ...databasesOf(change)];
      const path = fileOf(change);
      if (path) this.addInclude(change, { path, kind: "sql", rerun }, databases);
      // Such a file must stay as it is, like one that is run once.
      if (path && rerun && isModified) this.addInclude(change, { path, kind: "sql", unsure: true }, databases);
      const code = path === undefined && databases.every(admitsOracle) ? codeOf(change) : undefined;
      if (!code || otherDialect(code.text)) continue;
      const { name, attributes } = change;
      const traits: HostTraits = { ...(childrenNamed(change, "source")[0] ?? change).traits };
      const isGenerated = !HOLDS_SQL.test(name) && name !== "runOracleScript";
      if (isGenerated || isModified) traits.frozen = true;
      if (databases.some((list) => list.trim().toLowerCase() === "oracle")) traits.forOracleAlone = true;
      this.scripts.push({
        code: inSchema(code, attributes.schemaName ?? attributes.ownerName),
        rerun,
        traits,
        endDelimiter: attributes.endDelimiter ?? "",
      });
    }
  }
}
