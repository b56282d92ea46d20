import type { Host } from "../host.js";
import { isJavaForAnotherDatabase } from "../java/drivers.js";
import { spellings } from "../program/spelling.js";
import { constantHeadings } from "./constants.js";

const MAY_CALL = /(?:with|set)(?:Procedure|Function)Name|StoredProcedure|[@.]Procedure\b|nativeQuery|NativeQuery\b/;

export const spring: Host = {
  name: "spring",
  languages: ["java"],
  platform: "jvm",
  screen(text) {
    const headings = constantHeadings(text);
    if (MAY_CALL.test(text) && !isJavaForAnotherDatabase(text)) return { headings, searchable: spellings(text) };
    return headings.length > 0
      ? { headings, searchable: headings.map(({ name }) => name).join(" "), definesOnly: true }
      : undefined;
  },
  reader: () => import("./read.js"),
  choosesAtRunTime: true,
};
