import { innerSource, ONE, output } from "../../sql/build.js";
import { same } from "../../sql/compare.js";
import { EMPTY_QUERY, entries, isQuery, make, part, withEntries, withPart, type Node } from "../../sql/node.js";
import { freeReferences } from "../../sql/references.js";
import { contains, substitute } from "../../sql/walk.js";
import { equivalence } from "../edit.js";
import { isLoose } from "../facts/dependencies.js";
import { hasWindows, holdsAggregate, holdsWindow, usesOutputNames } from "../facts/grouping.js";
import { hasStar } from "../facts/position.js";
import { placedAt } from "../surgery.js";

const OUTER_CLAUSES = ["flags", "outputs", "orderBy", "limits"] as const;

/** Windows are computed after HAVING, from one value of each group. */
export const splitWindowFromGrouping = equivalence({
  id: "split-window-from-grouping",
  stage: "structure",
  kinds: ["select"],
  text: {
    en: "A window function over groups does the same as one over a subquery that forms these groups.",
    de: "Eine Fensterfunktion über Gruppen wirkt genauso wie eine über eine Unterabfrage, die diese Gruppen bildet.",
  },
  apply(site) {
    const { node, scope } = site;
    if (
      !hasWindows(node) ||
      entries(node, "groupBy").length === 0 ||
      isLoose(scope) ||
      usesOutputNames(node) ||
      hasStar(node)
    )
      return undefined;
    if (entries(node, "with").length > 0 || OUTER_CLAUSES.some((clause) => contains(part(node, clause), isQuery)))
      return undefined;
    const id = site.newId();
    const values: Node[] = [];
    const asField = (each: Node): Node | undefined => {
      const isOfGroup =
        each.traits.role === "expression" &&
        !holdsWindow(each) &&
        (holdsAggregate(each, scope.dialect) || freeReferences(each).length > 0);
      if (!isOfGroup) return undefined;
      const key = values.findIndex((value) => same(value, each)) + 1 || values.push(each);
      return make("field", String(key), [], { span: each.note.span }, id);
    };
    const outer = OUTER_CLAUSES.reduce(
      (result, clause) => withPart(result, clause, substitute(part(node, clause), asField)),
      EMPTY_QUERY,
    );
    const bare = OUTER_CLAUSES.reduce((result, clause) => withEntries(result, clause, []), node);
    const groups = withEntries(
      bare,
      "outputs",
      (values.length > 0 ? values : [ONE]).map((value, index) => output(value, index + 1)),
    );
    return placedAt(withEntries(outer, "from", [innerSource(groups, id)]), node);
  },
});
