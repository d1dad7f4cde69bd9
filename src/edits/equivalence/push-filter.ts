import { withConditions } from "../../sql/build.js";
import { entries, isQuery, kid, withEntries, withKid, withRef, type Node } from "../../sql/node.js";
import { copyOf, fieldKeys, freeReferences, refersTo } from "../../sql/references.js";
import { contains } from "../../sql/walk.js";
import { isLoose } from "../facts/dependencies.js";
import { hasWindows, holdsAggregate, holdsWindow, isGrouped, picksRows } from "../facts/grouping.js";
import { hasStar } from "../facts/position.js";
import type { Scope } from "../facts/scope.js";
import { typeOfOutput } from "../facts/value-types.js";
import type { Site } from "../site.js";
import { firstOf, inlineFields, withoutEntry } from "../surgery.js";
import { elimination } from "./guarded.js";

/** The subquery with the condition inside it. Not under LIMIT or a window, whose rows it would change. */
function filtered(scope: Scope, condition: Node, source: Node, site: Site): Node | undefined {
  const { query } = scope;
  if (picksRows(query)) return undefined;
  if (query.kind === "compound") {
    const branches = entries(query, "branches").map((branch) => {
      const fits = fieldKeys(query).every(
        (_, at) =>
          typeOfOutput(scope, at) !== "unknown" && typeOfOutput(scope, at) === typeOfOutput(scope.enter(branch), at),
      );
      return fits ? filtered(scope.enter(branch), condition, source, site) : undefined;
    });
    return branches.every((branch) => branch !== undefined) ? withEntries(query, "branches", branches) : undefined;
  }
  if (query.kind !== "select" || hasWindows(query) || hasStar(query) || isLoose(scope)) return undefined;
  const keys = fieldKeys(kid(source));
  const outputs = entries(query, "outputs").map((each, position) => withRef(each, Number(keys[position])));
  if (isGrouped(scope) && contains(condition, (each) => isQuery(each) && refersTo(each, source.ref))) return undefined;
  const moved = inlineFields(
    copyOf(condition, () => site.newId()),
    source,
    outputs,
    site,
  );
  return withConditions(query, isGrouped(scope) ? "having" : "where", [moved]);
}

export const pushFilter = elimination({
  id: "push-filter",
  stage: "structure",
  kinds: ["select"],
  text: {
    en: "A condition on a subquery's columns can stand inside that subquery.",
    de: "Eine Bedingung über die Spalten einer Unterabfrage kann auch in dieser Unterabfrage stehen.",
  },
  apply(site) {
    const { node, scope } = site;
    return firstOf(entries(node, "from"), (source, index) => {
      if (!isQuery(kid(source)) || scope.sources.get(source.ref)?.nullExtended !== false) return undefined;
      return firstOf(entries(node, "where"), (condition) => {
        const columns = freeReferences(condition);
        if (columns.length === 0 || columns.some(({ ref, kind }) => ref !== source.ref || kind !== "field"))
          return undefined;
        if (holdsAggregate(condition, scope.dialect) || holdsWindow(condition)) return undefined;
        const query = filtered(scope.enter(kid(source)), condition, source, site);
        return (
          query &&
          withEntries(
            withoutEntry(node, "where", condition),
            "from",
            entries(node, "from").with(index, withKid(source, 0, query)),
          )
        );
      });
    });
  },
});
