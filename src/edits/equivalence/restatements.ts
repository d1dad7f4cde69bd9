import { expressionsOf, isConditionList } from "../../sql/build.js";
import { includesSame } from "../../sql/compare.js";
import { isQuery, type Node } from "../../sql/node.js";
import { isColumn, outputsOf } from "../../sql/references.js";
import { replaceAt } from "../../sql/walk.js";
import type { EditContext, Restatement } from "../edit.js";
import { groupKeys } from "../facts/grouping.js";
import { enclosingQuery, isFilter } from "../facts/position.js";
import type { Scope } from "../facts/scope.js";
import { provesSameExpression, provesSameQuery, provesUnreachable } from "../logic/prove.js";
import type { Site } from "../site.js";
import { keepsGrouping } from "../surgery.js";
import { isFairExchange } from "./guarded.js";

const free = { family: "equivalence", cost: 0 } as const;

/** Where no row gets to, anything would be provable, and a wrong condition could be had for nothing. */
function provesInPlace(site: Site, proposed: Node, { budget }: EditContext): boolean {
  const query = enclosingQuery(site);
  if (!query) return false;
  const changed = replaceAt(query.node, site.path.slice(query.path.length), proposed);
  return (
    keepsGrouping(query, changed) !== undefined &&
    provesSameExpression(site, proposed, budget) &&
    isFairExchange(site, proposed) &&
    !provesUnreachable(site, budget)
  );
}

export const restateCondition: Restatement = {
  ...free,
  id: "restate-condition",
  text: {
    en: "These conditions are written differently, but they let exactly the same rows through.",
    de: "Diese Bedingungen sind anders geschrieben, lassen aber genau dieselben Zeilen durch.",
  },
  suits: (site) => isConditionList(site.node) || isFilter(site),
  allows: provesInPlace,
};

export const restateExpression: Restatement = {
  ...free,
  id: "restate-expression",
  text: {
    en: "This expression is written differently, but here it always has the same value.",
    de: "Dieser Ausdruck ist anders geschrieben, hat hier aber immer denselben Wert.",
  },
  suits: isValue,
  allows: provesInPlace,
};

/** Whether only its value matters of what stands at a site, and not its affinity or collation as well. */
function isValue(site: Site): boolean {
  const holder = site.parent?.node.kind;
  if (holder === "output" || holder === "groupKey" || holder === "sortKey" || holder === "partitionBy") return true;
  return (
    holder === "arguments" || holder === "operator" || holder === "else" || (holder === "when" && site.index === 1)
  );
}

function selectsUngroupedColumn(scope: Scope): boolean {
  const keys = groupKeys(scope);
  return (
    keys.length > 0 && expressionsOf(scope.query, "outputs").some((each) => isColumn(each) && !includesSame(keys, each))
  );
}

export function haveSameHeading(query: Node, other: Node): boolean {
  const heading = (each: Node): string =>
    outputsOf(each)
      .map(({ ref, label }) => `${ref} ${label}`)
      .join();
  return isQuery(other) && heading(query) === heading(other);
}

export const restateQuery: Restatement = {
  ...free,
  id: "restate-query",
  text: {
    en: "This query takes another route, but it returns the same rows for every database with this schema.",
    de: "Diese Abfrage geht einen anderen Weg, liefert aber für jede Datenbank mit diesem Schema dieselben Zeilen.",
  },
  suits: ({ node }) => isQuery(node),
  allows(site, proposed, { budget, omitsSelectedKeys }) {
    if (!omitsSelectedKeys && selectsUngroupedColumn(site.scope)) return false;
    return (
      haveSameHeading(site.node, proposed) && provesSameQuery(site, proposed, budget) && isFairExchange(site, proposed)
    );
  },
};
