import { innerSource, withConditions } from "../../sql/build.js";
import { entries, kid, part, withEntries, withLabel, type Node } from "../../sql/node.js";
import { isColumn } from "../../sql/references.js";
import { collect } from "../../sql/walk.js";
import { isRowWise } from "../facts/grouping.js";
import { passesNullOn } from "../facts/nullability.js";
import type { Scope } from "../facts/scope.js";
import { firstOf, inlineFields, isOpenToSurgery, withSources } from "../surgery.js";
import { elimination } from "./guarded.js";

function isMergeable(scope: Scope): boolean {
  const { query } = scope;
  const isBare = entries(query, "flags").length === 0 && entries(query, "orderBy").length === 0;
  return isRowWise(scope) && isBare && entries(query, "from").length > 0 && isOpenToSurgery(query);
}

/** Behind a left join, a constant or a COALESCE would stop being NULL for rows without a match. */
function survivesPadding(select: Node, source: Node, inner: Scope): boolean {
  const isOwn = (node: Node): boolean => isColumn(node) && inner.sources.has(node.ref);
  const read = collect(select, ({ kind, ref }) => kind === "field" && ref === source.ref).map(({ label }) => label);
  return entries(inner.query, "outputs").every(
    (each) => !read.includes(String(each.ref)) || passesNullOn(kid(each), isOwn, inner),
  );
}

export const mergeDerivedTable = elimination({
  id: "merge-derived-table",
  stage: "structure",
  kinds: ["select"],
  text: {
    en: "A subquery in FROM that only filters and selects can be merged into the query around it.",
    de: "Eine Unterabfrage in FROM, die nur filtert und auswählt, lässt sich in die äußere Abfrage einbauen.",
  },
  apply(site) {
    const { node, scope } = site;
    const sources = entries(node, "from");
    if (!sources.some((source) => kid(source).kind === "select") || !isOpenToSurgery(node)) return undefined;
    return firstOf(sources, (source, index) => {
      const query = kid(source);
      if (query.kind !== "select" || !isMergeable(scope.enter(query))) return undefined;
      const inline = (merged: Node): Node => inlineFields(merged, source, entries(query, "outputs"), site);
      const [own, conditions] = [entries(query, "from"), entries(query, "where")];
      if (source.label === "inner")
        return inline(withConditions(withSources(node, sources.toSpliced(index, 1, ...own)), "where", conditions));
      if (!survivesPadding(node, source, scope.enter(query))) return undefined;
      const side = own.length === 1 && own[0] ? own[0] : innerSource(part(query, "from"), site.newId());
      const joined = withEntries(withLabel(side, "left"), "on", [...entries(source, "on"), ...conditions]);
      return inline(withEntries(node, "from", sources.with(index, joined)));
    });
  },
});
