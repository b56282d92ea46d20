// PL/SQL under an extension that we do not read. It may be a template or a note, so it is named and never judged.
import { decode } from "../source/encoding.js";
import { wordSet } from "../syntax/names.js";
import { otherDialect } from "../syntax/plsql/dialect.js";
import { hasSignOfPlsql } from "../syntax/scan/script-signs.js";
import { tokens } from "../syntax/tokens.js";
import { languageOf } from "./files.js";
import { isBinary } from "./read-facts.js";
import { OTHER_DATABASES } from "./sql/databases.js";

export const UNLISTED_SCRIPT = 'looks like PL/SQL, but is not read under this name; see "include"';

const OTHER_CONTENT = [
  "bak|bk|backup|old|orig|rej|save|swp|tmp|diff|patch|log|out|lst|snap",
  "md|mdx|markdown|adoc|asciidoc|rst|tex|x?html?|pdf|rtf|docx?|xlsx?|pptx?|od[tsp]|ipynb|sqlnb",
  "json|ya?ml|toml|ini|cfg|conf|properties|csv|tsv|lock|map|xs[dl]t?|wsdl|jrxml|resx|po|tf|gradle|\\w*proj|sln",
  "pm|rb|php|go|rs|kts?|scala|groovy|clj|swift|dart|lua|r|vb|fs|pas|dpr|pp|iss|ad[abs]",
  "[ch](?:pp|xx)?|cc|pc|css|s[ac]ss|less|vue|svelte|jspx?|aspx|cshtml",
  "png|jpe?g|gif|svg|ico|bmp|tiff?|webp|psd|ttf|otf|eot|woff2?|mp[34]|wav|mov|avi",
  "zip|gz|tgz|bz2|xz|7z|rar|tar|[jwe]ar|class|jasper|pyc|dll|exe|so|[oa]|bin|wasm|dmp|fm[bx]|pll|rdf",
];
const NO_SCRIPT = new RegExp(
  String.raw`\.(?:${[...OTHER_CONTENT, OTHER_DATABASES].join("|")})$|~$|(?:^|/)\.[^/]*$`,
  "i",
);
/** `.pl` is far more often Perl, which quotes code as prose does. */
const MAY_BE_PROSE = /(?:(?<!\.sql|\.pk\w)\.txt|\.pl|(?:^|\/)[^./]*)$/i;

/** A program for a shell, XML or JSON, which can only carry PL/SQL inside. */
const OPENS_OTHER_FORMAT = /^(?:#!|\s*<[?!a-z]|\s*\{\s*")/i;
const OPENS_SCRIPT = wordSet(
  `CREATE ALTER DROP GRANT DECLARE BEGIN PACKAGE PROCEDURE FUNCTION TYPE TRIGGER SET PROMPT PRO REM SPOOL WHENEVER DEFINE
  CONNECT EXEC EXECUTE @`,
);

/** Whether only the content can tell: no host claims the file, and its name is not that of a backup or of something else. */
export function mayBeScript(path: string): boolean {
  return !NO_SCRIPT.test(path) && languageOf(path) === "plsql";
}

/** Prose can quote code, so a file with such a name must also start as a script does. */
export function mayBeProse(path: string): boolean {
  return MAY_BE_PROSE.test(path);
}

export function looksLikePlsql(path: string, bytes: Buffer): boolean {
  const { text } = decode(bytes);
  if (isBinary(text) || OPENS_OTHER_FORMAT.test(text)) return false;
  if (mayBeProse(path) && !OPENS_SCRIPT.has(tokens(text).next().value?.key ?? "")) return false;
  return hasSignOfPlsql(text) && otherDialect(text) === undefined;
}
