import { printableJson } from "../base/escaping.js";
import { reported } from "../engine/report.js";
import { type Format, JsonList } from "./format.js";

export function jsonFormat(): Format {
  const list = new JsonList('{"findings":[');
  return {
    findings: (findings) => list.add(findings.map(reported)),
    end: ({ unread, skipped, stats }, extra) =>
      list.close(`],${printableJson({ unread, skipped, stats, ...extra }).slice(1)}`),
  };
}
