// What the tests of the APEX, ORDS and scheduler hosts share.
import { readFacts } from "../../src/hosts/read-facts.js";
import type { Settings } from "../../src/config/schema.js";
import { verifyWithOffers } from "./support.js";

export const API = `create or replace package shop as
  procedure ship(p_order number, p_note varchar2);
  procedure tidy;
  procedure lookup(p_order number, p_label out varchar2, p_style varchar2 default null);
  function total(p_order number, p_currency varchar2) return number;
  function is_open(p_order number) return boolean;
  function on_error(p_error apex_error.t_error) return apex_error.t_error_result;
end;
/
`;

export const besideApi = (code: string, settings?: Settings) =>
  verifyWithOffers({ "shop.pks": API, "use.sql": code }, settings);
export const factsOf = (code: string, off: string[] = []) => readFacts(code, "plsql", { off });

export const quoted = (text: string) => `'${text.replaceAll("'", "''")}'`;
export const lines = (...texts: string[]) =>
  `wwv_flow_string.join(wwv_flow_t_varchar2(\n${texts.map(quoted).join(",\n")}))`;

/** One call of an export. Each value is an expression, as the export writes it. */
export const component = (kind: string, values: Record<string, string>, id = 1) =>
  `wwv_flow_imp_page.${kind.includes("append") ? "" : "create_"}${kind}(\n p_id=>wwv_flow_imp.id(${id})\n` +
  Object.entries(values)
    .map(([name, value]) => `,p_${name}=>${value}\n`)
    .join("") +
  ");\n";

export const exported = (...components: string[]) =>
  `prompt --application/pages/page_00001\nbegin\n${components.join("")}end;\n/\n`;

export const process = (code: string, more = {}) =>
  component("page_process", { process_type: "'NATIVE_PLSQL'", process_sql_clob: code, ...more });
