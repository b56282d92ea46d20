import { decodeEntity, ENTITY } from "../../syntax/xml.js";
import type { Host } from "../host.js";
import { isJavaForAnotherDatabase } from "../java/drivers.js";
import { spellings } from "../program/spelling.js";

const MAPPER = /<(?:mapper|sqlMap)[\s>]/;
const STATEMENT = /<(?:select|insert|update|delete|procedure|statement|sql)[\s>]/;
const ANNOTATION = /[@.]\s*(?:Select|Insert|Update|Delete|SelectKey)\s*\(/;

const withEntities = (text: string): string =>
  text.includes("&#") ? `${text}\n${text.replace(ENTITY, decodeEntity)}` : text;

export const mybatis: Host = {
  name: "mybatis",
  languages: ["xml", "java"],
  platform: "jvm",
  screen(text, language) {
    if (language === "xml")
      return MAPPER.test(text) && STATEMENT.test(text) ? { headings: [], searchable: withEntities(text) } : undefined;
    const isMapper = ANNOTATION.test(text) && text.includes("@") && !isJavaForAnotherDatabase(text);
    return isMapper ? { headings: [], searchable: withEntities(spellings(text)) } : undefined;
  },
  reader: (language) => (language === "xml" ? import("./read-xml.js") : import("./read-annotations.js")),
  // iBATIS takes either for the start of a parameter.
  unwritable: /[#$]/,
  choosesAtRunTime: true,
};
