// MyBatis's <mapper> and iBATIS's <sqlMap>.
import { groupBy } from "../../base/collections.js";
import { type Element, elementsIn } from "../../syntax/xml.js";
import { countUnknownText, type HostFile } from "../host.js";
import { rootOf } from "../xml/root.js";
import { modeNamed } from "./statement-text.js";
import { readMappedStatement, type Statement } from "./statement.js";
import type { Mapper } from "./template.js";

const STATEMENT = /^(?:select|insert|update|delete|procedure|statement)$/;
/** Another, such as Velocity or Thymeleaf, has its own marks for what varies, even inside SQL's comments. */
const OWN_LANGUAGE = /^(?:xml|raw)$|\b(?:XML|Raw)LanguageDriver$/i;
const FRAGMENT_FRAMES: Statement["frames"] = [
  ["select ", "\nfrom dual"],
  ["select 1 from dual where 1 = 1 ", ""],
  ["begin ", "\nend;"],
];

const isForOracle = ({ attributes: { databaseId = "oracle" } }: Element): boolean => /^ora/i.test(databaseId);

export function read(file: HostFile): void {
  const root = rootOf(file);
  if (root?.name !== "mapper" && root?.name !== "sqlMap") return;
  const prefix = `${root.attributes.namespace ?? ""}.`;
  const keyOf = (kind: string, id = ""): string => `${kind} ${id.startsWith(prefix) ? id.slice(prefix.length) : id}`;
  const byId = groupBy(elementsIn(root).filter(isForOracle), ({ name, attributes }) =>
    keyOf(STATEMENT.test(name) ? "statement" : name, attributes.id),
  );
  /** One that is written for Oracle hides one that is written for any database. */
  const inForce = (twins: Element[] = []): Element[] => {
    const own = twins.filter(({ attributes }) => attributes.databaseId);
    return own.length > 0 ? own : twins;
  };
  const included = new Set<Element | undefined>();
  const mapper: Mapper = {
    source: file.text,
    isIbatis: root.name === "sqlMap",
    fragment(id) {
      const [fragment] = inForce(byId.get(keyOf("sql", id)));
      included.add(fragment);
      return fragment;
    },
  };
  const elements = [...byId.values()].flatMap(inForce);
  for (const element of elements.filter(({ name }) => STATEMENT.test(name))) {
    if (!OWN_LANGUAGE.test(element.attributes.lang ?? "xml")) {
      countUnknownText(file.facts, "mybatis");
      continue;
    }
    const [map] = byId.get(keyOf("parameterMap", element.attributes.parameterMap)) ?? [];
    const modes = map && elementsIn(map).map(({ attributes }) => modeNamed(attributes.mode));
    readMappedStatement(file, { mapper, element, modes });
    for (const key of elementsIn(element))
      if (key.name === "selectKey" && isForOracle(key)) readMappedStatement(file, { mapper, element: key });
  }
  // What no statement here includes is there for other mappers.
  for (const element of elements)
    if (element.name === "sql" && !included.has(element))
      readMappedStatement(file, { mapper, element, frames: FRAGMENT_FRAMES });
}
