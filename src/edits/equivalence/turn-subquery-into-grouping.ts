import { same } from "../../sql/compare.js";
import { entries, isQuery, kid, part, withEntries, withPart, type Node } from "../../sql/node.js";
import { freeReferences, renumber } from "../../sql/references.js";
import { collect, substitute, walk } from "../../sql/walk.js";
import { isSingleGroup } from "../facts/grouping.js";
import type { Scope } from "../facts/scope.js";
import { firstOf, placedAt } from "../surgery.js";
import { exchange } from "./guarded.js";
import { canTakeGrouping, groupedBy, isPlainGrouping, leftJoinOf, overPartners, rowKeys } from "./regrouping.js";

const CLAUSES = ["outputs", "where", "orderBy"] as const;
const TESTS_OF_ROWS = new Set(["exists", "inQuery", "quantified"]);

/** Whether a subquery computes one value from the partners of a query's row, which only its WHERE looks at. */
function isTotal(query: Node, outer: Scope): boolean {
  const inner = outer.enter(query);
  const readsOwnSources = (clause: Node): boolean => freeReferences(clause).every(({ ref }) => inner.sources.has(ref));
  return (
    entries(query, "outputs").length === 1 &&
    entries(query, "having").length === 0 &&
    entries(query, "from").every((source) => kid(source).kind === "table") &&
    freeReferences(part(query, "where")).some(({ ref }) => outer.sources.has(ref)) &&
    readsOwnSources(part(query, "from")) &&
    readsOwnSources(part(query, "outputs")) &&
    isSingleGroup(inner) &&
    isPlainGrouping(inner)
  );
}

function totalsIn(scope: Scope): Node[] {
  const found: Node[] = [];
  for (const clause of CLAUSES) {
    walk(part(scope.query, clause), (node) => {
      if (node.kind === "select" && isTotal(node, scope)) found.push(node);
      return !isQuery(node) && !TESTS_OF_ROWS.has(node.kind);
    });
  }
  return found;
}

/** What one subquery computes, in terms of another's sources, if both read the same rows. */
function outputOver(query: Node, model: Node): Node | undefined {
  if (!same(withEntries(query, "outputs", []), withEntries(model, "outputs", []))) return undefined;
  const ids = new Map(entries(query, "from").map(({ ref }, index) => [ref, kid(part(model, "from"), index).ref]));
  return renumber(kid(kid(part(query, "outputs"))), ids);
}

/** The tables, columns and values by which a subquery finds its rows, however its conditions are spelt. */
function termsOf(query: Node): string {
  const leaves = collect(withEntries(query, "outputs", []), ({ kids, label }) => kids.length === 0 && label !== "");
  return [...new Set(leaves.map(({ label }) => label))].sort().join();
}

/** The join keeps a row without partners, which the aggregates must pass over as they would an empty table. */
export const turnSubqueryIntoGrouping = exchange({
  id: "turn-subquery-into-grouping",
  stage: "groups",
  kinds: ["select"],
  text: {
    en: "A subquery that aggregates each row's partners does the same as a LEFT JOIN with grouping by the keys.",
    de: "Eine Unterabfrage, die die Partner jeder Zeile aggregiert, wirkt wie ein LEFT JOIN mit Gruppierung nach den Schlüsseln.",
  },
  apply(site) {
    const { node, scope } = site;
    const totals = totalsIn(scope);
    const keys = totals.length > 0 && canTakeGrouping(site) && rowKeys(entries(node, "from"), scope);
    if (!keys) return undefined;
    return firstOf(totals, (model) => {
      const join = leftJoinOf(model, [], site);
      const joined = withEntries(node, "from", [...entries(node, "from"), join]);
      const aggregated = (query: Node): Node | undefined => {
        const expression = totals.includes(query) ? outputOver(query, model) : undefined;
        const result = expression && overPartners(expression, join, scope.instead(joined));
        return result && placedAt(result, query);
      };
      if (!aggregated(model)) return undefined;
      // Once the query is grouped, no rule could bring a subquery over the same rows into the join.
      if (totals.some((each) => termsOf(each) === termsOf(model) && !outputOver(each, model))) return undefined;
      const merged = (tree: Node): Node =>
        substitute(tree, (each) => (isQuery(each) ? (aggregated(each) ?? each) : undefined));
      const conditions = entries(node, "where");
      const early = conditions.filter((each) => merged(each) === each);
      const late = conditions.filter((each) => !early.includes(each)).map(merged);
      const filtered = withEntries(withEntries(joined, "where", early), "having", late);
      const result = (["outputs", "orderBy"] as const).reduce(
        (select, clause) => withPart(select, clause, merged(part(select, clause))),
        filtered,
      );
      return groupedBy(result, keys);
    });
  },
});
