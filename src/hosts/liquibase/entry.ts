import { includeHeading, propertyHeading } from "../../migrations/includes.js";
import { scanHeadings } from "../../syntax/scan/headings.js";
import type { Host } from "../host.js";
import { Changelog } from "./changelog.js";
import { otherIncludes } from "./other-includes.js";
import { parseChangelog } from "./parse.js";

export const liquibase: Host = {
  name: "liquibase",
  languages: ["xml", "yaml", "json", "manifest"],
  platform: "jvm",
  // Only the changelog says which scripts run on Oracle. Their SQL, which is what costs, is not parsed here.
  screen(text, language) {
    const others = language === "manifest" ? otherIncludes(text) : [];
    if (others.length === 0 && !text.includes("databaseChangeLog")) return undefined;
    const { root, faultAt } = parseChangelog(text, language);
    const { scripts, includes, properties } = new Changelog(root);
    const isForOthers = language === "manifest";
    const listed = [
      ...includes.map((include) => includeHeading(isForOthers ? { ...include, unsure: true } : include)),
      ...others.map(includeHeading),
      ...properties.map(propertyHeading),
    ];
    if (isForOthers) return listed.length > 0 ? { headings: listed, searchable: "", definesOnly: true } : undefined;
    if (faultAt !== undefined) return { headings: [...scanHeadings(text), ...listed], searchable: text };
    if (scripts.length + listed.length === 0) return undefined;
    return {
      headings: [...scripts.flatMap(({ code }) => scanHeadings(code.text)), ...listed],
      searchable: scripts.map(({ code }) => code.text).join("\n"),
      definesOnly: scripts.length === 0 || undefined,
    };
  },
  reader: () => import("./read.js"),
};
